package engine

import (
	"math"
	"math/rand/v2"
	"testing"
)

// clients cross one or two trunks, each with a link of its own, and some with a limit or a guarantee.
func clients(random *rand.Rand, n int, limited, guaranteed float64) *workload {
	w := new(workload)
	trunks := []int{w.addResource(0.5 * float64(n)), w.addResource(0.3 * float64(n))}
	for range n {
		path := append([]int{w.addResource(between(random, 0.3, 5))}, trunks[:1+random.IntN(2)]...)
		f := w.addFlow(between(random, 0, 3), between(random, 1, 20), path...)
		if random.Float64() < limited {
			f.limit = between(random, 0.1, 2)
		}
		if random.Float64() < guaranteed {
			f.floor = between(random, 0.5, 2)
		}
	}
	return w
}

func TestPackingAndFillingAfreshChangeNoTime(t *testing.T) {
	for seed := range *solverSeeds / 10 {
		random := rand.New(rand.NewPCG(seed, 1))
		w := clients(random, 150, random.Float64(), float64(seed%3)/2)
		for i := range 30 {
			f := &w.flows[i]
			f.weight, f.milestone = between(random, 0.5, 2), f.amount*random.Float64()
			w.flows[30+i].stopAt = between(random, 3, 20)
			w.changes = append(w.changes, capacityChange{between(random, 0, 30), between(random, 5, 100), random.IntN(8)})
		}

		rule := []Rule{MaxMin, MaxMin, MaxMin, Equal}[seed%4]
		plain, packed := NewSolver(NewClock(), rule), NewSolver(NewClock(), rule)
		plain.packedAt, packed.packedAt = math.MaxInt, 8
		if seed%5 < 2 {
			packed.wideAt = 8
		}
		want, got := w.run(t, plain), w.run(t, packed)
		if got.events != want.events {
			t.Errorf("seed %d: %d events, want %d", seed, got.events, want.events)
		}
		for i := range w.flows {
			if !near(got.durations[i], want.durations[i], 1e-10) || !near(got.milestones[i], want.milestones[i], 1e-10) {
				t.Fatalf("seed %d: flow %d takes %v and %v, want %v and %v", seed, i, got.milestones[i], got.durations[i], want.milestones[i], want.durations[i])
			}
		}
	}
}

func TestASolvePassesFewOfManyUnlikeFlows(t *testing.T) {
	const n = 4000
	for name, guaranteed := range map[string]float64{"limits": 0, "guarantees": 1} {
		w, s := clients(rand.New(rand.NewPCG(1, 1)), n, 1-guaranteed, guaranteed), NewSolver(NewClock(), MaxMin)
		resources, flows := make([]Resource, len(w.capacities)), make([]Flow, n)
		for i, capacity := range w.capacities {
			s.SetCapacity(&resources[i], capacity)
		}
		for i, p := range w.flows {
			flows[i].Use(&resources[p.path[0]], 1)
			flows[i].Use(&resources[0], 1)
			flows[i].Guarantee(p.floor, 1)
			s.Start(&flows[i], p.amount, 1, p.limit, nil)
			s.Rate(&flows[i])
		}

		awake := len(resources[0].node.groups)
		if awake > n/10 {
			t.Errorf("%s: each solve passes %d groups", name, awake)
		}
	}
}
