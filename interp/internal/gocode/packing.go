package gocode

import (
	"reflect"

	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
)

// itemSteps is what it counts for to copy one item of a message.
const itemSteps = 20

// formOf is for the type of an argument, and panics if that has none.
func (in *Instance) formOf(t reflect.Type) *form {
	if in.known.forms[t] == nil {
		in.known.forms[t] = newForm(t)
	}
	if in.known.forms[t] == nil {
		panic(say.Errorf("a value of the type %v cannot be a message or an amount", t).Mendf("give a Message or a number, and no pointer to one"))
	}
	return in.known.forms[t]
}

func (in *Instance) messageForm(t reflect.Type) *form {
	own, wanted := in.formOf(t), in.Code.message
	if own.text == wanted.text {
		return own
	}
	mend := "use the type Message"
	if !wanted.isRecord() {
		mend = "declare a struct type called Message, and use that"
	}
	panic(say.Errorf("each message of this Go code is a %s, but this is a %s", wanted.text, own.text).Mendf("%s", mend))
}

// pack returns a copy of a message, as scripts hold it.
func (in *Instance) pack(message any) value.Value {
	packed, err := in.packPart(reflect.ValueOf(message), in.messageForm(reflect.TypeOf(message)), "the message")
	in.raise(err)
	return packed
}

func (in *Instance) affordItems(count int) error {
	in.run.Machine.Spend(itemSteps * count)
	err := vm.TooMany(float64(count))
	if err != nil {
		return err
	}
	return in.run.Memory.Afford(value.ObjectBytes + count*value.Bytes)
}

func (in *Instance) packPart(v reflect.Value, f *form, name string) (value.Value, error) {
	switch {
	case f.isRecord():
		return in.packRecord(v, f)
	case f.item != nil:
		return in.packList(v, f.item, name)
	}
	return in.fromGo(v)
}

func (in *Instance) packRecord(v reflect.Value, f *form) (_ value.Value, err error) {
	items := make([]value.Value, len(f.fields))
	for i, field := range f.fields {
		items[i], err = in.packPart(v.Field(field.index), field.form, field.name)
		if err != nil {
			return value.Value{}, err
		}
	}
	return value.Value{Ref: &value.Object{Kind: value.Record, Items: items}}, in.affordItems(len(items))
}

func (in *Instance) packList(v reflect.Value, item *form, name string) (value.Value, error) {
	err := in.affordItems(v.Len())
	if err != nil {
		return value.Value{}, err
	}
	items := make([]value.Value, v.Len())
	for i := range items {
		items[i], err = in.packPart(v.Index(i), item, name)
		if err != nil {
			return value.Value{}, err
		}
		if items[i].IsNil() {
			return value.Value{}, say.Errorf("item %d of the message's %s is nil", i, name).Mendf("leave it out")
		}
	}
	return value.ListOf(items), nil
}

// receive checks where a message is to go before it takes one, and reports whether there was one.
func (in *Instance) receive(into any, take func() value.Value) bool {
	pointer := reflect.ValueOf(into)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		panic(say.Errorf("there is nowhere to store the message").Mendf("give a pointer to a variable, as in &message"))
	}
	f := in.messageForm(pointer.Type().Elem())

	message := take()
	if message.IsNil() {
		return false
	}
	pointer.Elem().SetZero()
	if !message.Missing() {
		in.raise(in.unpack(message, pointer.Elem(), f, "value"))
	}
	return true
}

// unpack fills in a zero value, which stays so where a record was not given a field.
func (in *Instance) unpack(v value.Value, into reflect.Value, f *form, name string) error {
	switch {
	case !v.Given() || v.IsNil() && f.kind == reflect.Pointer:
		return nil
	case v.Missing():
		return say.Errorf("the message's %s is nil, which Go's %v cannot be", name, into.Kind()).Mendf("give it a value, or leave the field out")
	case f.isRecord():
		return in.unpackRecord(v.Ref.Items, into, f)
	case f.item != nil:
		return in.unpackList(v.Ref.Items, into, f.item, name)
	case f.kind == reflect.Pointer:
		into.Set(reflect.ValueOf(in.objectToGo(v, f.text)))
		return nil
	}

	plain, err := in.toGo(entry.Arg{Value: v, Node: new(ir.Node)}, into.Type())
	if err != nil {
		return say.Errorf("the message's %s is %v, which does not fit Go's %v", name, v.Num, into.Kind()).Mendf("give a whole number in its range, or make it a float64")
	}
	into.Set(plain)
	return nil
}

func (in *Instance) unpackRecord(items []value.Value, into reflect.Value, f *form) error {
	for i, field := range f.fields {
		err := in.unpack(items[i], into.Field(field.index), field.form, field.name)
		if err != nil {
			return err
		}
	}
	return nil
}

func (in *Instance) unpackList(items []value.Value, into reflect.Value, item *form, name string) error {
	err := in.affordItems(len(items))
	into.Set(reflect.MakeSlice(into.Type(), len(items), len(items)))
	for i := 0; i < len(items) && err == nil; i++ {
		err = in.unpack(items[i], into.Index(i), item, name)
	}
	return err
}
