package engine

import "math"

// Under max-min fairness, all levels rise together like water, and each group is fixed when it meets
// its cap or fills a resource. Most changes move few levels, so a solve does not start afresh. A group is
// taken to stop where it did before, and a node is not looked at, until the water shows otherwise:
//
//   - a node that fills below a group's old level fixes it there;
//   - a node that is not full at its old level frees the groups that it held.
//
// Either way the group's other nodes are then looked at, from that level on.
const (
	// sameLevel keeps rounding from spreading as a change. What it hides of a heavy flow's rate may be much of a light one's.
	sameLevel = 1e-15
	// After so many looks at a node, all of its groups are freed, which spares it any more.
	mostLooks = 8
)

// A bound is a resource that fills, or a group that meets its cap.
type bound struct {
	node  *node
	group *group
}

// A standing is what one solve has made of a group so far.
type standing uint8

const (
	held standing = iota // at its old level
	freed
	fixed
)

// fillMaxMin solves what has changed, and reports whether there was anything. It lists the groups and nodes that it has reached.
func (s *Solver) fillMaxMin() bool {
	s.beginVisit(s.free, s.look)
	for water := 0.0; ; {
		for len(s.unseen) > 0 {
			n := s.unseen[len(s.unseen)-1]
			s.unseen = s.unseen[:len(s.unseen)-1]
			n.looks++
			if n.looks == mostLooks {
				s.freeFrom(n, water)
			}

			n.unseen = false
			s.assess(n, water)
			s.queue(n, max(water, min(n.fill, n.old)))
		}
		if len(s.levels) == 0 {
			return len(s.groups)+len(s.nodes) > 0
		}

		level, b := s.levels.pop()
		switch {
		case b.group != nil:
			s.fix(b.group, level, nil)
		case level == b.node.due:
			water = level
			s.reach(b.node, water)
		}
	}
}

func (s *Solver) standingOf(g *group) standing {
	if g.visit != s.visit {
		return held
	}
	return g.standing
}

func (s *Solver) enlist(g *group, now standing) {
	g.standing = now
	if g.visit != s.visit {
		g.visit, s.groups = s.visit, append(s.groups, g)
		if g.restsSince != 0 {
			g.rouse()
		}
	}
}

// look has a node's level worked out again, since that may have fallen.
func (s *Solver) look(n *node) {
	if n.visit != s.visit {
		n.looks, n.due = 0, math.NaN() // which equals no level, so it is not queued
		s.reachNode(n)
	}
	if !n.unseen {
		n.unseen, s.unseen = true, append(s.unseen, n)
	}
}

func (s *Solver) free(g *group) {
	if s.standingOf(g) != held {
		return
	}
	s.enlist(g, freed)
	if g.cap < unlimited {
		s.levels.push(g.cap, bound{group: g})
	}
	for _, t := range g.terms {
		s.look(t.node)
	}
}

func (s *Solver) freeFrom(n *node, water float64) {
	for _, c := range n.groups {
		if c.group.level >= water {
			s.free(c.group)
		}
	}
}

func (s *Solver) fix(g *group, level float64, full *Resource) {
	before := s.standingOf(g)
	if before == fixed {
		return
	}
	if math.Abs(level-g.level) <= sameLevel*level {
		level = g.level
	}
	s.enlist(g, fixed)
	g.next, g.full = level, full
	if before == held && level == g.level {
		return
	}

	// This can only raise the levels of nodes, which can wait until their turn comes.
	for _, t := range g.terms {
		t.node.risen = true
		if t.node.visit != s.visit {
			s.look(t.node)
		}
	}
}

// assess works out the level at which a node fills, and the old level of the groups that it still holds. Either may be infinite.
func (s *Solver) assess(n *node, water float64) {
	n.risen = false
	if n.packed() {
		s.assessPacked(n, water)
	} else {
		s.assessAwake(n, water, n.resource.capacity)
	}
}

// assessAwake shares a capacity among the groups that do not rest. It returns what those that stop below the node's level leave of it.
func (s *Solver) assessAwake(n *node, water, capacity float64) float64 {
	r, inf := n.resource, math.Inf(1)
	// Each round counts out the groups that stop below the level found so far. That only rises, so the rounds end.
	for fill := water; ; {
		left, weight, lowest, old := capacity, 0.0, inf, inf
		for _, c := range n.groups {
			g := c.group
			load := c.cost * g.weight.value()
			standing := s.standingOf(g)
			switch {
			case standing == fixed:
				left -= load * g.next
			case standing == freed:
				weight += load
			case g.full == r:
				weight, old = weight+load, lower(old, g.level)
			case g.level < fill:
				left -= load * g.level
			default:
				weight, lowest = weight+load, lower(lowest, g.level)
			}
		}
		if weight == 0 {
			fill = inf
		} else if left > fill*weight {
			fill = lower(left/weight, unlimited)
		}
		if fill <= lowest {
			n.fill, n.old = fill, old
			return left
		}
	}
}

// lower is min without its care for NaN and the sign of zero, which costs several instructions.
func lower(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func (s *Solver) queue(n *node, level float64) {
	if level != n.due && level <= unlimited {
		s.levels.push(level, bound{node: n})
	}
	n.due = level
}

// reach acts on a node whose turn has come, unless its level has risen meanwhile.
func (s *Solver) reach(n *node, water float64) {
	n.due = math.NaN()
	if n.risen {
		s.assess(n, water)
	}

	level := max(water, min(n.fill, n.old))
	switch {
	case s.levels.holdsBelow(level) || level > unlimited:
		s.queue(n, level)
	case n.fill > n.old*(1+sameLevel): // it is no longer full at its old level
		for _, c := range n.groups {
			if c.group.full == n.resource {
				s.free(c.group)
			}
		}
		s.look(n)
	default: // it is full, and stops the groups that were freed, those that it held, and those that were higher
		for _, c := range n.groups {
			if g := c.group; g.visit == s.visit || g.full == n.resource || g.level > n.fill*(1+sameLevel) {
				s.fix(g, n.fill, n.resource)
			}
		}
	}
}
