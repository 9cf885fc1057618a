package snippet

import (
	"math"
	"reflect"
)

// The helpers for slices, strings and numbers. Their errors are worded as Go's are, since snippets can recover them.

// sizeOf returns the bytes of a string or a slice, or else of the value itself.
func sizeOf(v reflect.Value) int {
	switch v.Kind() {
	case reflect.String:
		return v.Len()
	case reflect.Slice:
		return v.Len() * int(v.Type().Elem().Size())
	}
	return int(v.Type().Size())
}

func badIndex(m *Machine, args []reflect.Value) []reflect.Value {
	if args[0].Int() < 0 {
		panic(m.runtimeError("runtime error: index out of range [%d]", args[0].Int()))
	}
	panic(m.runtimeError("runtime error: index out of range [%d] with length %d", args[0].Int(), args[1].Int()))
}

func reslice(m *Machine, args []reflect.Value) []reflect.Value {
	x, measure := reflect.Indirect(args[0]), "length"
	limit := x.Len()
	if x.Kind() == reflect.Slice {
		limit, measure = x.Cap(), "capacity"
	}
	// Go checks the bounds from the last to the first, each against the one after it.
	const colons = "::"
	bounds := args[1:]
	for i := len(bounds) - 1; i >= 0; i-- {
		bound, before, after := int(bounds[i].Int()), colons[:i], colons[:len(bounds)-1-i]
		const failed = "runtime error: slice bounds out of range "
		switch {
		case bound < 0:
			panic(m.runtimeError(failed+"[%s%d%s]", before, bound, after))
		case bound > limit && after == "":
			panic(m.runtimeError(failed+"[%s%d] with %s %d", before, bound, measure, limit))
		case bound > limit:
			panic(m.runtimeError(failed+"[%s%d:%d%s]", before, bound, limit, after[1:]))
		}
		limit = bound
	}
	if len(bounds) == 3 {
		return one(x.Slice3(int(args[1].Int()), int(args[2].Int()), int(args[3].Int())))
	}
	return one(x.Slice(int(args[1].Int()), int(args[2].Int())))
}

func makeSlice(t reflect.Type) operation {
	return func(m *Machine, args []reflect.Value) []reflect.Value {
		length, capacity := int(args[0].Int()), int(args[1].Int())
		if length < 0 {
			panic(m.runtimeError("runtime error: makeslice: len out of range"))
		} else if capacity < length {
			panic(m.runtimeError("runtime error: makeslice: cap out of range"))
		}
		m.allocate(float64(capacity) * float64(t.Elem().Size()))
		return one(reflect.MakeSlice(t, length, capacity))
	}
}

func toArrayPointer(t reflect.Type) operation {
	return func(m *Machine, args []reflect.Value) []reflect.Value {
		have, want := args[0].Len(), t.Elem().Len()
		if have < want {
			panic(m.runtimeError("runtime error: cannot convert slice with length %d to array or pointer to array with length %d", have, want))
		}
		return one(args[0].Convert(t))
	}
}

func appendItems(m *Machine, args []reflect.Value) []reflect.Value {
	to, more := args[0], args[1]
	if more.Kind() == reflect.String {
		more = reflect.ValueOf([]byte(more.String()))
	}

	m.spend(sizeOf(more) / 8)
	if to.Len()+more.Len() > to.Cap() {
		m.allocate(float64(sizeOf(to) + sizeOf(more)))
		m.afford(sizeOf(to) + sizeOf(to)/4) // as append grows it
	}
	return one(reflect.AppendSlice(to, more))
}

func copyItems(m *Machine, args []reflect.Value) []reflect.Value {
	m.spend(min(sizeOf(args[0]), sizeOf(args[1])) / 8)
	return values(reflect.Copy(args[0], args[1]))
}

func clearItems(m *Machine, args []reflect.Value) []reflect.Value {
	m.spend(sizeOf(args[0]) / 8)
	if args[0].Kind() == reflect.Slice {
		args[0].Clear()
	} else {
		as[*table](args[0]).clear()
	}
	return nil
}

func concatenate(m *Machine, args []reflect.Value) []reflect.Value {
	m.allocate(float64(args[0].Len() + args[1].Len()))
	return values(args[0].String() + args[1].String())
}

func convertText(to reflect.Type) operation {
	return func(m *Machine, args []reflect.Value) []reflect.Value {
		m.allocate(float64(sizeOf(args[0])))
		return one(args[0].Convert(to))
	}
}

func extremeFloat(least bool) operation {
	return func(_ *Machine, args []reflect.Value) []reflect.Value {
		lowest, highest := math.Inf(1), math.Inf(-1)
		for _, arg := range args {
			lowest, highest = min(lowest, arg.Float()), max(highest, arg.Float())
		}
		if least {
			highest = lowest
		}
		return one(reflect.ValueOf(highest).Convert(args[0].Type()))
	}
}

func makeComplex(_ *Machine, args []reflect.Value) []reflect.Value {
	z := complex(args[0].Float(), args[1].Float())
	if args[0].Kind() == reflect.Float32 {
		return values(complex64(z))
	}
	return values(z)
}

func complexPart(wantReal bool) operation {
	return func(_ *Machine, args []reflect.Value) []reflect.Value {
		part := imag(args[0].Complex())
		if wantReal {
			part = real(args[0].Complex())
		}
		if args[0].Kind() == reflect.Complex64 {
			return values(float32(part))
		}
		return values(part)
	}
}
