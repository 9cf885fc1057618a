package sim_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/testsize"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

var seeds = flag.Uint64("seeds", testsize.Pick[uint64](16, 60), "how many random farms each property is tried on")

const slack = 1e-9 // seconds

// A kind is all that a scheduler sees of a job.
type kind struct {
	cores    int
	spans    bool
	memory   int     // GB
	estimate float64 // seconds, in tenths, so that sums carry rounding
	priority int
}

// A workload is a random farm with jobs of a few kinds. A job's id is its index plus one.
type workload struct {
	random       *rand.Rand
	hosts, cores int
	jobs         []kind
	script       string
}

// newWorkload lets each job run for its estimate times one of some factors.
func newWorkload(seed uint64, factors []float64, failures int) *workload {
	random := rand.New(rand.NewPCG(seed, 14))
	w := &workload{random: random, hosts: 1 + random.IntN(5), cores: 1 + random.IntN(6)}
	kinds := make([]kind, 1+random.IntN(7))
	for i := range kinds {
		kinds[i] = w.newKind(seed%3 != 0)
	}

	var script strings.Builder
	placement := pick(random, "first_fit", "least_loaded", "fastest", "round_robin")
	fmt.Fprintf(&script, "param sched = fcfs\nsite s { farm f { hosts = %d, cores = %d, memory = 6GB, scheduler = sched, placement = %s } }\n", w.hosts, w.cores, placement)
	script.WriteString("activity {\n")
	for range 60 {
		k := pick(random, kinds...)
		w.jobs = append(w.jobs, k)
		fmt.Fprintf(&script, "wait(%gs); launch(%g * %gs * %d * 1Gflops, cores = %[4]d, span = %v, memory = %dGB, estimate = %[3]gs, priority = %[7]d)\n",
			pick(random, 0, 0, 0.1, 0.3, 1), pick(random, factors...), k.estimate, k.cores, k.spans, k.memory, k.priority)
	}
	script.WriteString("}\n")
	for range failures {
		fmt.Fprintf(&script, "activity { wait(%ds); fail(s.f.hosts[%d]); wait(%ds); restore(s.f.hosts[%[2]d]) }\n", random.IntN(60), random.IntN(w.hosts), random.IntN(10))
	}
	w.script = script.String()
	return w
}

func (w *workload) newKind(withMemory bool) kind {
	k := kind{cores: 1 + w.random.IntN(w.cores), estimate: float64(w.random.IntN(8)*w.random.IntN(20)) / 10, priority: w.random.IntN(2)}
	if w.random.IntN(3) == 0 {
		k.spans = true
		k.cores = 1 + w.random.IntN(w.hosts*w.cores)
	}
	if withMemory {
		k.memory = w.random.IntN(7)
	}
	return k
}

func pick[T any](random *rand.Rand, items ...T) T { return items[random.IntN(len(items))] }

// starts runs the workload, and returns when each job started. A Go scheduler is called Watched.
func (w *workload) starts(t *testing.T, scheduler string, watched sim.Scheduler) map[int]float64 {
	t.Helper()
	path := filepath.Join(t.TempDir(), "s.gsl")
	err := os.WriteFile(path, []byte(w.script), 0o600)
	if err != nil {
		t.Fatal(err)
	}

	loader := interp.Loader{Settings: map[string]string{"sched": scheduler}}
	if watched != nil {
		loader.Functions = map[string]any{"Watched": watched}
	}
	scenario, err := loader.Load(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}

	starts := map[int]float64{}
	run, err := scenario.NewRun(t.Context(), interp.Options{OnJob: func(job interp.Job) error {
		starts[int(job.ID)] = job.Start
		return nil
	}})
	if err != nil {
		t.Fatal(err)
	}
	result, err := run.Execute(t.Context())
	if err != nil || result.Jobs.Done+result.Jobs.Failed != int64(len(w.jobs)) {
		t.Fatalf("%v, %+v\n%s", err, result.Jobs, w.script)
	}
	return starts
}

func TestLikeJobsStartInOrder(t *testing.T) {
	for _, scheduler := range []string{"fcfs", "easy", "conservative", "shortest_first", "priority"} {
		t.Run(scheduler, func(t *testing.T) {
			t.Parallel()
			for seed := range *seeds {
				w := newWorkload(seed, []float64{0.2, 0.7, 1, 1, 1.5, 6}, int(seed%4))
				starts := w.starts(t, scheduler, nil)

				latest := map[kind]float64{}
				for i, k := range w.jobs {
					if starts[i+1] < latest[k] {
						t.Fatalf("seed %d: job %d starts at %v, and a like one ahead of it at %v\n%s", seed, i+1, starts[i+1], latest[k], w.script)
					}
					latest[k] = starts[i+1]
				}
			}
		})
	}
}

