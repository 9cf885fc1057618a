package usage

import (
	"slices"

	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Use is a declaration, or a call of a verb.
type Use struct{ *ir.Node }

// Value returns the expression of a key or an argument, which may be its default, or else nil.
func (use Use) Value(name string) *ir.Node {
	args := use.Args
	if use.Op == ir.Declare {
		args = args[2:]
	}
	i := slices.IndexFunc(use.Entry.Params, func(p vocab.Param) bool { return p.Name == name })
	if i < 0 || i >= len(args) {
		return nil
	}
	return args[i]
}

// Given returns the expression that the script itself gives, or nil.
func (use Use) Given(name string) *ir.Node {
	value := use.Value(name)
	if value == nil || covers(value.Span, use.Span) { // a default has the span of the whole use
		return nil
	}
	return value
}

func covers(outer, inner source.Span) bool {
	return outer.File == inner.File && outer.Start <= inner.Start && inner.End <= outer.End
}

// NameIn returns the name that an expression such as a, a[i] or zone.a ends in, or "".
func NameIn(n *ir.Node) string {
	switch {
	case n == nil:
	case n.Op == ir.Load:
		return n.Var.Name
	case n.Op == ir.Member:
		return n.Text
	case n.Op == ir.Index || n.Op == ir.Same:
		return NameIn(n.Args[0])
	}
	return ""
}

// choice returns the name that an expression always has, or "" if a param, a call or a draw decides it.
func (u *Usage) choice(n *ir.Node) string {
	switch {
	case n == nil:
	case n.Op == ir.Const:
		return n.Text
	case n.Op == ir.Same:
		return u.choice(n.Args[0])
	case n.Op == ir.Load && !slices.Contains(u.program.Params, n.Var):
		return u.choice(u.definitions[n.Var])
	}
	return ""
}

// fixedChoice is choice for a key that no process assigns.
func (u *Usage) fixedChoice(declaration Use, key string) string {
	if u.assigned[declaration.Entry.Name+"."+key] {
		return ""
	}
	return u.choice(declaration.Value(key))
}
