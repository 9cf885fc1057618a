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

// ChoiceIn returns the name that an expression always has, or "" if a param, a call or a draw decides it.
func (u *Usage) ChoiceIn(n *ir.Node) string {
	switch {
	case n == nil:
	case n.Op == ir.Const:
		return n.Text
	case n.Op == ir.Same:
		return u.ChoiceIn(n.Args[0])
	case n.Op == ir.Load && !slices.Contains(u.program.Params, n.Var):
		return u.ChoiceIn(u.definitions[n.Var])
	}
	return ""
}

// FixedChoice is ChoiceIn for a key that no process assigns.
func (u *Usage) FixedChoice(declaration Use, key string) string {
	if u.assigned[declaration.Entry.Name+"."+key] {
		return ""
	}
	return u.ChoiceIn(declaration.Value(key))
}

// Gives reports whether the script itself gives any of some keys.
func (use Use) Gives(keys ...string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return use.Given(key) != nil })
}

// Subject returns the expression that follows the word of a declaration such as network.
func (use Use) Subject() *ir.Node { return use.Args[1] }
