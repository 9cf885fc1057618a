package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/gsl-sim/gsl/internal/hidden"
)

func tolerantSolver(rule Rule, tolerance float64) *Solver {
	s := NewSolver(NewClock(), rule)
	hidden.Of(s).SetTolerance(tolerance)
	return s
}

// mesh has flows that each cross three of twelve resources. Shape may change them from a burst of similar ones.
func mesh(random *rand.Rand, n int, shape func(i int, f *plannedFlow)) *workload {
	const resources = 12
	w := new(workload)
	for range resources {
		w.addResource(between(random, 1, 2))
	}
	for i := range n {
		shape(i, w.addFlow(between(random, 1, 1.1), between(random, 0.5, 1.5), random.Perm(resources)[:3]...))
	}
	return w
}

func unlikeWorkloads(random *rand.Rand) map[string]*workload {
	burst := func(int, *plannedFlow) {}
	all := map[string]*workload{
		"a burst":                  mesh(random, 200, burst),
		"changing capacities":      mesh(random, 150, burst),
		"arrivals all the time":    mesh(random, 400, func(i int, f *plannedFlow) { f.at = between(random, 0, 90) * float64(min(1, i/50)) }),
		"failures":                 mesh(random, 150, func(i int, f *plannedFlow) { f.stopAt = between(random, 2, 40) * float64(i%2) }),
		"weights far apart":        mesh(random, 150, func(_ int, f *plannedFlow) { f.weight = math.Exp(2 * random.NormFloat64()) }),
		"one at a time, by weight": mesh(random, 100, func(i int, f *plannedFlow) { f.path, f.weight = []int{0}, math.Pow(1.2, float64(i)) }),
		"limits and guarantees":    clients(random, 150, 0.5, 0.2),
		"flows that keep pausing":  mesh(random, 60, func(i int, f *plannedFlow) { f.restartEvery = 0.01 * float64(1-min(1, i)) }),
		"short among long": mesh(random, 250, func(i int, f *plannedFlow) {
			if i >= 100 {
				f.at, f.amount = between(random, 1, 25), f.amount/1000
			}
		}),
		"a queue that is nearly full": {capacities: []float64{1}},
	}
	for at := 1.0; at < 40; at++ {
		w, resource := all["changing capacities"], random.IntN(12)
		w.changes = append(w.changes, capacityChange{at, 0, resource}, capacityChange{at + 0.5, math.Exp(random.NormFloat64()), resource})
	}
	for i := range 600 {
		all["a queue that is nearly full"].addFlow(max(0, float64(i-40)+random.Float64()), between(random, 0.5, 1.48), 0)
	}
	return all
}

func TestDurationsStayWithinTheTolerance(t *testing.T) {
	for seed := range *solverSeeds / 50 {
		rule, tolerance := []Rule{MaxMin, MaxMin, Equal, MaxMin, MaxMin, Proportional}[seed%6], []float64{0.01, 0.05}[seed%2]
		for name, w := range unlikeWorkloads(rand.New(rand.NewPCG(seed, 2))) {
			if rule == Proportional && name != "a burst" && name != "short among long" {
				continue // it is slow to solve
			}
			exact, loose := w.run(t, tolerantSolver(rule, 0)), w.run(t, tolerantSolver(rule, tolerance))
			var total, drift float64
			errors := make([]float64, len(w.flows))
			for i, want := range exact.durations {
				total += want
				drift += loose.durations[i] - want
				errors[i] = math.Abs(loose.durations[i]/want - 1)
			}

			// A single flow has no bound: a short one may meet a rival that has just ended in the exact run.
			slices.Sort(errors)
			mean, high := stat.Mean(errors, nil), errors[len(errors)*95/100]
			if drift == 0 || math.Abs(drift) > tolerance*total || mean > tolerance || high > 1.5*tolerance {
				t.Errorf("seed %d, %s: the mean is off by %v, a flow by %v on average, and one in twenty by %v", seed, name, drift/total, mean, high)
			}
		}
	}
}

func TestFewFlowsAreSolvedExactly(t *testing.T) {
	for _, n := range []int{1, fewFlows - 1} {
		w := mesh(rand.New(rand.NewPCG(1, 3)), n, func(int, *plannedFlow) {})
		exact, loose := w.run(t, tolerantSolver(MaxMin, 0)), w.run(t, tolerantSolver(MaxMin, 0.5))
		for i, want := range exact.durations {
			if loose.durations[i] != want {
				t.Errorf("one of %d flows takes %v, want %v", n, loose.durations[i], want)
			}
		}
	}
}

func TestOneSolveServesManyEnds(t *testing.T) {
	w := mesh(rand.New(rand.NewPCG(1, 4)), 600, func(int, *plannedFlow) {})
	exact, loose := tolerantSolver(MaxMin, 0), tolerantSolver(MaxMin, 0.05)
	w.run(t, exact)
	got := w.run(t, loose)
	if loose.visit > exact.visit/3 || loose.clock.Now() != got.end {
		t.Errorf("%d solves against %d, until %v for flows that end at %v", loose.visit, exact.visit, loose.clock.Now(), got.end)
	}
}
