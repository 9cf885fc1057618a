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
type Objects[O any] struct {
	owner owner
	find  func(state any, object value.Value) O
}

// An owner is a type's name, with the set that takes its fields. It has what does not depend on O, so that there is one copy of that.
type owner struct {
	set      *Contents
	typeName string
}

// ObjectsOf takes the way from a script's value to the object behind it.
func ObjectsOf[S, O any](set *Set[S], typeName string, find func(*S, value.Value) O) *Objects[O] {
	return &Objects[O]{owner{&set.Contents, typeName}, func(state any, object value.Value) O { return find(stateOf[S](state), object) }}
}

// Shown says how print shows one.
func (o *Objects[O]) Shown(show func(O) string) {
	o.owner.show(func(state any, object value.Value) string { return show(o.find(state, object)) })
}

// Named gives the objects the field name, which is also how they are shown.
func (o *Objects[O]) Named(name func(O) string) {
	o.Shown(name)
	o.Text("name", "Its name.", name)
}

// Computed enters a field that can fail.
func (o *Objects[O]) Computed(name, result, help string, get func(O) (value.Value, error)) Field {
	return o.owner.field(name, result, help, func(state any, object value.Value) (value.Value, error) { return get(o.find(state, object)) })
}

// Field enters one of any type.
func (o *Objects[O]) Field(name, result, help string, get func(O) value.Value) Field {
	return o.owner.field(name, result, help, func(state any, object value.Value) (value.Value, error) { return get(o.find(state, object)), nil })
}

// Number enters a quantity, whose result is "number", "time", "data" or the like.
func (o *Objects[O]) Number(name, result, help string, get func(O) float64) Field {
	return o.owner.field(name, result, help, func(state any, object value.Value) (value.Value, error) {
		return value.Number(get(o.find(state, object))), nil
	})
}

// Count enters a whole number.
func (o *Objects[O]) Count(name, help string, get func(O) int) Field {
	return o.owner.field(name, "number", help, func(state any, object value.Value) (value.Value, error) {
		return value.Number(get(o.find(state, object))), nil
	})
}

// Bool enters one that is true or false.
func (o *Objects[O]) Bool(name, help string, get func(O) bool) Field {
	return o.owner.field(name, "bool", help, func(state any, object value.Value) (value.Value, error) {
		return value.Bool(get(o.find(state, object))), nil
	})
}

// Text enters a string.
func (o *Objects[O]) Text(name, help string, get func(O) string) Field {
	return o.owner.field(name, "string", help, func(state any, object value.Value) (value.Value, error) {
		return value.String(get(o.find(state, object))), nil
	})
}

// Settable lets processes assign a field, within a bound.
func (o *Objects[O]) Settable(f Field, bound vocab.Bound, set func(object O, to value.Value) error) {
	f.settable(bound, func(state any, object, to value.Value, _ source.Span) error { return set(o.find(state, object), to) })
}

// Policy enters the field by which a process reads the policy that a key has set, or assigns another.
func (o *Objects[O]) Policy(key vocab.Param, slot func(O) *policy.Slot) {
	o.owner.policy(&key, func(state any, object value.Value) *policy.Slot { return slot(o.find(state, object)) })
}

//go:noinline
func (o owner) show(show func(state any, object value.Value) string) {
	o.set.Types = append(o.set.Types, Type{o.typeName, show})
}

//go:noinline
func (o owner) field(name, result, help string, get func(state any, object value.Value) (value.Value, error)) Field {
	object := vocab.Param{Name: o.typeName, Type: o.typeName}
	d := &Definition{Entry: vocab.Entry{Name: name, Result: result, Help: help, Params: []vocab.Param{object}}}
	d.Call = func(state any, _ *ir.Node) vm.Native {
		return func(_ *vm.Site, args []value.Value) (value.Value, error) { return get(state, args[0]) }
	}
	o.set.Fields = append(o.set.Fields, d)
	return Field{d}
}

func (o owner) policy(key *vocab.Param, slot func(state any, object value.Value) *policy.Slot) {
	f := o.field(key.Name, "choice", "Its policy.", func(state any, object value.Value) (value.Value, error) { return slot(state, object).Value(), nil })
	f.definition.Entry.Params = append(f.definition.Entry.Params, *key)
	f.settable(vocab.Unbounded, func(state any, object, to value.Value, at source.Span) error {
		return slot(state, object).Assign(to, at)
	})
}

// A Field is one that has been entered.
type Field struct{ definition *Definition }

// Among lists the strings that it can hold, so that the checker refuses a comparison with another.
func (f Field) Among(values ...string) { f.definition.Entry.Values = values }

//go:noinline
func (f Field) settable(bound vocab.Bound, set func(state any, object, to value.Value, at source.Span) error) {
	f.definition.Entry.Settable = true
	f.definition.Entry.Bound = bound
	f.definition.Assign = func(state any, at *ir.Node) vm.Native {
		return func(_ *vm.Site, args []value.Value) (value.Value, error) {
			object, to := args[0], args[1]
			return value.Value{}, set(state, object, to, at.Span)
		}
	}
}
