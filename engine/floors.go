package engine

import "math"

// At a packed node, a flow joins a group whose guarantee is a little above its own. The group then finds it
// done too early, by an amount that is known, and gives that back. Each time leaves a fifth of the work or less.
// After a few, the flow gets a group with its own guarantee, where it ends on time.
const (
	floorSteps = 8 // twice the number between one power of two and the next
	earlyEnds  = 5
)

// baseAt returns the base of the group that f is to join at a node, which may be nil.
func (f *Flow) baseAt(n *node) float64 {
	if f.base == 0 || n == nil || !n.packed() || f.earlyEnds == earlyEnds {
		return f.base
	}
	fraction, exponent := math.Frexp(f.base)
	return math.Ldexp(math.Ceil(fraction*floorSteps)/floorSteps, exponent)
}

// lag returns how far a member is behind its group's virtual clock.
func (g *group) lag(f *Flow) float64 {
	if g.base <= f.base {
		return 0
	}
	return (g.base - f.base) * (g.solver.clock.now - f.more.joined)
}

func (g *group) endEarly(f *Flow) {
	s := g.solver
	s.clock.events-- // it is the solver's bookkeeping
	g.postpone(f, g.lag(f)*f.weight)
	f.more.joined = s.clock.now
	f.earlyEnds++
	if f.earlyEnds == earlyEnds {
		s.unplace(f)
	}
}
