package engine

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var solverSeeds = flag.Uint64("seeds", 300, "how many random systems each rule is tried on")

func near(a, b, tolerance float64) bool {
	return a == b || math.Abs(a-b) <= tolerance*max(math.Abs(a), math.Abs(b))
}

// A trial drives the solver and keeps its own account of every flow beside it.
type trial struct {
	*testing.T
	seed       uint64
	random     *rand.Rand
	clock      *Clock
	solver     *Solver
	resources  []Resource
	capacities []float64
	flows      []*Flow
	plain      []*plainFlow
	rates      []float64
	accounted  float64
}

func (t *trial) pick(choices ...float64) float64 {
	if t.random.IntN(3) == 0 {
		return choices[0] * math.Exp(t.random.NormFloat64())
	}
	return choices[t.random.IntN(len(choices))]
}

func (t *trial) start() {
	f := new(Flow)
	p := &plainFlow{make([]float64, len(t.resources)), t.pick(1, 1, 1, 2, 1000), math.Inf(1), t.pick(50, 50, 1, 0)}
	if t.random.IntN(4) == 0 {
		p.limit = t.pick(2, 10)
	}
	for hop := range 1 + t.random.IntN(4) {
		r, cost := t.random.IntN(len(t.resources)), []float64{1, 1, 1, 0.05}[t.random.IntN(4)]
		if hop == 0 && t.seed%2 == 0 {
			r, cost = 0, 1 // a backbone, so that large groups form
		}
		f.Use(&t.resources[r], cost)
		p.costs[r] += cost
	}
	t.flows, t.plain, t.rates = append(t.flows, f), append(t.plain, p), append(t.rates, 0)
	t.solver.Start(f, p.amount, p.weight, p.limit, call(func() { t.forget(f, 0) }))
}

// account takes from each flow what its rate has moved since the last call.
func (t *trial) account() {
	for i, p := range t.plain {
		p.amount -= t.rates[i] * (t.clock.Now() - t.accounted)
	}
	t.accounted = t.clock.Now()
}

func (t *trial) forget(f *Flow, left float64) {
	i := slices.Index(t.flows, f)
	if math.Abs(t.plain[i].amount-left) > 1e-6 {
		t.Fatalf("seed %d: a flow ended with %v left, but its rates leave %v", t.seed, left, t.plain[i].amount)
	}
	t.flows, t.plain, t.rates = slices.Delete(t.flows, i, i+1), slices.Delete(t.plain, i, i+1), slices.Delete(t.rates, i, i+1)
}

func (t *trial) runUntil(limit float64) {
	for more := true; more; {
		for due := true; due; {
			due = t.clock.Step()
		}
		t.check()
		more = t.clock.Advance(limit)
		t.account()
	}
}

func (t *trial) check() {
	for i, f := range t.flows {
		t.rates[i] = t.solver.Rate(f)
		left := t.solver.Remaining(f)
		if math.Abs(left-t.plain[i].amount) > 1e-6 || t.rates[i] > t.plain[i].limit*(1+1e-9) {
			t.Fatalf("seed %d: %v left at rate %v, for %+v", t.seed, left, t.rates[i], t.plain[i])
		}
	}
	prices := make([]float64, len(t.resources))
	for r, capacity := range t.capacities {
		load := plainLoad(t.plain, t.rates, r)
		if load > capacity*(1+1e-9) {
			t.Fatalf("seed %d: a load of %v on a capacity of %v", t.seed, load, capacity)
		}

		if n := t.resources[r].node; n != nil {
			prices[r] = n.price
		}
	}
	for i, f := range t.flows {
		// A lone flow is not solved for, so price the resource that it fills.
		for r, cost := range t.plain[i].costs {
			if f.group.lone && cost > 0 && t.rates[i] > 0 && near(cost*t.rates[i], t.capacities[r], 1e-12) {
				prices[r] = f.weight / t.capacities[r]
				break
			}
		}
	}
	var want []float64
	switch t.solver.rule {
	case MaxMin:
		want = plainMaxMin(t.capacities, t.plain)
		t.checkBottlenecks()
	case Equal:
		want = plainEqual(t.capacities, t.plain)
	case Proportional:
		gap := dualityGap(t.capacities, prices, t.plain, t.rates)
		if !(gap < 1e-6) {
			t.Fatalf("seed %d: the sum of logs may be %v below the best", t.seed, gap)
		}
	}
	for i := range want {
		if !near(t.rates[i], want[i], 1e-8) {
			t.Fatalf("seed %d: rates %v, want %v", t.seed, t.rates, want)
		}
	}
}

// checkBottlenecks tests the definition of max-min fairness: each flow is at its
// limit, or has the highest level on some full resource.
func (t *trial) checkBottlenecks() {
	for i, p := range t.plain {
		held := near(t.rates[i], p.limit, 1e-9) && !math.IsInf(p.limit, 1)
		for r, cost := range p.costs {
			highest := cost > 0 && near(plainLoad(t.plain, t.rates, r), t.capacities[r], 1e-9)
			for j, other := range t.plain {
				highest = highest && (other.costs[r] == 0 || t.rates[j]/other.weight <= t.rates[i]/p.weight*(1+1e-8))
			}
			held = held || highest
		}
		if !held {
			t.Fatalf("seed %d: a flow at rate %v has no bottleneck", t.seed, t.rates[i])
		}
	}
}

