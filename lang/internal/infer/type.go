// Package infer holds types that may be partly unknown, and unifies them.
package infer

import (
	"maps"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/ir"
)

// Two kinds exist only while checking.
const (
	Unknown ir.Kind = 100 + iota
	Invalid         // of what has already been reported; it agrees with everything
)

// A Type stands for all the types that it has been unified with.
type Type struct {
	kind      ir.Kind
	name      string
	dim       Dim
	key, elem *Type
	fields    map[string]*Field
	nilable   bool
	forgiven  bool
	same      *Type
	joined    int // how many types stand behind it; the larger class stays the root, which keeps chains short
	frozen    *ir.Type
}

// A Field is a part of a record. Records that meet pool their fields.
type Field struct {
	Type  *Type
	Given bool // some record has it, rather than some code only reading it
}

// New returns a type of a kind that has no parts.
func New(kind ir.Kind) *Type { return &Type{kind: kind} }

// Number returns the type of a quantity.
func Number(dim Dim) *Type { return &Type{kind: ir.Number, dim: dim} }

// Object returns the type of the model's objects with that name.
func Object(name string) *Type { return &Type{kind: ir.Object, name: name} }

// Holder returns the type of objects that hold values or an amount, as a channel does.
func Holder(name string, held *Type) *Type { return &Type{kind: ir.Object, name: name, elem: held} }

// Container returns the type of an object that has members, which are kept as its fields.
func Container(name string) *Type {
	return &Type{kind: ir.Object, name: name, fields: map[string]*Field{}}
}

// IsContainer reports whether the type is that of an object with members.
func (t *Type) IsContainer() bool { return t.Kind() == ir.Object && t.Root().fields != nil }

// Forgive notes that a container's members are unknown because of an error that is already reported.
func (t *Type) Forgive() { t.Root().forgiven = true }

// Forgiven reports whether Forgive was called.
func (t *Type) Forgiven() bool { return t.Root().forgiven }

// Of returns a type with parts. The key is nil for a kind that has none.
func Of(kind ir.Kind, key, elem *Type) *Type { return &Type{kind: kind, key: key, elem: elem} }

// Root returns the one type that stands for t and all that it was unified with.
func (t *Type) Root() *Type {
	for t.same != nil {
		t = t.same
	}
	return t
}

// Kind returns what is known of the shape.
func (t *Type) Kind() ir.Kind { return t.Root().kind }

// Name returns the name that the vocabulary files the type's fields under.
func (t *Type) Name() string {
	if t.Kind() == ir.Process {
		return "process"
	}
	return t.Root().name
}

// Dim returns a number's dimension.
func (t *Type) Dim() Dim { return t.Root().dim }

// Key returns the type of the keys of a map or family, or of a function's parameter.
func (t *Type) Key() *Type { return t.Root().key }

// Elem returns the type of the items, messages or results.
func (t *Type) Elem() *Type { return t.Root().elem }

// AllowNil notes that a value of the type may be nil, and returns t.
func (t *Type) AllowNil() *Type {
	t.Root().nilable = true
	return t
}

// Field returns a record's field, adding it if it is new.
func (t *Type) Field(name string) *Field {
	t = t.Root()
	if t.fields == nil {
		t.fields = map[string]*Field{}
	}
	if t.fields[name] == nil {
		t.fields[name] = &Field{Type: New(Unknown)}
	}
	return t.fields[name]
}

// FieldNames returns the names of the fields that some record of the type is given, in order.
func (t *Type) FieldNames() []string {
	fields := t.Root().fields
	return slices.DeleteFunc(slices.Sorted(maps.Keys(fields)), func(name string) bool { return !fields[name].Given })
}

