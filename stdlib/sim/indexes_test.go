package sim_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/internal/gridtest"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// A policy that is called custom gets no index, so the stock ones under that name are the oracles here.

// A trial is a seeded random run, with a log of all that an index could get wrong.
type trial struct {
	*gridtest.World
	random *rand.Rand
	log    []string
}

func newTrial(seed uint64) *trial {
	return &trial{World: gridtest.New(), random: rand.New(rand.NewPCG(seed, 21))}
}

func (r *trial) seconds(below int) float64 { return float64(r.random.IntN(below)) }

// submitAt has a job submitted, which may later be killed or suspended.
func (r *trial) submitAt(time float64, spec grid.JobSpec) {
	var job *grid.Job
	r.At(time, func() { job = r.Submit(spec) })

	later := time + 1 + r.seconds(200)
	switch r.random.IntN(10) {
	case 0:
		r.At(later, func() { job.Kill("by the test") })
	case 1:
		r.At(later, func() { job.Suspend() })
		r.At(later+0.5, func() { job.Resume() })
	}
}

func (r *trial) randomJob(site *grid.Site, widest int) grid.JobSpec {
	cores, length := 1+r.random.IntN(widest), 1+r.seconds(40)
	return grid.JobSpec{
		Site: site, Cores: cores, Spans: r.random.IntN(2) == 0, Work: length * float64(cores), Retries: 1,
		Estimate: length * pick(r.random, 0.5, 1, 1, 3), Priority: r.seconds(3), Memory: pick(r.random, 0.0, 0, 1),
	}
}

func (r *trial) failAt(time float64, node netmodels.Node) {
	r.At(time, func() { r.SetUp(node, false) })
	r.At(time+1+r.seconds(50), func() { r.SetUp(node, true) })
}

// lookAt notes the order of a farm's jobs, both before and after its scheduler has seen those that arrive just then.
func (r *trial) lookAt(time float64, farm *grid.Farm) {
	for _, when := range []float64{time, time + 0.25} {
		r.At(when, func() { r.log = append(r.log, fmt.Sprint(farm.Queued(), farm.Queue(), farm.Public().Running())) })
	}
}

func (r *trial) finish() []string {
	r.Connect(netmodels.Config{})
	mustRun(r.World)
	for _, job := range r.Ended {
		r.log = append(r.log, fmt.Sprint(job.ID, job.Status, job.Reason, job.Host, job.Started, job.Finished))
	}
	return r.log
}

func checkSameLogs(t *testing.T, seeds uint64, run func(seed uint64, plain bool) []string) {
	t.Helper()
	for seed := range seeds {
		got, want := run(seed, false), run(seed, true)
		if len(got) != len(want) || len(want) == 0 {
			t.Fatalf("seed %d: %d lines, want %d", seed, len(got), len(want))
		}
		for i := range want {
			if got[i] != want[i] {
				t.Fatalf("seed %d:\n got %s\nwant %s", seed, got[i], want[i])
			}
		}
	}
}

func schedulersWithLines() []sim.Scheduler {
	return []sim.Scheduler{sim.EASY, sim.ShortestFirst, sim.ByPriority, sim.FCFS}
}

func TestADeepQueueStartsJobsAsASliceDoes(t *testing.T) {
	checkSameLogs(t, 24, func(seed uint64, plain bool) []string {
		r := newTrial(seed)
		site := r.AddSite("s")
		farm := r.AddFarm(site, 6, 1, 1, 2, 1)
		farm.SetPlacement(grid.Policy[sim.Placement]{Decide: pick(r.random, sim.FirstFit, sim.NextFit, sim.LeastLoaded, sim.Fastest)})
		for _, time := range []float64{0, 300 + r.seconds(600)} {
			policy := grid.Policy[sim.Scheduler]{Decide: pick(r.random, append(schedulersWithLines(), sim.EASY)...), Custom: plain}
			r.At(time, func() { farm.SetScheduler(policy) })
		}

		for range 500 {
			burst := pick(r.random, 0.0, 0, 5000) // the line empties in between
			r.submitAt(burst+r.seconds(200), r.randomJob(site, 8))
		}
		for range 4 {
			r.failAt(r.seconds(600), farm.First+netmodels.Node(r.random.IntN(4)))
			r.lookAt(r.seconds(300), farm)
		}
		return r.finish()
	})
}

func TestADeepQueueWithPartitionsStartsJobsAsASliceDoes(t *testing.T) {
	names := []string{"easy", "shortest_first", "priority", "fcfs"}
	checkSameLogs(t, 4, func(seed uint64, plain bool) (log []string) {
		c := newCluster(seed, true)
		for range 130 {
			c.addJob(true)
		}
		name := names[seed%4]
		inGo := map[string]sim.Scheduler{"Plain": stockSchedulers()[name]}
		if plain {
			name = "Plain"
		}

		jobs := c.run(t, name, name, inGo)
		for id := range len(jobs) {
			log = append(log, fmt.Sprintf("%+v", jobs[id+1]))
		}
		return log
	})
}

func TestAWideFarmKeepsItsRunningJobsInOrder(t *testing.T) {
	checkSameLogs(t, 4, func(seed uint64, plain bool) []string {
		r := newTrial(seed)
		if !plain {
			r.Cluster = &batch.Cluster{}
		}
		site := r.AddSite("s")
		farm := r.AddFarm(site, 100, slices.Repeat([]float64{1}, 20)...)
		farm.SetScheduler(grid.Policy[sim.Scheduler]{Decide: []sim.Scheduler{sim.EASY, sim.FCFS}[seed%2]})

		for range 3000 {
			r.submitAt(r.seconds(10), r.randomJob(site, pick(r.random, 1, 1, 1, 4)))
		}
		r.submitAt(8, grid.JobSpec{Site: site, Cores: 500, Spans: true, Work: 5000})
		r.failAt(12, farm.First)
		r.lookAt(15, farm)
		r.lookAt(25, farm)
		r.At(9, func() {
			if plain != (len(farm.Running) > 0) {
				t.Errorf("the slice has %d running jobs", len(farm.Running))
			}
		})
		return r.finish()
	})
}

func TestABrokerChoosesFromItsShortlistAsFromAllSites(t *testing.T) {
	checkSameLogs(t, 20, func(seed uint64, plain bool) []string {
		r := newTrial(seed)
		var disks []*grid.Store
		for i := range 12 {
			site := r.AddSite(fmt.Sprint("s", i))
			site.Broker = grid.Policy[sim.Broker]{Decide: pick(r.random, sim.Local, sim.Distributed, sim.Central, sim.NearestData), Custom: plain}
			site.ExportAbove = 1
			for range pick(r.random, 0, 1, 1, 1) {
				farm := r.AddFarm(site, 1+r.random.IntN(4), 1, 1)
				r.failAt(r.seconds(200), farm.First)
				r.failAt(r.seconds(200), farm.First+1)
			}
			disks = append(disks, r.AddDisk(site, 1e9, 1e3))
			for _, other := range r.Grid.Sites[:i] {
				r.AddLink(site, other, 1e3, 0)
			}
		}

		for i := range 200 {
			spec := r.randomJob(pick(r.random, r.Grid.Sites...), 9)
			for k := range r.random.IntN(3) {
				spec.Inputs = append(spec.Inputs, r.AddFile(fmt.Sprint("f", i, ".", k), 1+r.seconds(3), pick(r.random, disks...)))
			}
			r.submitAt(r.seconds(300), spec)
		}
		return r.finish()
	})
}
