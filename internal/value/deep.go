package value

import (
	"maps"
	"math"
	"slices"
)

const (
	maxDepth = 1000
	// MaxItems is the most items that a list or a map may hold, and that one copy or comparison may visit.
	MaxItems = 50_000_000
)

// A Walk goes through values in depth, and gives up on those that contain themselves or are too large.
type Walk struct {
	Visited int
	GaveUp  bool
	// Afford, if set, is asked before each part is copied. Refusal is its error.
	Afford  func(bytes int) error
	Refusal error
	depth   int
}

func (w *Walk) enter(o *Object) bool {
	w.Visited += len(o.Items) + 1
	w.depth++
	w.GaveUp = w.GaveUp || w.depth > maxDepth || w.Visited > MaxItems+1 // the value itself is no item
	return !w.GaveUp
}

// Copy returns a value that shares nothing changeable with v.
func (w *Walk) Copy(v Value) Value {
	if v.Ref == nil || v.Ref.Kind < List {
		return v
	}
	entered := w.enter(v.Ref)
	if !entered {
		return v
	}
	if w.Afford != nil {
		w.Refusal = w.Afford(ObjectBytes + len(v.Ref.Items)*Bytes)
	}
	if w.Refusal != nil {
		w.GaveUp = true
		return v
	}

	copied := &Object{Kind: v.Ref.Kind, Items: make([]Value, len(v.Ref.Items))}
	for i, item := range v.Ref.Items {
		copied.Items[i] = w.Copy(item)
	}
	if t := v.Ref.table; t != nil {
		copied.table = &table{t.first, slices.Clone(t.keys), maps.Clone(t.index), t.deleted, nil}
	}
	w.depth--
	return Value{v.Num, copied}
}

// Equal reports whether two values of one type hold the same.
func (w *Walk) Equal(a, b Value) bool {
	switch {
	case a.Ref != nil && a == b:
		return true
	case a.Missing() || b.Missing():
		return math.Float64bits(a.Num) == math.Float64bits(b.Num)
	case a.Ref == b.Ref || a.Ref == nil || b.Ref == nil || a.Ref.Kind == Opaque:
		return a == b
	case a.Ref.Kind == Text:
		return a.Ref.Text == b.Ref.Text
	case a.Ref.Len() != b.Ref.Len():
		return false
	}

	entered := w.enter(a.Ref)
	if !entered {
		return false
	}
	defer func() { w.depth-- }()
	if a.Ref.Kind != Map {
		return slices.EqualFunc(a.Ref.Items, b.Ref.Items, w.Equal)
	}
	for _, key := range a.Ref.Keys() {
		i := b.Ref.Find(key)
		if i < 0 || !w.Equal(a.Ref.Items[a.Ref.Find(key)], b.Ref.Items[i]) {
			return false
		}
	}
	return true
}