func (t *trial) setCapacity(r int, capacity float64) {
	t.capacities[r] = capacity
	t.solver.SetCapacity(&t.resources[r], capacity)
}

func (t *trial) run() {
	for r := range t.resources {
		t.setCapacity(r, t.pick(10, 10, 100, 1000))
	}
	for range 120 {
		action := t.random.IntN(10)
		switch {
		case action < 5:
			t.start()
		case action == 5 && len(t.flows) > 0:
			f := t.flows[t.random.IntN(len(t.flows))]
			t.forget(f, t.solver.Stop(f))
		case action == 6:
			t.setCapacity(t.random.IntN(len(t.resources)), t.pick(10, 10, 100, 1000, 0))
		default:
			t.runUntil(t.clock.Now() + t.pick(1, 0.1, 5))
		}
	}
	for r := range t.resources {
		t.setCapacity(r, 10)
	}
	t.runUntil(math.Inf(1))
	if len(t.flows) > 0 {
		t.Fatalf("seed %d: %d flows never ended", t.seed, len(t.flows))
	}
}

func TestSolverAgreesWithTheOracle(t *testing.T) {
	for name, rule := range map[string]Rule{"maxmin": MaxMin, "equal": Equal, "proportional": Proportional} {
		t.Run(name, func(t *testing.T) {
			for seed := range *solverSeeds {
				clock, random := NewClock(), rand.New(rand.NewPCG(seed, 0))
				n := 1 + random.IntN(16)
				if seed%5 == 4 {
					n *= 4 // so that a change reaches only a part
				}
				solver := NewSolver(clock, rule)
				if seed%3 == 2 {
					solver.packedAt = 2
				}
				if seed%7 < 2 {
					solver.wideAt = 2
				}
				(&trial{
					T: t, seed: seed, random: random, clock: clock, solver: solver,
					resources: make([]Resource, n), capacities: make([]float64, n),
				}).run()
			}
		})
	}
}

// One long flow crosses n links, each of which also has a short flow.
func TestLinearNetwork(t *testing.T) {
	const n = 5
	for rule, want := range map[Rule]float64{MaxMin: 0.5, Equal: 0.5, Proportional: 1.0 / (n + 1)} {
		s := NewSolver(NewClock(), rule)
		var links [n]Resource
		var long Flow
		var short [n]Flow
		for i := range links {
			s.SetCapacity(&links[i], 1)
			long.Use(&links[i], 1)
			short[i].Use(&links[i], 1)
			s.Start(&short[i], 1, 1, math.Inf(1), nil)
		}
		s.Start(&long, 1, 1, math.Inf(1), nil)
		got := s.Rate(&long)
		if !near(got, want, 1e-9) || !near(s.Rate(&short[2]), 1-want, 1e-9) {
			t.Errorf("rule %d: the long flow gets %v, want %v", rule, got, want)
		}
	}
}

func TestFlowsBehindOneBottleneckFormOneGroup(t *testing.T) {
	s := NewSolver(NewClock(), MaxMin)
	var backbone Resource
	s.SetCapacity(&backbone, 20)
	access, flows := make([]Resource, 1000), make([]Flow, 1000)
	for i := range flows {
		s.SetCapacity(&access[i], 1)
		flows[i].Use(&access[i], 1)
		flows[i].Use(&backbone, 1)
		s.Start(&flows[i], 1, 1, math.Inf(1), nil)
		s.Rate(&flows[i])
	}
	if g := flows[0].group; len(g.members) != len(flows) || len(g.terms) != 1 {
		t.Errorf("the first flow's group has %d flows and %d active resources", len(g.members), len(g.terms))
	}
}

// Both links are full, but only the first would be without the other flow.
func TestOfTwoBottlenecksTheLessCrowdedIsNamed(t *testing.T) {
	s := NewSolver(NewClock(), MaxMin)
	var narrow, wide Resource
	var long, short Flow
	s.SetCapacity(&narrow, 1)
	s.SetCapacity(&wide, 2)
	long.Use(&narrow, 1)
	long.Use(&wide, 1)
	short.Use(&wide, 1)
	s.Start(&long, 1, 1, math.Inf(1), nil)
	s.Start(&short, 1, 1, math.Inf(1), nil)
	if s.Rate(&long) != 1 || s.Bottleneck(&long) != &narrow || s.Bottleneck(&short) != &wide {
		t.Errorf("the bottlenecks are %+v and %+v", s.Bottleneck(&long), s.Bottleneck(&short))
	}
}

// Light flows on one link slow a heavy one by nine parts in 10^14, which is all that it leaves on another.
func TestALightFlowGetsWhatAHeavyOneLeaves(t *testing.T) {
	s := NewSolver(NewClock(), MaxMin)
	var links [2]Resource
	var flows [4]Flow
	s.SetCapacity(&links[0], 1e6)
	s.SetCapacity(&links[1], 1e6)
	flows[0].Use(&links[1], 1)
	for i, weight := range []float64{1e6, 1e-8, 1e-12, 8e-8} {
		flows[i].Use(&links[[]int{0, 0, 1, 0}[i]], 1)
		s.Start(&flows[i], 1, weight, math.Inf(1), nil)
		s.Rate(&flows[i])
	}

	got := s.Rate(&flows[2])
	if !near(got*1e8, 9, 0.01) {
		t.Errorf("got %v, want 9e-8", got)
	}
}
