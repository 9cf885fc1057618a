package value

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/engine"
)

// A table finds a map's items by key. While the keys are consecutive whole
// numbers it keeps only the first; while they are few, no index.
type table struct {
	first   float64
	keys    []Value // by item; absent where one was deleted
	index   map[hashKey]int32
	deleted int
	owner   any // of a handle, which has no items
}

const fewKeys = 8

type hashKey struct {
	num  float64
	text string
	ref  *Object
}

func hashKeyOf(v Value) hashKey {
	if v.Ref != nil && v.Ref.Kind == Text {
		return hashKey{text: v.Ref.Text}
	}
	return hashKey{num: v.Num, ref: v.Ref}
}

// NewMap returns an empty map, which keeps its keys in the order that they are added.
func NewMap() Value { return Value{Ref: &Object{Kind: Map, table: new(table)}} }

// Len returns the number of items.
func (o *Object) Len() int {
	if o.table != nil {
		return len(o.Items) - o.table.deleted
	}
	return len(o.Items)
}

// Find returns the index in Items of a key's value, or -1.
func (o *Object) Find(key Value) int {
	t := o.table
	switch {
	case t.keys == nil:
		i := int(key.Num - t.first)
		if key.Ref == nil && i >= 0 && i < len(o.Items) && t.first+float64(i) == key.Num {
			return i
		}
	case t.index == nil:
		wanted := hashKeyOf(key)
		return slices.IndexFunc(t.keys, func(k Value) bool { return hashKeyOf(k) == wanted })
	default:
		i, found := t.index[hashKeyOf(key)]
		if found {
			return int(i)
		}
	}
	return -1
}

// Set gives a key a value. The key must not be NaN.
func (o *Object) Set(key, item Value) {
	i := o.Find(key)
	if i >= 0 {
		o.Items[i] = item
		return
	}

	t := o.table
	if len(o.Items) == 0 && key.Num == math.Trunc(key.Num) && math.Abs(key.Num) < 1<<50 {
		t.first = key.Num
	}
	if t.keys != nil || key.Ref != nil || key.Num != t.first+float64(len(o.Items)) {
		o.spellOutKeys()
		t.keys = append(t.keys, key)
		if t.index != nil {
			t.index[hashKeyOf(key)] = int32(len(o.Items))
		} else {
			t.reindex()
		}
	}
	o.Items = engine.Append(o.Items, item)
}

// Delete takes a key out of a map.
func (o *Object) Delete(key Value) {
	i := o.Find(key)
	if i < 0 {
		return
	}
	o.spellOutKeys()
	t := o.table
	delete(t.index, hashKeyOf(key))
	t.keys[i], o.Items[i] = Absent(), Absent()
	t.deleted++
	if t.deleted*2 > len(o.Items) {
		t.keys, o.Items, t.deleted = dropAbsent(t.keys), dropAbsent(o.Items), 0
		t.reindex()
	}
}

func dropAbsent(values []Value) []Value {
	return slices.DeleteFunc(values, func(v Value) bool { return !v.Given() })
}

func (o *Object) spellOutKeys() {
	if o.table.keys == nil {
		o.table.keys = o.Keys()
		o.table.reindex()
	}
}

func (t *table) reindex() {
	t.index = nil
	if len(t.keys) <= fewKeys {
		return
	}

	t.index = make(map[hashKey]int32, len(t.keys))
	for i, key := range t.keys {
		if key.Given() {
			t.index[hashKeyOf(key)] = int32(i)
		}
	}
}

// Keys returns a new slice of a map's keys.
func (o *Object) Keys() []Value {
	if o.table.keys != nil {
		return dropAbsent(slices.Clone(o.table.keys))
	}
	keys := make([]Value, len(o.Items))
	for i := range keys {
		keys[i].Num = o.table.first + float64(i)
	}
	return keys
}

// Values returns a new slice of a map's values, or of a list's items.
func (o *Object) Values() []Value { return dropAbsent(slices.Clone(o.Items)) }

// Indexed returns a map from 0, 1, 2 and so on to items, which it takes over.
func Indexed(items []Value) Value {
	return Value{Ref: &Object{Kind: Map, Items: items, table: new(table)}}
}

// Container returns an object of the model that has members, which are found by name like a map's items.
func Container(id int) Value { return Value{Num: float64(id), Ref: &Object{table: new(table)}} }

// Handle returns a value that stands for an object of the run, and keeps it alive.
func Handle[T any](owner *T) Value { return Value{Ref: &Object{table: &table{owner: owner}}} }

// Owner returns what a handle stands for.
func Owner[T any](v Value) *T {
	owner, _ := v.Ref.table.owner.(*T)
	return owner
}
