package check

import (
	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

func statement(op ir.Op, at source.Span, args ...*ir.Node) *ir.Node {
	return &ir.Node{Op: op, Span: at, Args: args}
}

func (c *checker) atTop() bool { return c.scope.outer == nil }

func (c *checker) declarations(block *syntax.Node) *ir.Node {
	out := lowerBlock(block, c.declaration)
	c.unordered = append(c.unordered, out)
	return out
}

func (c *checker) declaration(n *syntax.Node) *ir.Node {
	switch n.Kind {
	case syntax.Param, syntax.Let, syntax.Func:
		return c.definition(n)
	case syntax.If:
		return c.branch(n, c.declarations)
	case syntax.For:
		return declaring(c.loop(n, c.declarations))
	case syntax.Import:
		return c.withSubject(find(c.Vocabulary.Kinds, "import"), n.Args[0], n)
	case syntax.Go:
		if !c.atTop() {
			c.errorf(n.Span, "Go code cannot stand inside if, for or a body").Mendf("move it to the top level; a param can choose its file, or one of its functions")
		}
	case syntax.Expect:
		return c.expect(n.Args[0])
	case syntax.Activity:
		return c.activity(n)
	case syntax.Declare:
		return c.declare(n)
	case syntax.Pair:
		c.errorf(n.Span, "an assignment cannot stand among declarations").
			Mendf("write let %s = ... for a constant, or put the key inside the { } of a declaration", n.Args[0].Text)
	}
	return nil
}

func (c *checker) definition(n *syntax.Node) *ir.Node {
	if !c.atTop() {
		if n.Kind == syntax.Let {
			return c.let(n)
		}
		c.errorf(n.Span, "a param or func cannot stand inside if, for or a body").Mendf("move it to the top level")
		c.forgive(n.Args[0])
		return nil
	}
	s := c.globals[n.Args[0].Text]
	if s.syntax != n || s.role != constant {
		return nil
	}
	c.checkConstant(s)
	return s.definition
}

func (c *checker) expect(condition *syntax.Node) *ir.Node {
	closure := c.closure("expect", condition.Span, unknown(), func() *ir.Node {
		return statement(ir.Return, condition.Span, c.noteOperands(c.condition(condition)))
	})
	c.confine(closure.Func, vocab.NeedsProcess, "in an expect")
	return statement(ir.Expect, condition.Span, closure)
}

// noteOperands marks the values that a reader needs in order to see why a condition is false.
func (c *checker) noteOperands(n *ir.Node) *ir.Node {
	switch {
	case n.Op == ir.And || n.Op == ir.Or || n.Op == ir.Not:
		for _, arg := range n.Args {
			c.noteOperands(arg)
		}
	case n.Op >= ir.Equal && n.Op <= ir.GreaterOrEqual || n.Op == ir.Invoke || n.Op == ir.Call:
		for i, arg := range n.Args {
			if arg != nil && arg.Op != ir.Nil && (arg.Op != ir.Const || c.folded[arg]) {
				n.Args[i] = statement(ir.Note, arg.Span, arg)
				c.notes = append(c.notes, n.Args[i])
			}
		}
	}
	return n
}

// A head is the name that a declaration gives to one object.
type head struct {
	span source.Span
	t    *infer.Type // nil if there is no name
	// bind makes the node that creates the object, and gives that its name.
	bind func(made *ir.Node) *ir.Node
}

// each lowers the head of a declaration: it has one object made for each index.
func (c *checker) each(n *syntax.Node, create func(head) *ir.Node) *ir.Node {
	if n == nil {
		return create(head{bind: func(made *ir.Node) *ir.Node { return made }})
	}
	name := headName(n)
	if name == nil {
		if n.Kind != syntax.Bad {
			c.errorf(n.Span, "this is not a name to declare").Mendf("write a name such as a, a[1..n] or a[i in 1..n], without quotes, dots or dashes")
		}
		return nil
	}
	s := c.declared()[name.Text]
	if !s.namesObjects() || (s.t.Kind() == ir.Family) != (name != n) {
		return nil // reported as declared twice
	}
	var index *ir.Node
	h := head{n.Span, s.t, func(made *ir.Node) *ir.Node {
		named := made
		if made.Op == ir.Connect {
			named = made.Args[0]
		}
		named.Text, named.Span, named.Args[0] = name.Text, n.Span, index
		bind := &ir.Node{Op: ir.Bind, Span: n.Span, Text: name.Text, Var: s.variable, Args: []*ir.Node{index, made, nil}}
		if s.role == member {
			bind.Args[2] = c.loadSelf(s.container, n.Span)
		}
		return bind
	}}
	if name == n {
		return create(h)
	}
	indices := c.indices(n.Args[len(n.Args)-1], s.t.Key())
	c.open()
	defer c.close()
	variable := &syntax.Node{Span: n.Span, Text: "_"}
	if n.Kind == syntax.Each {
		variable = n.Args[1]
	}
	index, h.t = c.define(variable, s.t.Key()).Node, s.t.Elem()
	return declaring(statement(ir.For, n.Span, indices, create(h), index, nil))
}

func declaring(loop *ir.Node) *ir.Node {
	loop.Num = 1
	return loop
}

// indices returns a collection of the indices that stand between a head's brackets: one, or many.
func (c *checker) indices(n *syntax.Node, key *infer.Type) *ir.Node {
	v := c.value(n)
	all := statement(ir.Same, v.Span, v.Node)
	c.when(v.t, plainNumber(), func() {
		one := v
		kind := v.t.Kind()
		if kind == ir.List || kind == ir.Family {
			one.t = v.t.Elem()
			c.typedAs(v.t, all)
		} else {
			all.Op = ir.MakeList
			c.typedAs(infer.Of(ir.List, nil, v.t), all)
		}

		c.need(one, key, "the index")
		c.afterwards = append(c.afterwards, func() {
			if key.Kind() == ir.Number {
				c.need(one, plainNumber(), "an index")
			}
			c.checkKeyType(key, n.Span)
		})
	})
	return all
}

func (c *checker) activity(n *syntax.Node) *ir.Node {
	return c.each(n.Args[0], func(h head) *ir.Node {
		mailbox := unknown()
		if h.t != nil && h.t.Kind() == ir.Process {
			mailbox = h.t.Elem()
		}
		op := ir.Activity
		if n.Text == "service" {
			op = ir.Service
		}
		made := c.make(op, n.Span, infer.Of(ir.Process, nil, mailbox), nil, c.host(n.Args[1]), c.process(n.Args[2], n.Span, mailbox))
		made.Text = n.Text
		return h.bind(made.Node)
	})
}

func (c *checker) host(n *syntax.Node) *ir.Node {
	if n == nil {
		return nil
	}
	return c.pass(c.value(n), &vocab.Param{Name: "the place after on", Type: c.Vocabulary.Runs}, &instantiation{})
}

func (c *checker) process(body *syntax.Node, at source.Span, mailbox *infer.Type) *ir.Node {
	return c.closure("a process", at, mailbox, func() *ir.Node { return c.statements(body) })
}
