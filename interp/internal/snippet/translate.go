package snippet

import (
	"reflect"
	"slices"

	"github.com/gsl-sim/gsl/stdlib/sim"
)

// translated returns the helper for a compiled function whose types are not the core's.
func translated(compiled reflect.Value, results []reflect.Type) operation {
	params, call := slices.Collect(compiled.Type().Ins()), compiled.Call
	if compiled.Type().IsVariadic() {
		call = compiled.CallSlice
	}
	return func(m *Machine, args []reflect.Value) []reflect.Value {
		outer := m.depth
		// Compiled frames are large, and recover must not work in what they call.
		m.depth = int(args[0].Int()) + 10
		if m.depth > maxDepth {
			tooDeep(m, nil)
		}

		args[0] = reflect.ValueOf(m)
		if !takesMachine(compiled.Type()) {
			args = args[1:]
		}

		for _, arg := range args {
			m.spend(sizeOf(arg))
		}
		storeBack := m.unboxData(args, params)
		out := call(m.translateAll(args, params))
		if storeBack != nil && out[0].Kind() == reflect.Bool && out[0].Bool() { // it has received something
			storeBack()
		}
		for _, result := range out {
			m.spend(sizeOf(result))
		}
		m.depth = outer
		return m.translateAll(out, results)
	}
}

func (m *Machine) translateAll(all []reflect.Value, to []reflect.Type) []reflect.Value {
	for i, v := range all {
		all[i] = m.translate(v, to[i])
	}
	return all
}

// translate turns a value of the core into one of compiled code, or back.
func (m *Machine) translate(v reflect.Value, to reflect.Type) reflect.Value {
	switch {
	case v.Type() == to:
		return v
	case v.Kind() <= reflect.Complex128 || v.Kind() == reflect.String:
		return v.Convert(to)
	case v.Kind() == reflect.Struct:
		made := reflect.New(to).Elem()
		for i := range v.NumField() {
			made.Field(i).Set(m.translate(v.Field(i), to.Field(i).Type))
		}
		return made
	case v.IsNil():
		return reflect.Zero(to)
	case v.Kind() == reflect.Slice:
		m.afford(v.Len() * int(to.Elem().Size()))
		made := reflect.MakeSlice(to, v.Len(), v.Len())
		for i := range v.Len() {
			made.Index(i).Set(m.translate(v.Index(i), to.Elem()))
		}
		return made
	case v.Kind() == reflect.Func: // what a stock congestion control returns, which has no results
		made := &function{params: slices.Collect(v.Type().Ins()), native: translated(v, nil)}
		return reflect.ValueOf(&closure{function: made})
	case v.Kind() == reflect.Interface:
		return reflect.ValueOf(&box{m.plainError, reflect.ValueOf(as[error](v).Error())})
	}
	f, bound := m.opened(v)
	if to == reflect.TypeFor[func(*sim.Process)]() { // a process of its own, with no call under it
		return m.entrance(to, f, bound)
	}
	results := slices.Collect(to.Outs())
	return reflect.MakeFunc(to, func(args []reflect.Value) []reflect.Value {
		return m.translateAll(m.call(f, m.depth, bound, m.translateAll(args, f.params[len(bound):])), results)
	})
}
