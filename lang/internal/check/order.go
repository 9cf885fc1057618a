package check

import (
	"slices"

	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A step is a declaration with the names that it gives and those that it needs first.
type step struct {
	node    *ir.Node
	defines map[*ir.Var]bool
	reads   []*ir.Node
	late    bool // it looks objects up by name, or needs something that does
	adds    bool // it declares hosts
	state   visitState
}

type visitState uint8

const (
	unvisited visitState = iota
	visiting
	visited
)

type ordering struct {
	*checker
	definers map[*ir.Var][]*step
	done     map[*ir.Var]bool // all of its definers are placed
	lateVars map[*ir.Var]bool
	sorted   []*step
}

// order sorts a block of declarations so that each follows what it uses, and
// otherwise keeps its place. Those that look objects up by name follow all the
// others, and among them those that declare hosts go first.
func (c *checker) order(block *ir.Node) {
	o := &ordering{checker: c, definers: map[*ir.Var][]*step{}, lateVars: map[*ir.Var]bool{}}
	steps := make([]*step, len(block.Args))
	for i, n := range block.Args {
		steps[i] = survey(n)
		for v := range steps[i].defines {
			o.definers[v] = append(o.definers[v], steps[i])
		}
	}
	o.placeAll(steps) // finds out which are late
	slices.SortStableFunc(steps, func(a, b *step) int { return a.round() - b.round() })
	o.placeAll(steps)
	for i, s := range o.sorted {
		block.Args[i] = s.node
	}
}

func (s *step) round() int {
	switch {
	case !s.late:
		return 0
	case s.adds:
		return 1
	}
	return 2
}

func survey(declaration *ir.Node) *step {
	s := &step{node: declaration, defines: map[*ir.Var]bool{}}
	seen := map[*ir.Func]bool{}
	var visit func(n *ir.Node, called bool)
	visit = func(n *ir.Node, called bool) {
		switch {
		case n.Op == ir.Load && n.Var.Global, !called && (n.Op == ir.Load || n.Op == ir.Member && n.Var != nil):
			s.reads = append(s.reads, n)
		case !called && n.Op == ir.Bind:
			s.defines[n.Var] = true
		case !called && n.Op == ir.Assign:
			s.defines[n.Args[0].Var] = true
		}
		effects, _ := ownEffects(n)
		s.late, s.adds = s.late || effects&vocab.ReadsNames != 0, s.adds || effects&vocab.AddsNames != 0
		callee := runsNow(n)
		if callee != nil && !seen[callee] {
			seen[callee] = true
			walk(callee.Body, func(n *ir.Node) { visit(n, true) })
		}
	}
	walk(declaration, func(n *ir.Node) { visit(n, false) })
	return s
}

func (o *ordering) placeAll(steps []*step) {
	o.sorted, o.done = nil, map[*ir.Var]bool{}
	for _, s := range steps {
		s.state = unvisited
	}
	for _, s := range steps {
		o.place(s)
	}
}

func (o *ordering) place(s *step) {
	if s.state != unvisited {
		return
	}
	s.state = visiting
	for _, read := range s.reads {
		if v := read.Var; !s.defines[v] {
			o.placeDefiners(read)
			s.late = s.late || o.lateVars[v]
		}
	}
	s.state = visited
	o.sorted = append(o.sorted, s)
}

func (o *ordering) placeDefiners(read *ir.Node) {
	v := read.Var
	if o.done[v] {
		return
	}
	for _, definer := range o.definers[v] {
		if definer.state == visiting {
			o.errorf(read.Span, "%s is needed here, but its own declaration needs this one first", v.Name).
				Relate(v.Span, v.Name+" is declared here").Mendf("take what both need out into a let, or split the if or for that holds them")
		}
		o.place(definer)
		o.lateVars[v] = o.lateVars[v] || definer.late
	}
	o.done[v] = true
}
