package vm

import (
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
)

func problem(format string, args ...any) *source.Diagnostic {
	return source.Errorf(source.Span{}, format, args...)
}

// Missing explains why the value of a node cannot be used.
func Missing(v value.Value, n *ir.Node) error {
	switch {
	case v.IsNil():
		return source.Errorf(n.Span, "this is nil").Mendf("give it a value, or test it with != nil first (recv, take and join_any give nil after a time-out or an interrupt)")
	case v.Given():
		return source.Errorf(n.Span, "this message carries no value").Mendf("give one as the third argument of send")
	}
	d := source.Errorf(n.Span, "%s has not been declared in this run", n.Span.Text()).
		Mendf("use it under the same condition as its declaration, and after it; or declare it in every branch")
	if n.Var != nil {
		return d.Relate(n.Var.Span, "this declaration has not been made")
	}
	return d
}

func (o origin) outOfBound(bound vocab.Bound, x float64) error {
	return source.Place(bound.Explain(o.name, x, o.node.Type.Dim), o.node.Span)
}

func badRange(n *ir.Node, first, last float64) error {
	at, x := n.Args[0].Span, first
	if whole(first) {
		at, x = n.Args[1].Span, last
	}
	return source.Errorf(at, "a range needs whole numbers below 2^53, but this is %s", units.Format(x, units.Dim{}, 17)).Mendf("round it with floor, ceil or round")
}

// BadIndex explains why an index does not fit a list.
func BadIndex(at source.Span, index float64, length int) error {
	if !vocab.Whole.Holds(index) && !whole(index) {
		return source.Place(vocab.Whole.Explain("the index", index, units.Dim{}), at)
	}
	if length == 0 {
		return source.Errorf(at, "index %.0f is out of range: the list is empty", index).Mendf("test its len first")
	}
	return source.Errorf(at, "index %.0f is out of range: the list has %d items", index, length).Mendf("they count from 0 to %d", length-1)
}

func (m *Machine) badKey(n *ir.Node, table *value.Object, key value.Value) error {
	at, t := n.Args[1].Span, n.Args[0].Type
	if t.Kind == ir.Map {
		return source.Errorf(at, "the map has no key %s", m.Show(key, t.Key)).Mendf("test it with contains, or use get(map, key, fallback)")
	}
	d := source.Errorf(at, "index %s is out of range: %s has no such member", m.Show(key, t.Key), n.Args[0].Span.Text()).Mendf("none is declared yet")
	keys := table.Keys()
	if len(keys) > 0 {
		d = d.Mendf("it has %d, from %s to %s", len(keys), m.Show(keys[0], t.Key), m.Show(keys[len(keys)-1], t.Key))
	}
	return d
}

func noField(n *ir.Node) error {
	return source.Errorf(n.Span, "this record was made without the field %s", n.Text).Mendf("give it the field, or test another field first to tell its kind")
}

func tooDeep(at source.Span) error {
	return source.Errorf(at, "calls nest too deeply").Mendf("look for a func that calls itself without end")
}

// TooMany returns an error if a list or a map cannot hold so many items.
func TooMany(items float64) error {
	if items > value.MaxItems {
		return problem("a list or a map holds at most %d items", value.MaxItems).Mendf("keep less: record summarises values in constant space")
	}
	return nil
}
