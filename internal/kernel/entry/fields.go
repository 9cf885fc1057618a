package entry

import (
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Objects are a type of object whose fields are being entered. The code of a field is handed an O.
// Any feature may add fields to a type; the one that makes its objects says how they are shown.
type Objects[S, O any] struct {
	set      *Set[S]
	typeName string
	find     func(*S, value.Value) O
}

// ObjectsOf takes the way from a script's value to the object behind it.
func ObjectsOf[S, O any](set *Set[S], typeName string, find func(*S, value.Value) O) Objects[S, O] {
	return Objects[S, O]{set, typeName, find}
}

// Shown says how print shows one.
func (o Objects[S, O]) Shown(show func(O) string) {
	o.set.Types = append(o.set.Types, Type{o.typeName, func(state any, object value.Value) string {
		return show(o.find(stateOf[S](state), object))
	}})
}

// Named gives the objects the field name, which is also how they are shown.
func (o Objects[S, O]) Named(name func(O) string) {
	o.Shown(name)
	o.Text("name", "Its name.", name)
}

// A Field is one that has been entered.
type Field[S, O any] struct {
	objects    Objects[S, O]
	definition *Definition
}

func (o Objects[S, O]) add(name, result, help string, native func(*S) vm.Native) Field[S, O] {
	object := vocab.Param{Name: o.typeName, Type: o.typeName}
	d := &Definition{Entry: vocab.Entry{Name: name, Result: result, Help: help, Params: []vocab.Param{object}}}
	d.Call = func(state any, _ *ir.Node) vm.Native { return native(stateOf[S](state)) }
	o.set.Fields = append(o.set.Fields, d)
	return Field[S, O]{o, d}
}

// Field enters one of any type.
func (o Objects[S, O]) Field(name, result, help string, get func(O) value.Value) Field[S, O] {
	return o.add(name, result, help, func(state *S) vm.Native {
		return func(_ *vm.Site, args []value.Value) (value.Value, error) { return get(o.find(state, args[0])), nil }
	})
}

// Computed enters one that can fail.
func (o Objects[S, O]) Computed(name, result, help string, get func(O) (value.Value, error)) Field[S, O] {
	return o.add(name, result, help, func(state *S) vm.Native {
		return func(_ *vm.Site, args []value.Value) (value.Value, error) { return get(o.find(state, args[0])) }
	})
}

// Number enters a quantity, whose result is "number", "time", "data" or the like.
func (o Objects[S, O]) Number(name, result, help string, get func(O) float64) Field[S, O] {
	return o.Field(name, result, help, func(object O) value.Value { return value.Number(get(object)) })
}

// Count enters a whole number.
func (o Objects[S, O]) Count(name, help string, get func(O) int) Field[S, O] {
	return o.Field(name, "number", help, func(object O) value.Value { return value.Number(get(object)) })
}

// Bool enters one that is true or false.
func (o Objects[S, O]) Bool(name, help string, get func(O) bool) Field[S, O] {
	return o.Field(name, "bool", help, func(object O) value.Value { return value.Bool(get(object)) })
}

// Text enters a string.
func (o Objects[S, O]) Text(name, help string, get func(O) string) Field[S, O] {
	return o.Field(name, "string", help, func(object O) value.Value { return value.String(get(object)) })
}

// Among lists the strings that a field can hold, so that the checker refuses a comparison with another.
func (f Field[S, O]) Among(values ...string) { f.definition.Entry.Values = values }

// Settable lets processes assign a field, within a bound.
func (f Field[S, O]) Settable(bound vocab.Bound, set func(object O, to value.Value, at source.Span) error) {
	f.definition.Entry.Settable = true
	f.definition.Entry.Bound = bound
	f.definition.Assign = func(state any, at *ir.Node) vm.Native {
		own := stateOf[S](state)
		return func(_ *vm.Site, args []value.Value) (value.Value, error) {
			object, to := args[0], args[1]
			return value.Value{}, set(f.objects.find(own, object), to, at.Span)
		}
	}
}

// Policy enters the field by which a process reads the policy that a key has set, or assigns another.
func (o Objects[S, O]) Policy(key vocab.Param, slot func(O) *policy.Slot) {
	f := o.Field(key.Name, "choice", "Its policy.", func(object O) value.Value { return slot(object).Value() })
	f.definition.Entry.Params = append(f.definition.Entry.Params, key)
	f.Settable(vocab.Unbounded, func(object O, to value.Value, at source.Span) error { return slot(object).Assign(to, at) })
}
