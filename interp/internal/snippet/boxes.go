package snippet

import (
	"go/types"
	"reflect"
)

// A box is the value of an interface that is not nil. It never changes.
type box struct {
	*shape
	value reflect.Value
}

// A closure is the value of a func that is not nil.
type closure struct {
	*function
	bound []reflect.Value
}

func makeBox(s *shape) operation {
	return func(_ *Machine, args []reflect.Value) []reflect.Value { return values(&box{s, args[0]}) }
}

func makeClosure(f *function) operation {
	return func(_ *Machine, args []reflect.Value) []reflect.Value { return values(&closure{f, args}) }
}

func (m *Machine) opened(funcValue reflect.Value) (*function, []reflect.Value) {
	c := as[*closure](funcValue)
	if c == nil {
		panic(m.runtimeError(nilPointer))
	}
	return c.function, c.bound
}

func (m *Machine) method(receiver *box, name string) (*function, []reflect.Value) {
	if receiver == nil {
		panic(m.runtimeError(nilPointer))
	}
	return receiver.methods[name], one(receiver.value)
}

// invoke calls a method from compiled code.
func (m *Machine) invoke(receiver *box, name string, args ...reflect.Value) []reflect.Value {
	f, bound := m.method(receiver, name)
	return m.call(f, m.depth, bound, args)
}

// lacks returns a method of an interface that a type does not have, or "".
func (m *Machine) lacks(s, wanted *shape) string {
	missing, known := m.verdicts[[2]*shape{s, wanted}]
	if !known {
		m.typesLock.Lock() // go/types fills in instances as it goes
		defer m.typesLock.Unlock()
		methods, _ := wanted.goType.Underlying().(*types.Interface)
		method, _ := types.MissingMethod(s.goType, methods, true)
		if method != nil {
			missing = method.Name()
		}
		m.verdicts[[2]*shape{s, wanted}] = missing
	}
	return missing
}

func (m *Machine) assert(b *box, wanted *shape) (reflect.Value, bool) {
	switch {
	case b == nil:
	case b.shape == wanted:
		return b.value, true
	case wanted.isInterface() && m.lacks(b.shape, wanted) == "":
		return reflect.ValueOf(b), true
	}
	return reflect.Zero(wanted.erased), false
}

func typeAssert(from types.Type, wanted *shape, commaOK bool) operation {
	return func(m *Machine, args []reflect.Value) []reflect.Value {
		b := as[*box](args[0])
		v, ok := m.assert(b, wanted)
		const failed = "interface conversion: "
		switch {
		case commaOK:
			return []reflect.Value{v, reflect.ValueOf(ok)}
		case ok:
			return one(v)
		case b == nil && wanted.isInterface():
			panic(m.runtimeError(failed+"interface is nil, not %s", nameOf(wanted.goType)))
		case b == nil:
			panic(m.runtimeError(failed+"%s is nil, not %s", nameOf(from), nameOf(wanted.goType)))
		case wanted.isInterface():
			panic(m.runtimeError(failed+"%s is not %s: missing method %s", nameOf(b.goType), nameOf(wanted.goType), m.lacks(b.shape, wanted)))
		}
		panic(m.runtimeError(failed+"%s is %s, not %s", nameOf(from), nameOf(b.goType), nameOf(wanted.goType)))
	}
}

func compare(s *shape, wantEqual bool) operation {
	return func(m *Machine, args []reflect.Value) []reflect.Value {
		return values(m.equal(s, args[0], args[1], 0) == wantEqual)
	}
}

// parts returns the number of fields or items of a struct or an array.
func (s *shape) parts() int {
	if s.erased.Kind() == reflect.Array {
		return s.erased.Len()
	}
	return len(s.fields)
}

func (s *shape) part(v reflect.Value, i int) (*shape, reflect.Value) {
	if v.Kind() == reflect.Struct {
		return s.fields[i], s.field(v, i)
	}
	return s.elem, v.Index(i)
}

// descend pays for one step into a value.
func (m *Machine) descend(depth int) {
	m.spend(instructionSteps)
	if depth > maxDepth {
		tooDeep(m, nil)
	}
}

func (m *Machine) equal(s *shape, x, y reflect.Value, depth int) bool {
	m.descend(depth)
	if !s.boxed {
		return x.Interface() == y.Interface()
	}

	if !s.isInterface() {
		for i := range s.parts() {
			inner, ours := s.part(x, i)
			_, theirs := s.part(y, i)
			if !m.equal(inner, ours, theirs, depth+1) {
				return false
			}
		}
		return true
	}
	a, b := as[*box](x), as[*box](y)
	if a == nil || b == nil || a.shape != b.shape {
		return a == b
	}
	if !a.comparable {
		panic(m.runtimeError("runtime error: comparing uncomparable type %s", nameOf(a.goType)))
	}
	return m.equal(a.shape, a.value, b.value, depth+1)
}

// key returns what stands for a value in one of Go's own maps.
func (m *Machine) key(s *shape, v reflect.Value, depth int) (key any) {
	m.descend(depth)
	if !s.boxed {
		m.spend(sizeOf(v) / 8)
		return v.Interface()
	}

	if !s.isInterface() {
		for i := range s.parts() {
			inner, part := s.part(v, i)
			key = [2]any{key, m.key(inner, part, depth+1)}
		}
		return key
	}
	b := as[*box](v)
	if b == nil {
		return nil
	}
	if !b.comparable {
		panic(m.runtimeError("runtime error: hash of unhashable type %s", nameOf(b.goType)))
	}
	return [2]any{b.shape, m.key(b.shape, b.value, depth+1)}
}
