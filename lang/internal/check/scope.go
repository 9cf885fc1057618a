package check

import (
	"go/token"
	"maps"
	"slices"

	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
)

type role uint8

const (
	local role = iota
	constant
	object
	member
	function
	pattern
	goFunction
)

// A symbol is what a script's own name stands for.
type symbol struct {
	role        role
	span        source.Span
	t           *infer.Type
	variable    *ir.Var
	owner       *code        // of a local
	syntax      *syntax.Node // of a constant or a func
	used        bool
	conditional bool         // an object declared under if or for
	container   *container   // of a member
	kind        *vocab.Entry // of a pattern, or a Go function's own

	checking   bool     // a constant whose value is being checked
	definition *ir.Node // the assignment that gives a constant its value
	instances  map[string]*instance
	unfinished *instance // the instance whose body is being checked
}

// A place is where the checker stands: in which code, and among which locals.
type place struct {
	fn        *code
	scope     *scope
	container *container
}

type scope struct {
	outer *scope
	names map[string]*symbol
}

// code is a function or closure being checked.
type code struct {
	*ir.Func
	mailbox  *infer.Type // what the process that runs it receives
	result   *infer.Type
	calledAt source.Span // for an instance of a func
	loops    int

	outer    *code // for a closure
	copies   map[*symbol]*ir.Var
	captured []*ir.Node
}

// enter returns the place at the start of a function that sees no locals.
func (c *checker) enter(f *ir.Func, mailbox *infer.Type) place {
	c.funcs = append(c.funcs, f)
	return place{fn: &code{Func: f, mailbox: mailbox, result: infer.New(ir.Void)}, scope: &scope{}}
}

// closure checks code that runs later, with copies of the locals that it uses.
func (c *checker) closure(name string, at source.Span, mailbox *infer.Type, body func() *ir.Node) *ir.Node {
	here := c.place
	c.place = c.enter(&ir.Func{Name: name, Span: at}, mailbox)
	inner := c.fn
	inner.outer, inner.calledAt, inner.copies, c.scope.outer = here.fn, here.fn.calledAt, map[*symbol]*ir.Var{}, here.scope
	inner.Body = body()
	c.place = here
	closure := c.make(ir.Closure, at, infer.Of(ir.Function, unknown(), unknown()), inner.captured...)
	closure.Func = inner.Func
	return closure.Node
}

func (c *checker) open() { c.scope = &scope{outer: c.scope} }

func (c *checker) close() { c.scope = c.scope.outer }

func (c *checker) newVar(name string, at source.Span, t *infer.Type) *ir.Var {
	v := &ir.Var{Name: name, Span: at}
	c.typed = append(c.typed, typedSlot{&v.Type, t})
	return v
}

// define makes a local, and returns a Load of it.
func (c *checker) define(name *syntax.Node, t *infer.Type) value {
	s := &symbol{span: name.Span, t: t, variable: c.newVar(name.Text, name.Span, t), owner: c.fn}
	if name.Span.File != nil && name.Span.Text() == name.Text { // else the checker has made it up
		c.mention(mention{span: name.Span, definition: name.Span, t: t})
	}
	if earlier := c.scope.names[name.Text]; earlier != nil {
		c.errorf(name.Span, "%s is already declared in this block", name.Text).Relate(earlier.span, "first declared here").
			Mendf("leave out let to assign to it, or choose another name")
	}
	if c.scope.names == nil {
		c.scope.names = map[string]*symbol{}
	}
	if name.Text != "_" {
		c.scope.names[name.Text] = s
	}
	return c.load(s.variable, name.Span, t)
}

func (c *checker) load(v *ir.Var, at source.Span, t *infer.Type) value {
	return c.typedAs(t, &ir.Node{Op: ir.Load, Span: at, Var: v})
}

func (c *checker) lookup(name string) *symbol {
	for s := c.scope; s != nil; s = s.outer {
		if found := s.names[name]; found != nil {
			return found
		}
	}
	global := c.globals[name]
	if global == nil && c.Open {
		c.missed[name] = true
	}
	return global
}

