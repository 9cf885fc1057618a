package snippet

import (
	"reflect"
	"unicode/utf8"
)

// A table is a map that ranges in the order in which its keys were added.
type table struct {
	index  map[any]*entry
	start  entry // before the first
	last   *entry
	length int
	added  uint64
}

// An entry that is deleted keeps its next, so a range that stands on it can go on.
type entry struct {
	key, value     reflect.Value
	previous, next *entry
	serial         uint64
	deleted        bool
}

func makeMap(*Machine, []reflect.Value) []reflect.Value {
	t := &table{index: map[any]*entry{}}
	t.last = &t.start
	return values(t)
}

func mapLength(_ *Machine, args []reflect.Value) []reflect.Value {
	t := as[*table](args[0])
	if t != nil {
		return values(t.length)
	}
	return values(0)
}

func (m *Machine) find(s *shape, args []reflect.Value) (t *table, key any, found *entry) {
	t = as[*table](args[0])
	key = m.key(s.key, args[1], 0)
	if t != nil {
		found = t.index[key]
	}
	return t, key, found
}

func lookup(s *shape, commaOK bool) operation {
	return func(m *Machine, args []reflect.Value) []reflect.Value {
		value := reflect.Zero(s.elem.erased)
		_, _, e := m.find(s, args)
		if e != nil {
			value = e.value
		}
		if commaOK {
			return []reflect.Value{value, reflect.ValueOf(e != nil)}
		}
		return one(value)
	}
}

func mapUpdate(s *shape) operation {
	return func(m *Machine, args []reflect.Value) []reflect.Value {
		t, key, e := m.find(s, args)
		if t == nil {
			panic(m.runtimeError("assignment to entry in nil map"))
		}
		if e == nil {
			m.allocate(200 + float64(s.elem.erased.Size()))
			t.added, t.length = t.added+1, t.length+1
			e = &entry{previous: t.last, serial: t.added}
			t.index[key], t.last.next = e, e
			t.last = e
		}
		e.key, e.value = args[1], args[2]
		return nil
	}
}

func mapDelete(s *shape) operation {
	return func(m *Machine, args []reflect.Value) []reflect.Value {
		t, key, e := m.find(s, args)
		if e != nil {
			delete(t.index, key)
			t.remove(e)
		}
		return nil
	}
}

func (t *table) remove(e *entry) {
	e.previous.next = e.next
	if e.next != nil {
		e.next.previous = e.previous
	} else {
		t.last = e.previous
	}
	e.deleted, t.length = true, t.length-1
}

func (t *table) clear() {
	for t != nil && t.length > 0 {
		clear(t.index)
		t.remove(t.last)
	}
}

func startRange(_ *Machine, args []reflect.Value) []reflect.Value {
	if args[0].Kind() == reflect.String {
		return values(&state{text: args[0].String()})
	}

	t := as[*table](args[0])
	if t != nil {
		return values(&state{cursor: &t.start, newest: t.added})
	}
	return values(new(state))
}

// nextInRange skips the keys that are added during the range, as Go may.
func nextInRange(key, value reflect.Type) operation {
	return func(_ *Machine, args []reflect.Value) []reflect.Value {
		s := as[*state](args[0])
		r, size := utf8.DecodeRuneInString(s.text[s.offset:])
		if size > 0 {
			s.offset += size
			return []reflect.Value{reflect.ValueOf(true), reflect.ValueOf(s.offset - size), reflect.ValueOf(r)}
		}

		for s.cursor != nil {
			s.cursor = s.cursor.next
			if s.cursor != nil && !s.cursor.deleted && s.cursor.serial <= s.newest {
				return []reflect.Value{reflect.ValueOf(true), s.cursor.key, s.cursor.value}
			}
		}
		return []reflect.Value{reflect.ValueOf(false), reflect.Zero(key), reflect.Zero(value)}
	}
}
