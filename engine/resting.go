package engine

import "math"

// Flows with limits, narrow links or guarantees of their own each make a group, and a node that many
// cross is packed. So that a solve need not visit them all:
//
//   - a group that something else holds, and that has kept its level for a while, rests: the node knows only the sum of their loads, and the highest;
//   - a flow that the node holds sheds its own bounds at once, and so joins the others, whose ceilings are kept in a heap;
//   - guarantees are rounded up, so that flows with similar ones share a group (floors.go).
const (
	packedGroups = 256
	// After so many solves, passing a group has cost about as much as letting it rest and rousing it would.
	stillSolves = 16
	// restingIndex is a term's index while its group rests at that node.
	restingIndex = -1
)

// resting holds the groups that rest at one node.
type resting struct {
	load   sum
	count  int
	levels levelHeap[rester] // negated, to give the highest first; those that were roused are dropped lazily
}

type rester struct {
	group *group
	since uint64
}

func (r rester) stillRests() bool { return r.group.restsSince == r.since }

func (r *resting) add(g *group, load float64) {
	if len(r.levels) > 2*r.count {
		all := r.levels
		r.levels = all[:0]
		for _, old := range all {
			if old.item.stillRests() {
				r.levels.push(old.level, old.item)
			}
		}
	}
	r.count++
	r.load.add(load)
	r.levels.push(-g.level, rester{g, g.restsSince})
}

func (r *resting) remove(load float64) {
	r.count--
	r.load.add(-load)
	if r.count == 0 {
		r.load = sum{}
	}
}

// highest returns the group with the highest level, or nil.
func (r *resting) highest() *group {
	for len(r.levels) > 0 {
		if top := r.levels[0].item; top.stillRests() {
			return top.group
		}
		r.levels.pop()
	}
	return nil
}

func (n *node) packed() bool { return n.resting != nil }

func (g *group) heldInPack() bool { return g.full != nil && g.full.node != nil && g.full.node.packed() }

// restStill lets the groups of a packed node rest that have long been still.
func (s *Solver) restStill(n *node) {
	for i := len(n.groups) - 1; i >= 0; i-- {
		g := n.groups[i].group
		if g.full != n.resource && s.visit-g.visit > stillSolves {
			g.rouse() // it may rest at others already
			g.rest()
		}
	}
}

func (g *group) rest() {
	g.solver.rests++
	g.restsSince, g.restingRate = g.solver.rests, g.weight.value()*g.level
	for i := range g.terms {
		t := &g.terms[i]
		if t.node.packed() && t.node.resource != g.full {
			t.leaveNode()
			t.index = restingIndex
			t.node.resting.add(g, t.cost*g.restingRate)
		}
	}
}

// rouse puts a group back among those of all its nodes. That must come before any change of its level.
func (g *group) rouse() {
	if g.restsSince == 0 {
		return
	}
	g.restsSince = 0
	for i, t := range g.terms {
		if t.index == restingIndex {
			t.node.resting.remove(t.cost * g.restingRate)
			g.joinNode(i)
		}
	}
}

// assessPacked takes the resting groups to stay where they are, and rouses those that the answer shows cannot.
// That answer is too low while some are left, so they are roused a few at a time.
func (s *Solver) assessPacked(n *node, water float64) {
	for batch := 1; ; batch *= 2 {
		left := s.assessAwake(n, water, n.resource.capacity-n.resting.load.value())
		fill := n.fill
		if math.IsInf(fill, 1) && left < 0 {
			fill = water
		}
		for roused := range batch {
			g := n.resting.highest()
			if g != nil && g.level >= fill {
				g.rouse()
			} else if roused == 0 {
				return
			}
		}
	}
}

// watch notes a ceiling for one of g's members, if g keeps them in a heap. One that is mostly stale is left for the next audit to make anew.
func (g *group) watch(f *Flow, ceiling float64) {
	switch {
	case len(g.ceilings) > 2*len(g.members):
		g.ceilings = g.ceilings[:0]
	case len(g.ceilings) > 0:
		g.ceilings.push(ceiling, f)
	}
}
