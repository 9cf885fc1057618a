package engine

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// Proportional fairness is solved through its dual. Each resource has a price,
// a group's level is one over the price of its path (or its cap, if lower), and
// the prices are right when every priced resource is exactly full.
const (
	priceTolerance = 1e-11 // of a resource's capacity
	priceRounds    = 500
)

// fillProportional adjusts one price at a time, starting from the last answer.
// That crawls where two resources carry nearly the same flows, so once it has
// cost as much as a Newton step on all prices would, it takes one.
func (s *Solver) fillProportional() {
	terms := 1
	for _, g := range s.groups {
		terms += len(g.terms)
		g.standing = freed
		for _, t := range g.terms {
			if t.node.resource.capacity == 0 {
				g.standing = fixed // at zero
			}
		}
	}
	rows := float64(len(s.nodes))
	sweeps := int(min(8+rows*rows*rows/float64(100*terms), 1e4))
	for round := 0; round < priceRounds && !s.sweepPrices(sweeps); round++ {
		s.newtonStep()
	}
	for _, g := range s.groups {
		g.next, g.full = g.levelAt(g.pathPrice(nil)), nil
		for dearest, i := -1.0, 0; i < len(g.terms) && g.next < g.cap; i++ {
			if t := g.terms[i]; t.node.resource.capacity == 0 || t.cost*t.node.price > dearest && g.standing != fixed {
				dearest, g.full = t.cost*t.node.price, t.node.resource
			}
		}
	}
	// What error is left must not overfill anything.
	for _, n := range s.nodes {
		load := 0.0
		for _, c := range n.groups {
			load += c.cost * c.group.weight.value() * c.group.next
		}
		if load > n.resource.capacity {
			for _, c := range n.groups {
				c.group.next *= n.resource.capacity / load
			}
		}
	}
}

// pathPrice sums the prices that g pays, leaving out one node.
func (g *group) pathPrice(except *node) float64 {
	price := 0.0
	for _, t := range g.terms {
		if t.node != except {
			price += t.cost * t.node.price
		}
	}
	return price
}

func (g *group) levelAt(price float64) float64 {
	if g.standing == fixed {
		return 0
	}
	return min(g.cap, 1/price)
}

// sweepPrices reports whether the prices came right within so many sweeps.
func (s *Solver) sweepPrices(sweeps int) bool {
	for range sweeps {
		right := true
		for _, n := range s.nodes {
			right = n.reprice() && right
		}
		if right {
			return true
		}
	}
	return false
}

// excess returns the load beyond n's capacity at a price, and how fast that falls as the price rises.
// Each group's next holds the price of the rest of its path.
func (n *node) excess(price float64) (excess, slope float64) {
	excess = -n.resource.capacity
	for _, c := range n.groups {
		g := c.group
		level := g.levelAt(g.next + c.cost*price)
		load := c.cost * g.weight.value() * level
		excess += load
		if level < g.cap {
			slope += load * c.cost * level
		}
	}
	return excess, slope
}

// reprice sets the price that just fills n, and reports whether it had it already.
func (n *node) reprice() bool {
	weight := 0.0
	for _, c := range n.groups {
		c.group.next = c.group.pathPrice(n)
		weight += c.group.weight.value()
	}
	tolerance := priceTolerance * n.resource.capacity
	free, _ := n.excess(0)
	if free <= 0 || n.price == 0 && free <= tolerance {
		was := n.price
		n.price = 0
		return was == 0
	}

	low, high := 0.0, weight/n.resource.capacity
	if n.price == 0 || n.price > high {
		n.price = high
	} else {
		excess, _ := n.excess(n.price)
		if math.Abs(excess) <= tolerance {
			return true
		}
	}
	for range 200 {
		excess, slope := n.excess(n.price)
		if math.Abs(excess) <= tolerance/100 {
			break
		}
		if excess > 0 {
			low = n.price
		} else {
			high = n.price
		}

		n.price += excess / slope
		if !(n.price > low && n.price < high) {
			n.price = (low + high) / 2
		}
	}
	return false
}

// newtonStep moves all positive prices at once, as far as the dual improves and none turns negative.
func (s *Solver) newtonStep() {
	var priced []*node
	for _, n := range s.nodes {
		n.row = -1
		if n.price > 0 {
			n.row = len(priced)
			priced = append(priced, n)
		}
	}
	if len(priced) == 0 {
		return
	}
	// Unknowns are relative changes of price, which keeps the matrix well scaled.
	hessian := mat.NewSymDense(len(priced), nil)
	gradient := mat.NewVecDense(len(priced), nil)
	for i, n := range priced {
		gradient.SetVec(i, -n.resource.capacity*n.price)
		hessian.SetSym(i, i, 1e-13*n.resource.capacity*n.price)
		for _, c := range n.groups {
			g := c.group
			level := g.levelAt(g.pathPrice(nil))
			paid := c.cost * n.price * g.weight.value() * level
			gradient.SetVec(i, gradient.AtVec(i)+paid)
			for _, t := range g.terms {
				if j := t.node.row; j >= i && level < g.cap {
					hessian.SetSym(i, j, hessian.At(i, j)+paid*level*t.cost*t.node.price)
				}
			}
		}
	}
	var factors mat.Cholesky
	var change mat.VecDense
	if factors.Factorize(hessian) {
		// A poor condition number is no reason to stop: the search below only goes downhill.
		_ = factors.SolveVecTo(&change, gradient)
		searchAlong(priced, change.RawVector().Data)
	}
}

// searchAlong bisects for the best step in a direction of relative price changes.
func searchAlong(priced []*node, change []float64) {
	start := make([]float64, len(priced))
	low, high := 0.0, 1.0
	for i, n := range priced {
		start[i] = n.price
		if change[i] < 0 {
			high = min(high, -1/change[i])
		}
	}
	improvesAt := func(step float64) bool {
		for i, n := range priced {
			n.price = start[i] * max(0, 1+step*change[i])
		}
		slope := 0.0
		for i, n := range priced {
			for _, c := range n.groups {
				c.group.next = c.group.pathPrice(n)
			}
			excess, _ := n.excess(n.price)
			slope += excess * start[i] * change[i]
		}
		return slope >= 0
	}
	if improvesAt(high) {
		return
	}
	for range 40 {
		if middle := (low + high) / 2; improvesAt(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	improvesAt(low)
}
