package snippet

import (
	"go/types"
	"reflect"

	"github.com/gsl-sim/gsl/internal/say"
)

// The methods of sim.Process that take a message have a parameter of type any. They get a copy with the names and types that the core has erased.

// describeMessages comes after all lowering, when every type that can be in an interface is known.
func (l *lowering) describeMessages() {
	l.Verbs = map[string]bool{}
	for _, used := range l.main.info.Uses {
		method, isFunc := used.(*types.Func)
		if isFunc && l.isVerb(method) {
			l.Verbs[method.Name()] = true
		}
	}
	if len(l.Verbs) == 0 {
		return
	}

	for _, s := range l.allShapes {
		if s.methods != nil {
			s.data = l.dataType(s.goType)
		}
	}
	declared, isType := l.main.types.Scope().Lookup("Message").(*types.TypeName)
	if isType {
		l.Message = &Export{Name: declared.Name(), Span: l.spanAt(declared.Pos())}
		if l.shapeOrNil(declared.Type()) != nil {
			l.Message.Type = l.dataType(declared.Type())
		}
	}
}

// isVerb reports whether a method is one of sim.Process, or one of an interface that may lead to it.
func (l *lowering) isVerb(method *types.Func) bool {
	sim, receiver := l.library.units[simPath], method.Signature().Recv()
	if sim == nil || receiver == nil {
		return false
	}
	verb, _, _ := types.LookupFieldOrMethod(sim.types.Scope().Lookup("Process").Type(), true, nil, method.Name())
	return verb == method || verb != nil && types.IsInterface(receiver.Type()) && types.Identical(verb.Type(), method.Type())
}

// dataType is hostType for structs too, and for slices of anything that has one.
func (l *lowering) dataType(t types.Type) reflect.Type {
	if l.isEndless(t) {
		return nil
	}
	switch t := t.Underlying().(type) {
	case *types.Slice:
		item := l.dataType(t.Elem())
		if item == nil {
			return nil
		}
		return reflect.SliceOf(item)
	case *types.Struct:
		return l.dataStruct(t)
	}
	return l.hostType(t, false)
}

func (l *lowering) dataStruct(t *types.Struct) reflect.Type {
	var fields []reflect.StructField
	for field := range t.Fields() {
		if !field.Exported() {
			return nil
		}
		inner := l.dataType(field.Type())
		if inner == nil {
			return nil
		}
		fields = append(fields, reflect.StructField{Name: field.Name(), Type: inner})
	}
	return reflect.StructOf(fields)
}

// unboxData replaces the argument of type any, if there is one. If that is a pointer, it returns the way to store what the call leaves there.
func (m *Machine) unboxData(args []reflect.Value, params []reflect.Type) (storeBack func()) {
	for i, param := range params {
		if param != reflect.TypeFor[any]() {
			continue
		}
		var data any
		b := as[*box](args[i])
		switch {
		case b == nil:
		case b.data != nil:
			data = m.translate(b.value, b.data).Interface()
		case b.isPointer() && b.elem != nil && b.elem.data != nil:
			data, storeBack = m.lend(b)
		default:
			m.check(say.Errorf("a %s cannot be a message or an amount", nameOf(b.goType)).Mendf("give a Message, a pointer to one for what is received, or a number"))
		}
		args[i] = reflect.ValueOf(&data).Elem()
	}
	return storeBack
}

// lend returns a pointer that stands in for one of the core.
func (m *Machine) lend(pointer *box) (lent any, storeBack func()) {
	if pointer.value.IsNil() {
		return reflect.Zero(reflect.PointerTo(pointer.elem.data)).Interface(), nil
	}
	copied := reflect.New(pointer.elem.data)
	return copied.Interface(), func() { pointer.value.Elem().Set(m.translate(copied.Elem(), pointer.elem.erased)) }
}
