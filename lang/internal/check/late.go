package check

import (
	"slices"

	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
)

// lateInput checks what is entered while a run is paused, as the body of a
// process. The names that it declares are global, and hide earlier ones from then on.
func (c *checker) lateInput(block *syntax.Node) *ir.Func {
	here := c.place
	c.place = c.enter(&ir.Func{Name: "the prompt", Span: block.Span}, unknown())
	fn := c.fn.Func
	fn.Body = lowerBlock(block, func(n *syntax.Node) *ir.Node {
		switch {
		case n.Kind == syntax.Declaration:
			return c.lateDeclaration(n.Args[0])
		case n.Kind == syntax.Let:
			v := c.value(n.Args[1])
			s := &symbol{role: constant, syntax: n, t: v.t}
			delete(c.globals, n.Args[0].Text)
			c.addName(n.Args[0], s)
			s.definition = statement(ir.Assign, n.Span, c.load(s.variable, s.span, s.t).Node, v.Node)
			return s.definition
		case n.Kind == syntax.Return:
			c.errorf(n.Span, "there is nothing to return from").Mendf("write the value alone to see it")
			return nil
		case n.Kind == syntax.Bad || n.Kind >= syntax.Block || n != block.Args[len(block.Args)-1]:
			return c.statement(n)
		}
		v := c.expr(n)
		if v.t.Kind() == ir.Void || v.t.Kind() == infer.Invalid {
			return v.Node
		}
		return statement(ir.Return, n.Span, v.Node)
	})
	c.resolve()
	c.place = here
	return fn
}

func (c *checker) lateDeclaration(n *syntax.Node) *ir.Node {
	var tooLate *syntax.Node
	n.Walk(func(n *syntax.Node) bool {
		if slices.Contains([]syntax.Kind{syntax.Declare, syntax.Import, syntax.Param}, n.Kind) {
			tooLate = n
		}
		if (n.Kind == syntax.Func || n.Kind == syntax.Activity) && headName(n.Args[0]) != nil {
			delete(c.globals, headName(n.Args[0]).Text)
		}
		return true
	})
	if n.Kind == syntax.Go {
		c.errorf(n.Span, "once the run has begun, Go must be entered by itself").Mendf("give it a line of its own")
	}
	if tooLate != nil {
		c.errorf(tooLate.Span, "the run has begun, so its platform and its params are fixed").
			Mendf("go back to time 0 with :reset, and declare it then; activities, funcs, lets and Go can be added at any time")
		return nil
	}
	c.collect(&syntax.Node{Args: []*syntax.Node{n}}, false)
	return c.declaration(n)
}

func allowNil(t *ir.Type, seen map[*ir.Type]bool) {
	if t == nil || seen[t] {
		return
	}
	seen[t], t.Nilable = true, t.Kind != ir.Void
	allowNil(t.Key, seen)
	allowNil(t.Elem, seen)
	for _, field := range t.Fields {
		allowNil(field.Type, seen)
	}
}
