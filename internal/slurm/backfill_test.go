package slurm

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gsl-sim/gsl/internal/backfill"
)

// A bench drives a controller through random jobs, and notes each start.
type bench struct {
	*Controller
	random  *rand.Rand
	now     float64
	ends    map[*Job]float64
	running []*Job
	starts  []string
}

func newBench(seed uint64) *bench {
	random := rand.New(rand.NewPCG(seed, 17))
	rules := DefaultRules()
	rules.WeightSize = pick(random, 0.0, 1000)
	rules.Resolution = pick(random, 0.0, 1, 60)
	rules.Linear = pick(random, 0.0, 1, 60)
	rules.Window = pick(random, never(), 600)
	rules.Epoch = float64(random.IntN(60))

	hosts := make([]backfill.Amount, pick(random, 3, 8, 70))
	for i := range hosts {
		hosts[i] = backfill.Amount{Cores: pick(random, 4, 4, 8), GPUs: pick(random, 0, 2), Memory: 8}
	}
	b := &bench{random: random, ends: map[*Job]float64{}}
	b.Controller = New(&rules, Cluster{Hosts: hosts, Start: b.start})
	return b
}

func pick[T any](random *rand.Rand, items ...T) T { return items[random.IntN(len(items))] }

func (b *bench) start(job *Job, shares []backfill.Share) {
	b.Dequeue(job)
	b.Started(job, slices.Clone(shares), b.now)
	b.running = append(b.running, job)
	b.ends[job] += b.now
	b.starts = append(b.starts, fmt.Sprint("job ", job.order, " at ", b.now, " on ", shares))
}

func (b *bench) submit() {
	random, hosts := b.random, len(b.cluster.Hosts)
	job := &Job{LeastHosts: 1, Since: b.now}
	job.Piece = backfill.Amount{Cores: pick(random, 1, 1, 2, 4), GPUs: pick(random, 0, 0, 0, 1), Memory: pick(random, 0.0, 1, 3)}
	job.Pieces = 1 + random.IntN(pick(random, 1, 2, hosts/2))
	job.Whole = random.IntN(8) == 0
	job.Length = pick(random, 20.0, 60, 120, 600)
	b.ends[job] = job.Length * pick(random, 0.1, 0.5, 1, 1.2)
	b.Enqueue(job, b.now)
}

func (b *bench) run(backfilling func(backfill.Closures)) []string {
	closed := backfill.NoHosts(len(b.cluster.Hosts))
	closed.Add(1)
	closures := backfill.Closures{{Start: 300, End: 450, Hosts: &closed}}

	for range 150 {
		b.now += pick(b.random, 0.0, 1, 7, 20)
		b.running = slices.DeleteFunc(b.running, func(job *Job) bool {
			if b.ends[job] <= b.now {
				b.Left(job, b.now)
			}
			return b.ends[job] <= b.now
		})
		b.submit()
		b.startInOrder(b.now, closures)
		b.queue.tidy()
		backfilling(closures)
	}
	return b.starts
}

// reserveAll is backfilling as it is described: each job in turn starts, or gets a reservation.
func (b *bench) reserveAll(closures backfill.Closures) {
	b.planner.reset(b.now, &b.hosts, b.up, closures)
	for _, job := range b.tested() {
		usable := slices.Clone(b.up)
		b.planner.calendar.keepOpen(usable, b.now+job.Length, 0)
		started := b.startOn(job, usable)
		if started {
			b.planner.hosts.occupy(job)
			b.planner.forecast.outdate()
		} else {
			b.planner.reserve(job, b.up)
		}
	}
}

func TestPuttingReservationsOffChangesNoStart(t *testing.T) {
	backfilled := 0
	for seed := range uint64(300) {
		lazy, plain, none := newBench(seed), newBench(seed), newBench(seed)
		got := lazy.run(func(closures backfill.Closures) { lazy.backfill(lazy.now, closures) })
		want := plain.run(plain.reserveAll)
		for i := range max(len(got), len(want)) {
			if i >= min(len(got), len(want)) || got[i] != want[i] {
				t.Fatalf("seed %d, start %d: got %v, want %v", seed, i, got[i:min(i+1, len(got))], want[i:min(i+1, len(want))])
			}
		}
		if !slices.Equal(got, none.run(func(backfill.Closures) {})) {
			backfilled++
		}
	}
	if backfilled < 250 {
		t.Errorf("only %d of the workloads had a job to backfill", backfilled)
	}
}
