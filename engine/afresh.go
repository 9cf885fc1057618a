package engine

import "math"

// Where a change moves a good part of all levels, finding out which costs more than filling every node afresh.
// Each node then keeps a running account of what is left of it and for whom, which says when its turn comes.
const (
	// wideGroups is the least number of groups with which that is done.
	wideGroups = 2048
	// It is done while solves move one in movedPart of them, and when one in dirtyPart has changed.
	movedPart = 8
	dirtyPart = 16
	// movedSolves is about how many solves the moving mean remembers.
	movedSolves = 8
)

// solveFirst is for the first round of an instant, which does most of the work. It keeps a moving mean of the groups that such rounds move.
func (s *Solver) solveFirst() (found bool) {
	if !s.wide() {
		return s.solve()
	}
	if s.moved*movedPart > float64(s.linked) {
		found = s.fillAfresh()
	} else {
		found = s.solve()
	}
	s.moved += (float64(len(s.groups)) - s.moved) / movedSolves
	return found
}

func (s *Solver) wide() bool { return s.linked >= s.wideAt && s.rule == MaxMin }

// fillAfresh is fillMaxMin with no use of the old levels. It lists the groups that have changed, and the nodes that may be slack.
func (s *Solver) fillAfresh() bool {
	s.beginVisit(s.fixUnlinked, func(*node) {})
	for _, n := range s.active {
		for n.packed() && n.resting.count > 0 {
			n.resting.highest().rouse()
		}
		n.left, n.highest = n.resource.capacity, 0
		n.setWeight(n.resource.demand.value())
		s.levels.push(n.resource.share(), bound{node: n})
	}

	for len(s.levels) > 0 {
		water, b := s.levels.pop()
		n := b.node
		if n.weight < n.coarseBelow {
			s.recount(n)
		}
		switch {
		case n.weight == 0:
			s.listIfSlack(n)
		case s.levels.holdsBelow(n.left / n.weight):
			s.levels.push(n.left/n.weight, b)
		default:
			s.fillNode(n, water)
		}
	}
	return len(s.groups)+len(s.nodes) > 0
}

// fixUnlinked sees to a group that no node will reach.
func (s *Solver) fixUnlinked(g *group) {
	if len(g.terms) == 0 && g.visit != s.visit {
		s.fixAfresh(g, g.cap, nil)
	}
}

func (s *Solver) listIfSlack(n *node) {
	if n.highest < n.resource.share()/2 {
		s.reachNode(n)
	}
}

// setWeight notes too where so much will have been taken off that rounding may show in the rest.
func (n *node) setWeight(weight float64) { n.weight, n.coarseBelow = weight, weight/1024 }

// recount makes a node's account exact, and returns the least cap of the groups that are not yet fixed.
func (s *Solver) recount(n *node) (leastCap float64) {
	left, weight := n.resource.capacity, 0.0
	leastCap = unlimited
	for _, c := range n.groups {
		g := c.group
		load := c.cost * g.weight.value()
		if g.visit == s.visit {
			left -= load * g.next
		} else {
			weight, leastCap = weight+load, lower(leastCap, g.cap)
		}
	}
	n.left = left
	n.setWeight(weight)
	return leastCap
}

// fillNode fixes a node's groups, unless some meet their caps first. Those leave more for the rest, which take another turn.
func (s *Solver) fillNode(n *node, water float64) {
	leastCap := s.recount(n)
	fill := lower(max(water, n.left/n.weight), unlimited)
	for _, c := range n.groups {
		switch g := c.group; {
		case g.visit == s.visit:
		case leastCap >= fill:
			s.fixAfresh(g, fill, n.resource)
		case g.cap < fill:
			s.fixAfresh(g, g.cap, nil)
		}
	}
	if leastCap < fill {
		s.levels.push(fill, bound{node: n})
	}
}

func (s *Solver) fixAfresh(g *group, level float64, full *Resource) {
	if math.Abs(level-g.level) <= sameLevel*level {
		level = g.level
	}
	g.visit, g.next, g.full = s.visit, level, full
	if g.dirty || level != g.level {
		s.groups = append(s.groups, g)
	}
	weight := g.weight.value()
	for _, t := range g.terms {
		n, load := t.node, t.cost*weight
		n.left -= load * level
		n.weight -= load
		n.highest = level
	}
}
