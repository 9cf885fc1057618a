package check

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

// maxInstances bounds how often the funcs of a script are checked for new types.
const maxInstances = 20_000

// An instance is a func checked for one set of argument types.
type instance struct {
	*code
	params []*infer.Type
}

// callFunc checks a call. For a pattern, the object to fill goes before the arguments that are written.
func (c *checker) callFunc(s *symbol, n *syntax.Node, hidden ...value) value {
	params := s.syntax.Args[2+len(hidden):]
	args := make([]value, len(params))
	given := c.arguments(n.Args[1:])
	for position, arg := range given {
		i := position
		if arg.name != nil {
			i = slices.IndexFunc(params, func(p *syntax.Node) bool { return p.Text == arg.name.Text })
		}
		if arg.fn != nil {
			c.errorf(arg.Span, "a func cannot be passed to a func").Mendf("pass a value that says which one to call")
			return c.invalid(n.Span)
		}
		if i >= 0 && i < len(args) {
			args[i] = arg.value
		}
	}
	if len(given) != len(params) || slices.ContainsFunc(args, func(v value) bool { return v.Node == nil }) {
		c.errorf(n.Span, "these arguments do not match the parameters of %s", n.Args[0].Text).
			Relate(s.syntax.Span, "declared here").Mendf("give one value for each of its parameters")
		return c.invalid(n.Span)
	}
	args = append(hidden, args...)
	made := c.instantiate(s, n.Span, args)
	if made == nil {
		return c.invalid(n.Span)
	}
	out := c.make(ir.Call, n.Span, made.result)
	out.Func = made.Func
	for _, arg := range args {
		out.Args = append(out.Args, arg.Node)
	}
	return out
}

// instantiate returns the instance of a func for some arguments, or nil past the limit.
func (c *checker) instantiate(s *symbol, at source.Span, args []value) *instance {
	s.used = true
	key := fmt.Sprintf("%p", c.fn.mailbox.Root())
	for _, arg := range args {
		if arg.t.Settled() {
			key += " " + arg.t.String()
		} else {
			key += fmt.Sprintf(" %p", arg.t.Root())
		}
	}

	// A recursive call keeps the types of the call that it is part of.
	known := cmp.Or(s.unfinished, s.instances[key])
	if known != nil {
		for i, arg := range args {
			c.need(arg, known.params[i], "as in the first call, "+s.syntax.Args[2+i].Text)
		}
		c.need(value{&ir.Node{Span: at}, c.fn.mailbox}, known.mailbox, "as in the first call, what the process receives")
		return known
	}

	c.instances++
	if c.instances > maxInstances {
		c.errorf(s.span, "funcs are called with more than %d sets of types", maxInstances).Mendf("call them from fewer places, or in loops")
		return nil
	}

	made := c.checkBody(s, at, args)
	if made.result.Settled() {
		s.instances[key] = made
	}
	return made
}

func (c *checker) checkBody(s *symbol, at source.Span, args []value) *instance {
	here, body := c.place, s.syntax.Args[1]
	c.place = c.enter(&ir.Func{Name: s.syntax.Args[0].Text, Span: s.span}, c.fn.mailbox)
	made := &instance{code: c.fn}
	if len(args) > 0 {
		made.calledAt = at
	}
	for i, arg := range args {
		made.params = append(made.params, arg.t)
		made.Params = append(made.Params, c.define(s.syntax.Args[2+i], arg.t).Var)
	}
	if s.role == function && returnsValue(body) {
		made.result = unknown()
		if !endsInReturn(body) {
			c.errorf(s.span, "%s can end without returning a value", made.Name).Mendf("add a return at its end")
		}
	}
	s.unfinished = made
	if s.role == function {
		made.Body = c.statements(body)
	} else {
		entered := c.descend(body)
		if entered {
			made.Body = c.members(s.kind, body, s.span)
			c.depth--
		}
	}
	s.unfinished, c.place = nil, here
	return made
}

func returnsValue(body *syntax.Node) (found bool) {
	body.Walk(func(n *syntax.Node) bool {
		found = found || n.Kind == syntax.Return && n.Args[0] != nil
		return n.Kind != syntax.Spawn && n.Kind != syntax.Every
	})
	return found
}

func endsInReturn(block *syntax.Node) bool {
	if block == nil || len(block.Args) == 0 {
		return false
	}

	last := block.Args[len(block.Args)-1]
	switch last.Kind {
	case syntax.Return, syntax.Every, syntax.Bad:
		return true
	case syntax.If:
		return endsInReturn(last.Args[1]) && endsInReturn(last.Args[2])
	case syntax.While:
		breaks := false
		last.Args[1].Walk(func(n *syntax.Node) bool {
			breaks = breaks || n.Kind == syntax.Jump && n.Text == "break"
			return n.Kind != syntax.For && n.Kind != syntax.While
		})
		return last.Args[0].Kind == syntax.Literal && last.Args[0].Text == "true" && !breaks
	}
	return false
}

func (s *symbol) isUnusedFunc() bool { return (s.role == function || s.role == pattern) && !s.used }

// checkUnusedFuncs finds what is wrong in a func whatever it would be called with.
func (c *checker) checkUnusedFuncs() {
	recorders := len(c.metrics.recorders)
	for _, name := range slices.Sorted(maps.Keys(c.globals)) {
		s := c.globals[name]
		if !s.isUnusedFunc() {
			continue
		}
		args := make([]value, len(s.syntax.Args)-2)
		for i := range args {
			args[i] = c.invalid(s.span)
		}
		if s.role == pattern {
			args[0].t = c.objectType(s.kind.Result)
		}
		c.fn.mailbox = infer.New(infer.Invalid)
		c.checkBody(s, source.Span{}, args)
	}
	c.resolve()
	c.metrics.recorders = c.metrics.recorders[:recorders]
}
