package engine

import (
	"math"
	"math/rand/v2"
	"testing"
)

// A workload is drawn before it runs, so that two solvers can be given the same.
type workload struct {
	capacities []float64
	flows      []plannedFlow
	changes    []capacityChange
}

type plannedFlow struct {
	path                             []int
	at, amount, weight, limit, floor float64
	milestone                        float64 // the amount left there, if positive
	stopAt                           float64 // if positive
	restartEvery                     float64 // if positive
}

type capacityChange struct {
	at, capacity float64
	resource     int
}

func (w *workload) addResource(capacity float64) int {
	w.capacities = append(w.capacities, capacity)
	return len(w.capacities) - 1
}

// addFlow returns the flow, for more to be set until the next is added.
func (w *workload) addFlow(at, amount float64, path ...int) *plannedFlow {
	w.flows = append(w.flows, plannedFlow{path: path, at: at, amount: amount, weight: 1, limit: math.Inf(1)})
	return &w.flows[len(w.flows)-1]
}

func between(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }

// An outcome has a time for each flow, counted from its start.
type outcome struct {
	durations, milestones []float64
	end                   float64
	events                int64
}

// A replay runs a workload, and keeps its own account of the rates.
type replay struct {
	*testing.T
	*workload
	outcome
	solver    *Solver
	resources []Resource
	running   []Flow
	left      []float64
	rates     []float64
}

// run checks after every instant that nothing is overfull, and that each flow has moved what its rates add up to.
func (w *workload) run(t *testing.T, solver *Solver) outcome {
	n, clock := len(w.flows), solver.clock
	r := &replay{
		T: t, workload: w, solver: solver, outcome: outcome{durations: make([]float64, n), milestones: make([]float64, n)},
		resources: make([]Resource, len(w.capacities)), running: make([]Flow, n), left: make([]float64, n), rates: make([]float64, n),
	}
	for i, capacity := range w.capacities {
		solver.SetCapacity(&r.resources[i], capacity)
	}
	for _, c := range w.changes {
		r.at(c.at, func() { solver.SetCapacity(&r.resources[c.resource], c.capacity) })
	}
	for i := range w.flows {
		r.plan(i)
	}

	loads := make([]float64, len(w.capacities))
	for before := 0.0; clock.Advance(math.Inf(1)); before = clock.Now() {
		for i, rate := range r.rates {
			r.left[i] -= rate * (clock.Now() - before)
		}
		for due := true; due; {
			due = clock.Step()
		}
		r.checkLoads(loads)
	}
	if solver.running > 0 {
		t.Fatalf("%d flows never ended", solver.running)
	}
	r.events = clock.Events()
	return r.outcome
}

func (r *replay) at(when float64, do func()) { r.solver.clock.Set(new(Timer), when, Act, call(do)) }

func (r *replay) plan(i int) {
	p, f := &r.flows[i], &r.running[i]
	r.at(p.at, func() {
		r.left[i] = p.amount
		r.start(i, p.amount)
		if p.milestone > 0 {
			r.solver.Notify(f, p.milestone, call(func() { r.milestones[i] = r.solver.clock.Now() - p.at }))
		}
	})
	if p.stopAt > 0 {
		r.at(p.stopAt, func() {
			if f.Running() {
				r.finish(i, r.solver.Stop(f))
			}
		})
	}
}

func (r *replay) start(i int, amount float64) {
	p, f := &r.flows[i], &r.running[i]
	f.Reset(len(p.path))
	for _, resource := range p.path {
		f.Use(&r.resources[resource], 1)
	}
	f.Guarantee(p.floor, p.weight)
	r.solver.Start(f, amount, p.weight, p.limit, call(func() { r.finish(i, 0) }))
	if p.restartEvery > 0 {
		r.at(r.solver.clock.Now()+p.restartEvery, func() {
			if f.Running() {
				r.start(i, r.solver.Stop(f))
			}
		})
	}
}

func (r *replay) finish(i int, left float64) {
	if math.Abs(r.left[i]-left) > 1e-7 {
		r.Fatalf("flow %d ended with %v left, but its rates leave %v", i, left, r.left[i])
	}
	r.end = r.solver.clock.Now()
	r.durations[i], r.rates[i] = r.end-r.flows[i].at, 0
}

func (r *replay) checkLoads(loads []float64) {
	clear(loads)
	for i := range r.running {
		if f, p := &r.running[i], &r.flows[i]; f.Running() {
			r.rates[i] = r.solver.Rate(f)
			shared := r.rates[i] - p.floor
			if shared < -1e-9 || shared > p.limit*(1+1e-9) {
				r.Fatalf("a rate of %v for %+v", r.rates[i], *p)
			}
			for _, resource := range p.path {
				loads[resource] += shared
			}
		}
	}
	for i, load := range loads {
		if load > r.resources[i].capacity+1e-9 {
			r.Fatalf("a load of %v on a capacity of %v at %v", load, r.resources[i].capacity, r.solver.clock.Now())
		}
	}
}