// holdToPromises fails unless each job has started by the time that is noted for it, and counts those that had to wait.
func holdToPromises(t *testing.T, w *workload, promises, starts map[int]float64) int {
	t.Helper()
	for id, promised := range promises {
		if !(starts[id] <= promised+slack) {
			t.Fatalf("job %d was promised %v, and started at %v\n%s", id, promised, starts[id], w.script)
		}
	}
	return len(promises)
}

// notePromises keeps the earliest start that each job has been promised.
func notePromises(queue []*sim.Job, promises map[int]float64) {
	for _, job := range queue {
		start, promised := job.Promised()
		earlier, known := promises[job.ID()]
		if promised && (!known || float64(start) < earlier) {
			promises[job.ID()] = float64(start)
		}
	}
}

func TestConservativeKeepsEveryPromise(t *testing.T) {
	for name, factors := range map[string][]float64{"exact estimates": {1}, "jobs that end early": {0, 0.3, 0.9, 1}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			made := 0
			for seed := range *seeds {
				w := newWorkload(seed, factors, 0)
				promises := map[int]float64{}
				starts := w.starts(t, "Watched", func(farm *sim.Farm, queue []*sim.Job) {
					sim.Conservative(farm, queue)
					notePromises(farm.Queue(), promises)
				})
				made += holdToPromises(t, w, promises, starts)
			}
			if made < 20*int(*seeds) {
				t.Errorf("only %d promises were made", made)
			}
		})
	}
}

func TestAnOverrunPutsNoPromiseOffByMoreThanItLasts(t *testing.T) {
	t.Parallel()
	const overrun = 0.25
	for seed := range *seeds {
		w := newWorkload(seed, []float64{1}, 0)
		w.script = strings.Replace(w.script, "launch(", fmt.Sprintf("launch(%gs * %d * 1Gflops + ", overrun, w.jobs[0].cores), 1)
		promises := map[int]float64{}
		starts := w.starts(t, "Watched", func(farm *sim.Farm, queue []*sim.Job) {
			sim.Conservative(farm, queue)
			notePromises(farm.Queue(), promises)
		})

		for id := range promises {
			promises[id] += overrun
		}
		holdToPromises(t, w, promises, starts)
	}
}

func TestEASYKeepsTheHeadsPromise(t *testing.T) {
	t.Parallel()
	made := 0
	for seed := range *seeds {
		w := newWorkload(seed, []float64{1}, 0)
		promises := map[int]float64{}
		starts := w.starts(t, "Watched", func(farm *sim.Farm, queue []*sim.Job) {
			sim.FCFS(farm, queue)
			waiting := farm.Queue()
			if len(waiting) > 0 && promises[waiting[0].ID()] == 0 {
				promises[waiting[0].ID()] = w.firstFit(farm, waiting[0])
			}
			sim.EASY(farm, waiting)
		})
		made += holdToPromises(t, w, promises, starts)
	}
	if made < 10*int(*seeds) {
		t.Errorf("only %d promises were made", made)
	}
}

// firstFit is the oracle: it ends the running jobs one by one, until the hosts have room for a job.
func (w *workload) firstFit(farm *sim.Farm, job *sim.Job) float64 {
	running := farm.Running()
	for i, last := range running {
		cores := slices.Repeat([]int{w.cores}, w.hosts)
		memory := slices.Repeat([]float64{6e9 + 1}, w.hosts)
		for _, other := range running[i+1:] {
			known := facts.Of((*facts.Handle[facts.Job[sim.Site, sim.File]])(other))
			for _, share := range facts.HostsOf(known).Held {
				cores[share.Host] -= share.Cores
				memory[share.Host] -= share.Memory
			}
		}

		pieces := 1
		if job.Spans() {
			pieces = job.Cores()
		}
		room := 0.0
		for h := range cores {
			room += math.Floor(min(float64(cores[h]*pieces/job.Cores()), memory[h]*float64(pieces)/float64(job.Memory())))
		}
		if room >= float64(pieces) {
			return float64(last.Due())
		}
	}
	return math.NaN()
}
