package engine

// fillEqual gives each group the least share among its resources.
func (s *Solver) fillEqual() {
	for _, g := range s.groups {
		g.next, g.full = g.cap, nil
		for _, t := range g.terms {
			if share := t.node.resource.share(); share < g.next {
				g.next, g.full = share, t.node.resource
			}
		}
	}
}

// fillMaxMin raises all levels together, and fixes each group as it meets its
// cap or fills a resource. The level at which a resource fills only rises as
// other groups are fixed, so the heap is corrected when an entry comes up.
func (s *Solver) fillMaxMin() {
	s.levels = s.levels[:0]
	for _, n := range s.nodes {
		n.left, n.weight = n.resource.capacity, n.resource.demand.value()
		s.levels.push(bound{level: n.left / n.weight, node: n})
	}
	for _, g := range s.groups {
		g.fixed = false
		if g.cap < unlimited {
			s.levels.push(bound{level: g.cap, group: g})
		}
	}
	for open := len(s.groups); open > 0; {
		b := s.levels.pop()
		if b.group != nil {
			open -= b.group.fix(b.level, nil)
			continue
		}
		n := b.node
		level := n.left / n.weight
		// Subtraction says little about a weight that is nearly used up.
		if n.weight < n.resource.demand.value()*1e-4 || !s.levels.holdsBelow(level) {
			if !n.recount() {
				continue
			}
			level = max(b.level, n.left/n.weight)
		}
		if s.levels.holdsBelow(level) {
			s.levels.push(bound{level: level, node: n})
			continue
		}
		for _, c := range n.groups {
			open -= c.group.fix(level, n.resource)
		}
	}
}

// fix settles g at a level, and returns 1 if it was still open.
func (g *group) fix(level float64, full *Resource) int {
	if g.fixed {
		return 0
	}
	g.fixed, g.next, g.full = true, level, full
	weight := g.weight.value()
	for _, t := range g.terms {
		t.node.left -= t.cost * weight * level
		t.node.weight -= t.cost * weight
	}
	return 1
}

// recount sums the weight of n's open groups afresh, and reports whether it has any.
func (n *node) recount() bool {
	n.weight = 0
	for _, c := range n.groups {
		if !c.group.fixed {
			n.weight += c.cost * c.group.weight.value()
		}
	}
	return n.weight > 0
}

// A bound is a level at which a resource fills or a group meets its cap.
type bound struct {
	level float64
	node  *node
	group *group
}

// levelHeap does without container/heap, whose interface would allocate for each entry.
type levelHeap []bound

func (h levelHeap) holdsBelow(level float64) bool { return len(h) > 0 && h[0].level < level }

func (h *levelHeap) push(b bound) {
	heap := append(*h, b)
	i := len(heap) - 1
	for ; i > 0 && b.level < heap[(i-1)/2].level; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = b
	*h = heap
}

func (h *levelHeap) pop() bound {
	heap := *h
	top, last := heap[0], len(heap)-1
	moved, i := heap[last], 0
	for child := 1; child < last; child = 2*i + 1 {
		if child+1 < last && heap[child+1].level < heap[child].level {
			child++
		}
		if moved.level <= heap[child].level {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = moved
	*h = heap[:last]
	return top
}
