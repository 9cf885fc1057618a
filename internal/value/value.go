// Package value holds the values of a running script. They carry no types and
// no units: the checker has settled both.
package value

import (
	"math"
	"slices"
)

// A Value is a number, a bool or an object's index in Num, or anything larger behind Ref.
type Value struct {
	Num float64
	Ref *Object
}

// A Kind tells copying and comparing what an Object is.
type Kind uint8

// The kinds of object.
const (
	Opaque Kind = iota // stands for itself
	Text
	List
	Map
	Record
)

// An Object is what a Value refers to.
type Object struct {
	Text  string
	Items []Value // of a list, a record or a closure; the values of a map
	table *table
	Tag   int32 // free for the object's maker; in a text, free for one cache
	// Origin numbers the file in which a text was written, since a path starts from there.
	Origin uint16
	Kind   Kind
	shared bool // Items belongs to others too
}

// SharedList returns a list of items that no change to it will alter, at no cost until there is one.
func SharedList(items []Value) Value {
	return Value{Ref: &Object{Kind: List, Items: slices.Clip(items), shared: true}}
}

// Own returns a list's items, to change them in place.
func (o *Object) Own() []Value {
	if o.shared {
		o.Items, o.shared = slices.Clone(o.Items), false
	}
	return o.Items
}

// Three NaNs that arithmetic never yields stand for values that are not there.
const (
	nilBits    = 0x7ffc_0000_0000_0000 + iota
	absentBits // an argument or a field that was not given
	emptyBits  // a message without a value
)

// Nil returns the script's nil.
func Nil() Value { return Value{Num: math.Float64frombits(nilBits)} }

// Absent returns what stands for an argument, a field or a declaration that was not given.
func Absent() Value { return Value{Num: math.Float64frombits(absentBits)} }

// Empty returns a message that carries no value.
func Empty() Value { return Value{Num: math.Float64frombits(emptyBits)} }

// IsNil reports whether v is nil.
func (v Value) IsNil() bool { return math.Float64bits(v.Num) == nilBits }

// Given reports whether v is anything but absent.
func (v Value) Given() bool { return math.Float64bits(v.Num) != absentBits }

// Missing reports whether v is nil, absent or empty.
func (v Value) Missing() bool { return math.Float64bits(v.Num)-nilBits <= emptyBits-nilBits }

// Or returns v's number, or the fallback if v is absent.
func (v Value) Or(fallback float64) float64 {
	if v.Given() {
		return v.Num
	}
	return fallback
}

// Number returns x as a value. Every NaN becomes the same one, since Go's min and max can give one of the three above.
func Number[T ~int | ~int32 | ~int64 | ~float64](x T) Value {
	if math.IsNaN(float64(x)) {
		return Value{Num: math.NaN()}
	}
	return Value{Num: float64(x)}
}

// Bool returns b as a value.
func Bool(b bool) Value {
	if b {
		return Value{Num: 1}
	}
	return Value{}
}

// String returns a new text.
func String(text string) Value { return Value{Ref: &Object{Kind: Text, Text: text}} }

// ListOf returns a list that takes over items.
func ListOf(items []Value) Value { return Value{Ref: &Object{Kind: List, Items: items}} }
