package engine

import (
	"math"

	"github.com/gsl-sim/gsl/internal/hidden"
)

// unlimited stands for "no bound" where a constant is needed.
const unlimited = math.MaxFloat64

// A Rule says how flows divide the resources that they share.
type Rule uint8

// The rules. Under each, a flow's claim is in proportion to its weight.
const (
	MaxMin       Rule = iota // no flow can gain unless a slower one loses
	Equal                    // each resource is split on its own; what a flow cannot use is lost
	Proportional             // the greatest sum of weight * log(rate)
)

// A Solver gives rates to flows and ends them on time.
//
// A flow's level is its rate over its weight. A resource cannot be overfull
// while every flow on it stays at or below its share, capacity / total weight,
// so most resources are passive: the solver leaves them out and only watches
// that bound. One becomes active when a flow would pass it. Flows that cross
// the same active resources form a group, and once in an instant the rule is
// applied to the groups that a change can reach through active resources.
type Solver struct {
	clock  *Clock
	rule   Rule
	timer  Timer
	serial uint64

	packedAt int    // the number of groups above which a node is packed
	rests    uint64 // counts the times that groups have gone to rest

	active []*node
	linked int     // the groups that cross some
	wideAt int     // the number of those from which a solve may start afresh
	moved  float64 // how many groups a solve has moved of late

	hiddenSolver
	tolerance float64
	running   int      // flows
	arrivals  arrivals // only under a tolerance

	unplaced    group // flows that wait, at level 0, to be given a group
	dirtyGroups []*group
	dirtyNodes  []*node
	spareGroups []*group
	spareNodes  []*node

	// The part of the system being solved, and scratch space.
	visit    uint64
	groups   []*group
	nodes    []*node
	unseen   []*node
	terms    []term
	strained []*Flow
	levels   levelHeap[bound]
}

// NewSolver returns a solver whose flows run on the given clock.
func NewSolver(clock *Clock, rule Rule) *Solver {
	s := &Solver{clock: clock, rule: rule, packedAt: packedGroups, wideAt: wideGroups}
	s.unplaced.solver = s
	*hidden.Of(s) = solverMethods{s}
	return s
}

// Start drains amount through the resources that f uses, at no more than limit
// per second, and then fires done. The weight must be positive and finite.
func (s *Solver) Start(f *Flow, amount, weight, limit float64, done Handler) {
	s.serial++
	f.weight, f.limit, f.done, f.serial, f.capped = weight, limit, done, s.serial, false
	f.earlyEnds = 0
	s.running++
	alone, tolerant := f.attach(), s.tolerance > 0
	if tolerant {
		s.noteArrival(f, amount)
	}
	if alone {
		rate, full := f.rateAlone()
		g := s.newGroup(unlimited, f.base)
		g.lone, g.full = true, full
		g.add(f, amount)
		if rate >= unlimited {
			g.virtual = g.members[0].finish
		}
		g.setLevel(min(rate/weight, unlimited))
		return
	}
	for i := range f.uses {
		if other := f.uses[i].next; other != nil && other.flow.group.lone {
			s.unplace(other.flow)
		}
	}
	latest := s.nextSolve()
	s.unplaced.add(f, amount)
	s.wake()
	// A guarantee holds from the start, and a flow that is stopped again and again must not wait each time.
	if tolerant && f.base == 0 && !f.stopped {
		s.putOff(latest)
	}
}

// Stop ends a running flow without firing its handler, and returns the amount left.
func (s *Solver) Stop(f *Flow) float64 {
	s.running--
	f.stopped = true
	if s.timer.Pending() {
		s.wake() // or a solve that was put off could outlast the flows
	}

	left := s.leave(f)
	if f.hasMilestone() {
		left += f.dropMilestone().beyond
	}
	for i := range f.uses {
		u := &f.uses[i]
		u.detach()
		if r := u.resource; r.node != nil {
			if r.flows == 0 {
				s.dropNode(r)
			} else {
				s.touchNode(r.node)
			}
		}
	}
	return left
}

// Remaining returns the amount that a running flow has yet to drain.
func (s *Solver) Remaining(f *Flow) float64 { return f.group.remaining(f) + f.beyondMilestone() }

// Rate returns the present rate of a running flow.
func (s *Solver) Rate(f *Flow) float64 {
	if s.nextSolve() <= s.clock.now {
		s.settle()
	}
	return (f.group.level + f.base) * f.weight
}

// SetCapacity changes what r offers from now on. It must be finite; at zero, flows stand still.
func (s *Solver) SetCapacity(r *Resource, capacity float64) {
	if r.flows > 0 && capacity > r.capacity && s.tolerance > 0 {
		s.arrivals.add(arrival{at: s.clock.now}) // its flows may take less time than was thought
		s.wake()
	}
	r.capacity = capacity
	switch {
	case r.flows == 0:
	case r.node != nil:
		s.touchNode(r.node)
	case r.first.flow.group.lone:
		s.unplace(r.first.flow)
	default:
		s.tighten(r)
	}
}

// leave takes f out of its group and returns the amount left.
func (s *Solver) leave(f *Flow) float64 {
	g := f.group
	left := g.remaining(f)
	g.remove(f)
	if g == &s.unplaced {
		return left
	}
	if len(g.members) > 0 {
		// The timer may be set for f, and could fire before the solver runs.
		g.catchUp()
		g.arm()
		s.touchGroup(g)
		return left
	}
	for _, t := range g.terms {
		s.touchNode(t.node)
	}
	if !g.lone {
		g.unlink()
	}
	s.clock.Cancel(&g.timer)
	s.spareGroups = append(s.spareGroups, g)
	return left
}

func (s *Solver) unplace(f *Flow) {
	if f.group != &s.unplaced {
		s.unplaced.add(f, s.leave(f))
		s.wake()
	}
}

func (s *Solver) touchGroup(g *group) {
	if !g.dirty {
		g.dirty = true
		s.dirtyGroups = append(s.dirtyGroups, g)
	}
	s.wake()
}

func (s *Solver) touchNode(n *node) {
	if !n.dirty {
		n.dirty = true
		s.dirtyNodes = append(s.dirtyNodes, n)
	}
	s.wake()
}

func (s *Solver) wake() {
	if s.nextSolve() > s.clock.now {
		s.clock.Set(&s.timer, s.clock.now, settle, (*settler)(s))
	}
}

type settler Solver

func (s *settler) Fire() { (*Solver)(s).settle() }

func (s *Solver) newGroup(capLevel, base float64) *group {
	g := Reuse(&s.spareGroups)
	g.solver, g.cap, g.ceiling, g.lone = s, capLevel, unlimited, false
	g.level, g.base, g.peak, g.virtual, g.since = 0, base, 0, 0, s.clock.now
	return g
}

func (s *Solver) addNode(r *Resource) {
	n := Reuse(&s.spareNodes)
	n.resource, n.price, n.index = r, 0, len(s.active)
	r.node, s.active = n, append(s.active, n)
}

func (s *Solver) dropNode(r *Resource) {
	last := s.active[len(s.active)-1]
	s.active[r.node.index], last.index = last, r.node.index
	s.active = s.active[:len(s.active)-1]

	r.node.resource, r.node.resting = nil, nil
	s.spareNodes = append(s.spareNodes, r.node)
	r.node, r.promise = nil, unlimited
}
