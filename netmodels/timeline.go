package netmodels

import "math"

// A step is a change of the bandwidth that is reserved, and the root of a treap of
// such changes in order of time. Each subtree knows its total, and how far its running
// total rises and falls, so questions about a span of time cost a logarithm. Totals are
// summed afresh from the steps that are there, so reservations that are gone leave no rounding behind.
type step struct {
	time, change     float64
	serial           uint64
	left, right      *step
	total, high, low float64
}

// before puts ends ahead of starts, so that one reservation can follow another with no gap.
func (s *step) before(other *step) bool {
	if s.time != other.time {
		return s.time < other.time
	}
	if ends := s.change < 0; ends != (other.change < 0) {
		return ends
	}
	return s.serial < other.serial
}

func (s *step) priority() uint64 {
	x := s.serial * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * 0xbf58476d1ce4e5b9
}

func (s *step) sum() float64 {
	if s == nil {
		return 0
	}
	return s.total
}

func (s *step) update() *step {
	own := s.left.sum() + s.change
	s.total, s.high, s.low = own+s.right.sum(), own, own
	if s.left != nil {
		s.high, s.low = max(s.high, s.left.high), min(s.low, s.left.low)
	}
	if s.right != nil {
		s.high, s.low = max(s.high, own+s.right.high), min(s.low, own+s.right.low)
	}
	return s
}

func (s *step) insert(added *step) *step {
	switch {
	case s == nil || added.priority() > s.priority():
		added.left, added.right = s.split(added)
		return added.update()
	case added.before(s):
		s.left = s.left.insert(added)
	default:
		s.right = s.right.insert(added)
	}
	return s.update()
}

func (s *step) split(at *step) (earlier, later *step) {
	switch {
	case s == nil:
		return nil, nil
	case s.before(at):
		s.right, later = s.right.split(at)
		return s.update(), later
	}
	earlier, s.left = s.left.split(at)
	return earlier, s.update()
}

func (s *step) remove(gone *step) *step {
	switch {
	case s == gone:
		return s.left.merge(s.right)
	case gone.before(s):
		s.left = s.left.remove(gone)
	default:
		s.right = s.right.remove(gone)
	}
	return s.update()
}

func (s *step) merge(later *step) *step {
	switch {
	case s == nil:
		return later
	case later == nil:
		return s
	case s.priority() > later.priority():
		s.right = s.right.merge(later)
		return s.update()
	}
	later.left = s.merge(later.left)
	return later.update()
}

// levelAt returns what is reserved once the steps at a time have been taken.
func (s *step) levelAt(time float64) (level float64) {
	for s != nil {
		if s.time <= time {
			level, s = level+s.left.sum()+s.change, s.right
		} else {
			s = s.left
		}
	}
	return level
}

// peak returns the most that is reserved from one time until just before another.
func (s *step) peak(from, to float64) float64 { return max(s.levelAt(from), s.highest(from, to, 0)) }

// highest returns the greatest level after a step strictly between two times. An infinite bound says that the subtree is known to be within it.
func (s *step) highest(from, to, base float64) float64 {
	switch {
	case s == nil:
		return 0
	case math.IsInf(from, -1) && math.IsInf(to, 1):
		return base + s.high
	}
	own := base + s.left.sum() + s.change
	switch {
	case s.time <= from:
		return s.right.highest(from, to, own)
	case s.time >= to:
		return s.left.highest(from, to, base)
	}
	return max(own, s.left.highest(from, math.Inf(1), base), s.right.highest(math.Inf(-1), to, own))
}

// crossing returns the first time after another at which a step leaves the level above a bound, or else at or below it. It is infinite if there is none.
func (s *step) crossing(after, bound float64, above bool, base float64) float64 {
	if s == nil || above && base+s.high <= bound || !above && base+s.low > bound {
		return math.Inf(1)
	}
	own := base + s.left.sum() + s.change
	if s.time > after {
		time := s.left.crossing(after, bound, above, base)
		if !math.IsInf(time, 1) {
			return time
		}

		if own > bound == above {
			return s.time
		}
	}
	return s.right.crossing(after, bound, above, own)
}

// opening returns the first time from another on at which the level stays at or below a bound for a duration.
func (s *step) opening(from, duration, bound float64) float64 {
	for !math.IsInf(from, 1) {
		if s.levelAt(from) <= bound {
			blocked := s.crossing(from, bound, true, 0)
			if blocked >= from+duration {
				break
			}
			from = blocked
		}
		from = s.crossing(from, bound, false, 0)
	}
	return from
}
