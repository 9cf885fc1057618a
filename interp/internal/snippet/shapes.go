package snippet

import (
	"go/types"
	"reflect"
	"strconv"
	"unsafe"
)

const (
	maxValue    = 64 << 20 // bytes of one array or struct
	maxTypeName = 1 << 16  // which bounds how types nest
)

// A shape is what helpers know of a type.
//
// Its erased form is what the core uses: names and methods are gone, and maps,
// funcs and interfaces are pointers to this package's own types. Since reflect cannot make
// a recursive type, a field that leads to one is stored as a stand-in with the same layout.
type shape struct {
	goType     types.Type
	erased     reflect.Type
	data       reflect.Type // by which compiled code sees it in a message; nil if there is none
	key, elem  *shape
	fields     []*shape
	comparable bool
	boxed      bool                 // an interface is part of its values
	methods    map[string]*function // nil unless it can be in an interface
}

func basicType(t *types.Basic) reflect.Type {
	return reflect.TypeOf([...]any{
		types.Bool: false, types.String: "", types.Int: 0, types.Int8: int8(0), types.Int16: int16(0), types.Int32: int32(0), types.Int64: int64(0),
		types.Uint: uint(0), types.Uint8: uint8(0), types.Uint16: uint16(0), types.Uint32: uint32(0), types.Uint64: uint64(0), types.Uintptr: uintptr(0),
		types.Float32: float32(0), types.Float64: 0.0, types.Complex64: complex64(0), types.Complex128: 0i,
		types.UnsafePointer: (*state)(nil), // SSA's own iterators and stacks of defers
		types.UntypedBool:   false, types.UntypedInt: 0, types.UntypedRune: 'a', types.UntypedFloat: 0.0, types.UntypedComplex: 0i,
		types.UntypedString: "", types.UntypedNil: (*box)(nil),
	}[t.Kind()])
}

func (l *lowering) erase(t types.Type) reflect.Type {
	t = t.Underlying()
	known, seen := l.erased.At(t).(reflect.Type)
	if seen {
		return known
	}

	l.erasing++
	if l.erasing > maxNesting {
		l.refuse("wrap the inner value in a struct", "snippets cannot use a type that contains itself with no struct between, such as %v", t)
	}

	made := l.eraseAnew(t)
	l.erasing--
	if made.Size() > maxValue || len(made.String()) > maxTypeName {
		l.refuse("use slices for large amounts of data", "a value of this type is larger than 64 MiB, or nests too deeply")
	}

	l.erased.Set(t, made)
	return made
}

func (l *lowering) eraseAnew(t types.Type) reflect.Type {
	switch t := t.(type) {
	case *types.Basic:
		return basicType(t)
	case *types.Pointer:
		handle := l.library.handle(t.Elem())
		if handle != nil {
			return reflect.PointerTo(handle)
		}
		return reflect.PointerTo(l.erase(t.Elem()))
	case *types.Slice:
		return reflect.SliceOf(l.erase(t.Elem()))
	case *types.Array:
		return reflect.ArrayOf(int(min(t.Len(), maxValue+1)), l.erase(t.Elem()))
	case *types.Struct:
		handle := l.library.handle(t)
		if handle != nil {
			l.refuse("use pointers to those that the run gives", "snippets cannot make or copy a %v", handle)
		}

		fields := make([]reflect.StructField, t.NumFields())
		for i := range fields {
			fields[i] = reflect.StructField{Name: "F" + strconv.Itoa(i), Type: l.stored(t.Field(i).Type())}
		}
		return reflect.StructOf(fields)
	case *types.Map:
		return reflect.TypeFor[*table]()
	case *types.Signature:
		return reflect.TypeFor[*closure]()
	}
	return reflect.TypeFor[*box]()
}

// stored returns the type that a field has within its struct.
func (l *lowering) stored(t types.Type) reflect.Type {
	if l.isEndless(t) {
		switch t := t.Underlying().(type) {
		case *types.Pointer:
			return reflect.TypeFor[unsafe.Pointer]()
		case *types.Slice:
			return reflect.TypeFor[[]struct{}]()
		case *types.Array:
			return reflect.ArrayOf(int(min(t.Len(), maxValue)), l.stored(t.Elem()))
		}
	}
	return l.erase(t)
}

// isEndless reports whether writing out a type's erased form would never end.
func (l *lowering) isEndless(t types.Type) bool {
	t = t.Underlying()
	known, seen := l.endless.At(t).(bool)
	if seen {
		return known
	}

	l.endless.Set(t, true) // for whoever comes back to it from within
	endless := false
	switch t := t.(type) {
	case *types.Map:
	case interface{ Elem() types.Type }:
		endless = l.isEndless(t.Elem())
	case *types.Struct:
		for field := range t.Fields() {
			endless = endless || l.isEndless(field.Type())
		}
	}
	l.endless.Set(t, endless)
	return endless
}

// shape returns the one shape of a type.
func (l *lowering) shape(t types.Type) *shape {
	known, seen := l.shapes.At(t).(*shape)
	if seen {
		return known
	}

	s := &shape{goType: types.Unalias(t), erased: l.erase(t), comparable: types.Comparable(t), boxed: hasInterface(t)}
	l.shapes.Set(t, s)
	l.allShapes = append(l.allShapes, s)
	switch t := t.Underlying().(type) {
	case *types.Map:
		s.key, s.elem = l.shape(t.Key()), l.shape(t.Elem())
	case interface{ Elem() types.Type }:
		if l.library.handle(t.Elem()) == nil {
			s.elem = l.shape(t.Elem())
		}
	case *types.Struct:
		for field := range t.Fields() {
			s.fields = append(s.fields, l.shape(field.Type()))
		}
	}
	return s
}

func hasInterface(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Array:
		return hasInterface(t.Elem())
	case *types.Struct:
		for field := range t.Fields() {
			if hasInterface(field.Type()) {
				return true
			}
		}
	}
	return types.IsInterface(t)
}

// withMethods gives a shape its methods, and so all its parts, since fmt asks those for theirs.
func (l *lowering) withMethods(s *shape) *shape {
	if s == nil || s.methods != nil {
		return s
	}
	s.methods = map[string]*function{}
	for method := range l.ssa.MethodSets.MethodSet(s.goType).Methods() {
		fn := l.ssa.MethodValue(method)
		if fn != nil {
			s.methods[method.Obj().Id()] = l.function(fn)
		}
	}
	for _, part := range append([]*shape{s.key, s.elem}, s.fields...) {
		l.withMethods(part)
	}
	return s
}

func (s *shape) isPointer() bool {
	_, is := s.goType.Underlying().(*types.Pointer)
	return is
}

func (s *shape) isInterface() bool { return s.erased == reflect.TypeFor[*box]() }

// field returns a field of a struct in its erased type, whatever it is stored as.
func (s *shape) field(v reflect.Value, i int) reflect.Value {
	if v.Field(i).Type() == s.fields[i].erased {
		return v.Field(i)
	}
	return reflect.NewAt(s.fields[i].erased, addressOf(v.Field(i)).UnsafePointer()).Elem()
}

// addressOf returns a pointer to a value, or to a copy if it has no address.
func addressOf(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return v.Addr()
	}
	pointer := reflect.New(v.Type())
	pointer.Elem().Set(v)
	return pointer
}
