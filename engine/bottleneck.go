package engine

import "slices"

const (
	tieTolerance = 1e-9
	// mostInTie bounds the cost of asking for a bottleneck.
	mostInTie = 64
)

// Bottleneck returns the resource that holds a running flow back, or nil if its own limit does. Where several do, it is the
// dearest under Proportional, and under MaxMin the first of those with the fewest flows. The events of the instant must be over.
func (s *Solver) Bottleneck(f *Flow) *Resource {
	if f.group == &s.unplaced {
		return f.tightest()
	}
	best := f.group.full
	if best == nil || s.rule != MaxMin || f.group.lone {
		return best
	}
	for _, u := range slices.Backward(f.uses) {
		if r := u.resource; r != best && r.flows <= min(best.flows, mostInTie) && r.fillsAt(f.group.level) {
			best = r
		}
	}
	return best
}

// fillsAt reports whether r is full, and none of its flows is above a level.
func (r *Resource) fillsAt(level float64) bool {
	load := 0.0
	for u := r.first; u != nil; u = u.next {
		if u.flow.group.level > level*(1+tieTolerance) {
			return false
		}
		load += u.cost * u.flow.weight * u.flow.group.level
	}
	return load >= r.capacity*(1-tieTolerance)
}