// reach returns the variable by which fn sees a local, copying it into each closure on the way.
func (c *checker) reach(s *symbol, fn *code) *ir.Var {
	if s.owner == fn {
		return s.variable
	}
	if fn.copies[s] == nil {
		fn.copies[s] = c.newVar(s.variable.Name, s.span, s.t)
		fn.Params = append(fn.Params, fn.copies[s])
		fn.captured = append(fn.captured, c.load(c.reach(s, fn.outer), s.span, s.t).Node)
	}
	return fn.copies[s]
}

func (c *checker) name(n *syntax.Node) value {
	s := c.lookup(n.Text)
	if s == nil {
		return c.predeclared(n)
	}
	c.mention(mention{span: n.Span, definition: s.span, t: s.t})
	switch {
	case s.role == local:
		return c.load(c.reach(s, c.fn), n.Span, s.t)
	case s.role == member:
		return c.typedAs(s.t, &ir.Node{Op: ir.Member, Span: n.Span, Text: n.Text, Var: s.variable, Args: []*ir.Node{c.loadSelf(s.container, n.Span)}})
	case s.role == pattern:
		c.errorf(n.Span, "%s is a pattern, not a value", n.Text).Mendf("declare something from it: %s x: %s(...)", s.kind.Name, n.Text)
		return c.invalid(n.Span)
	case s.role == goFunction:
		return c.typedAs(infer.New(ir.Choice), &ir.Node{Op: ir.Const, Span: n.Span, Text: n.Text})
	case s.role == function:
		c.errorf(n.Span, "%s is a func, not a value", n.Text).Mendf("call it: %s(...)", n.Text)
		return c.invalid(n.Span)
	case s.checking:
		c.errorf(n.Span, "%s is defined in terms of itself", n.Text).Relate(s.span, "its definition starts here").
			Mendf("give one of the names in the circle a value of its own")
		return c.invalid(n.Span)
	case s.role == constant:
		c.checkConstant(s)
	}
	s.used = true
	return c.load(s.variable, n.Span, s.t)
}

func (c *checker) predeclared(n *syntax.Node) value {
	if find(c.Vocabulary.Choices, n.Text) != nil {
		return c.typedAs(infer.New(ir.Choice), &ir.Node{Op: ir.Const, Span: n.Span, Text: n.Text})
	}

	verb := find(c.Vocabulary.Verbs, n.Text)
	switch {
	case verb == nil:
		c.undeclared(n)
	case verb.Form == vocab.Bare:
		return c.invoke([]*vocab.Entry{verb}, n.Span, nil)
	default:
		c.errorf(n.Span, "%s is a verb, not a value", n.Text).Mendf("call it, as in %s", verb.Usage())
	}
	return c.invalid(n.Span)
}

func (c *checker) undeclared(n *syntax.Node) {
	if c.broken[n.Text] || c.flooded() || c.GoFailed && token.IsExported(n.Text) {
		return
	}
	d := c.errorf(n.Span, "%s is not declared", n.Text).Mendf("declare it, or write \"%s\" if it is text", n.Text)
	names := slices.AppendSeq(entryNames(c.Vocabulary.Verbs, c.Vocabulary.Choices), maps.Keys(c.globals))
	for s := c.scope; s != nil; s = s.outer {
		names = slices.AppendSeq(names, maps.Keys(s.names))
	}
	if len(c.Go) > 0 {
		d.Mendf("declare it; a Go function needs a capital letter to be seen here")
	}
	d.Suggest(n.Text, names)
	_, isUnit := units.Lookup(n.Text)
	if isUnit {
		d.Mendf("declare it; as a unit it needs a number, as in 1%s, and no spaces around a /", n.Text)
	}
}

func find(entries []*vocab.Entry, name string) *vocab.Entry {
	for _, entry := range entries {
		if entry.Name == name {
			return entry
		}
	}
	return nil
}

func entryNames(tables ...[]*vocab.Entry) (names []string) {
	for _, entry := range slices.Concat(tables...) {
		names = append(names, entry.Name)
	}
	return names
}
