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
// otherwise keeps its place. At the top level, those that look objects up by
// name follow all the others.
func (c *checker) order(block *ir.Node, top bool) {
	if block == nil || block.Op != ir.Block {
		return
	}
	o := &ordering{checker: c, definers: map[*ir.Var][]*step{}, done: map[*ir.Var]bool{}, lateVars: map[*ir.Var]bool{}}
	steps := make([]*step, len(block.Args))
	for i, n := range block.Args {
		if n.Op == ir.If || n.Op == ir.For {
			c.order(n.Args[1], false)
			c.order(n.Args[2], false)
		}
		steps[i] = survey(n)
		for v := range steps[i].defines {
			o.definers[v] = append(o.definers[v], steps[i])
		}
	}
	for _, s := range steps {
		o.place(s)
	}
	if top {
		slices.SortStableFunc(o.sorted, func(a, b *step) int { return lateness(a) - lateness(b) })
	}
	for i, s := range o.sorted {
		block.Args[i] = s.node
	}
}

func lateness(s *step) int {
	if s.late {
		return 1
	}
	return 0
}

func survey(declaration *ir.Node) *step {
	s := &step{node: declaration, defines: map[*ir.Var]bool{}}
	seen := map[*ir.Func]bool{}
	var visit func(n *ir.Node)
	visit = func(n *ir.Node) {
		switch effects, _ := ownEffects(n); {
		case n.Op == ir.Bind:
			s.defines[n.Var] = true
		case n.Op == ir.Assign && n.Args[0].Op == ir.Load:
			s.defines[n.Args[0].Var] = true
		case n.Op == ir.Load:
			s.reads = append(s.reads, n)
		case effects&vocab.ReadsNames != 0:
			s.late = true
		}
		if callee := runsNow(n); callee != nil && !seen[callee] {
			seen[callee] = true
			walk(callee.Body, visit)
		}
	}
	walk(declaration, visit)
	return s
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
