package resources

// A ranking has the holdings of a resource in the order that they are preempted: the lowest priority first, and of equals the latest.
// It is a treap whose nodes sum their units, so that a request learns in logarithmic time whether preempting can serve it.
type ranking struct{ root *holding }

// A rank is a holding's node. The holding must not change while it is in a ranking.
type rank struct {
	before, after *holding
	sum           int // of its units, and those of all the nodes under it
}

func (h *holding) precedes(other *holding) bool {
	return h.priority < other.priority || h.priority == other.priority && h.arrival > other.arrival
}

// height scatters the arrivals, as SplitMix64 does, which keeps the tree shallow.
func (h *holding) height() uint64 {
	x := h.arrival * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func sumOf(tree *holding) int {
	if tree == nil {
		return 0
	}
	return tree.sum
}

func (h *holding) summed() *holding {
	h.sum = sumOf(h.before) + h.units + sumOf(h.after)
	return h
}

// split parts a tree around a holding, which it leaves out.
func split(tree, at *holding) (before, after *holding) {
	switch {
	case tree == nil:
		return nil, nil
	case tree == at:
		return tree.before, tree.after
	case tree.precedes(at):
		tree.after, after = split(tree.after, at)
		return tree.summed(), after
	}
	before, tree.before = split(tree.before, at)
	return before, tree.summed()
}

func join(before, after *holding) *holding {
	switch {
	case before == nil:
		return after
	case after == nil:
		return before
	case before.height() > after.height():
		before.after = join(before.after, after)
		return before.summed()
	}
	after.before = join(before, after.before)
	return after.summed()
}

func (r *ranking) add(h *holding) {
	before, after := split(r.root, h)
	h.rank = rank{sum: h.units}
	r.root = join(join(before, h), after)
}

func (r *ranking) remove(h *holding) { r.root = join(split(r.root, h)) }

func (r *ranking) first() *holding {
	h := r.root
	for h.before != nil {
		h = h.before
	}
	return h
}

// unitsBelow counts those that are held at less than a priority.
func (r *ranking) unitsBelow(priority float64) (units int) {
	for h := r.root; h != nil; {
		if h.priority >= priority {
			h = h.before
			continue
		}
		units += sumOf(h.before) + h.units
		h = h.after
	}
	return units
}