// Unify makes a and b the same type, and reports whether they can be.
func Unify(a, b *Type) bool {
	a, b = a.Root(), b.Root()
	if a.kind == b.kind && a.joined < b.joined || a.kind == Unknown && b.kind != Unknown {
		a, b = b, a
	}
	switch {
	case a == b:
		return true
	case b.kind == Unknown:
		b.same, a.joined, a.nilable = a, a.joined+b.joined+1, a.nilable || b.nilable
		return true
	case a.kind == Invalid || b.kind == Invalid:
		return true
	case a.kind != b.kind || a.name != b.name || !a.dim.Equate(b.dim):
		return false
	}
	// Joining first lets types that contain themselves come to an end.
	b.same, a.joined = a, a.joined+b.joined+1
	agree := (a.key == nil || Unify(a.key, b.key)) && (a.elem == nil || Unify(a.elem, b.elem))
	for _, name := range slices.Sorted(maps.Keys(b.fields)) {
		field := a.Field(name)
		field.Given = field.Given || b.fields[name].Given
		agree = agree && Unify(field.Type, b.fields[name].Type)
	}
	if !agree {
		b.same = nil
		return false
	}
	a.Root().forgiven = a.Root().forgiven || b.forgiven
	if b.nilable {
		a.AllowNil()
	}
	return true
}

// Settled reports whether the type is a single value about which nothing is left to learn.
func (t *Type) Settled() bool {
	switch t.Kind() {
	case ir.Number:
		_, known := t.Dim().Value()
		return known
	case ir.Void, ir.Bool, ir.String, ir.Choice, ir.Object, Invalid:
		return !t.IsContainer() && t.Elem() == nil
	}
	return false
}

// String describes the type with its article, as in "a list of host".
func (t *Type) String() string {
	text := t.describe(3)
	switch {
	case text == "data" || text == "work" || text == "nothing" || text == "anything":
		return text
	case strings.ContainsRune("aeiou", rune(text[0])):
		return "an " + text
	}
	return "a " + text
}

func (t *Type) describe(depth int) string {
	t = t.Root()
	if depth == 0 {
		return "..."
	}

	switch t.kind {
	case ir.Number:
		dim, known := t.dim.Value()
		if known {
			return dim.String()
		}
		return "quantity"
	case ir.Object:
		if t.elem == nil || t.elem.Kind() == Unknown {
			return t.name
		}
		return t.name + " of " + t.elem.describe(depth-1)
	case ir.List:
		return "list of " + t.elem.describe(depth-1)
	case ir.Profile:
		return "profile of " + t.elem.describe(depth-1)
	case ir.Map:
		return "map of " + t.key.describe(depth-1) + " to " + t.elem.describe(depth-1)
	case ir.Family:
		return "indexed set of " + t.elem.describe(depth-1)
	case ir.Process:
		if t.elem.Kind() == Unknown {
			return "process"
		}
		return "process that receives " + t.elem.describe(depth-1)
	case ir.Record:
		var parts []string
		for _, name := range slices.Sorted(maps.Keys(t.fields)) {
			parts = append(parts, name+": "+t.fields[name].Type.describe(depth-1))
		}
		return "record {" + strings.Join(parts, ", ") + "}"
	case Unknown, Invalid:
		return "anything"
	}
	return map[ir.Kind]string{ir.Void: "nothing", ir.Bool: "bool", ir.String: "string", ir.Choice: "choice", ir.Function: "func"}[t.kind]
}

// Freeze returns the final form of the type. What is still unknown holds no
// value but nil, and counts as a number.
func (t *Type) Freeze() *ir.Type {
	if t == nil {
		return nil
	}

	t = t.Root()
	if t.frozen != nil {
		return t.frozen
	}

	final := &ir.Type{Kind: t.kind, Name: t.name, Nilable: t.nilable}
	t.frozen = final
	if t.kind >= Unknown {
		final.Kind, final.Open = ir.Number, true
	}
	final.Dim, _ = t.dim.Value()
	final.Key, final.Elem = t.key.Freeze(), t.elem.Freeze()
	for _, name := range slices.Sorted(maps.Keys(t.fields)) {
		final.Fields = append(final.Fields, ir.Field{Name: name, Type: t.fields[name].Type.Freeze()})
	}
	return final
}
