package snippet

import (
	"fmt"
	"reflect"
	"unsafe"
)

// A survey finds all that some package variables of an old machine lead to, and whether a new machine can use it.
// It looks at the old values through the new shapes, which have the same layouts.
type survey struct {
	old, now *Machine
	sameRun  bool
	lost     []packageVariable

	rows         []row
	lowest       map[rowEnd]uintptr
	boxes        map[*box]*box // the new for each old one, as yet empty
	tables       map[*table]newTable
	counterparts map[*shape]*shape
	waiting      []func()
	obstacle     string
}

// A row is values side by side in the old memory: a variable, what a pointer points to, or a slice up to its capacity.
type row struct {
	shape *shape
	start unsafe.Pointer
	count int
	fresh int            // how many of them, from the first, no earlier row has had
	home  unsafe.Pointer // of a package variable, in the new machine
}

func (r row) end() uintptr { return uintptr(r.start) + uintptr(r.count)*r.shape.erased.Size() }

// The slices of one array mostly end together, so each item needs only one visit.
type rowEnd struct {
	shape *shape
	end   uintptr
}

type newTable struct {
	shape *shape
	made  reflect.Value
}

func newSurvey(old, now *Machine, sameRun bool, lost []packageVariable) *survey {
	return &survey{
		old: old, now: now, sameRun: sameRun, lost: lost,
		lowest: map[rowEnd]uintptr{}, boxes: map[*box]*box{}, tables: map[*table]newTable{}, counterparts: map[*shape]*shape{},
	}
}

// add takes in a variable of the new machine, or sets the obstacle to keeping it. It does not recurse, since a list may be long.
func (s *survey) add(v packageVariable) bool {
	s.addRow(row{
		shape: v.shape, count: 1,
		start: s.old.storageOf(v.key, v.shape.erased).UnsafePointer(),
		home:  s.now.storageOf(v.key, v.shape.erased).UnsafePointer(),
	})
	for len(s.waiting) > 0 && s.obstacle == "" {
		next := s.waiting[len(s.waiting)-1]
		s.waiting = s.waiting[:len(s.waiting)-1]
		next()
	}
	return s.obstacle == ""
}

func (s *survey) addRow(r row) {
	start, end := uintptr(r.start), r.end()
	if start == end {
		return
	}
	for _, v := range s.lost {
		storage := s.old.storage[v.key]
		if storage.IsValid() && start-storage.Pointer() < storage.Type().Elem().Size() {
			s.obstacle = fmt.Sprintf("it holds a pointer into %s, which is not kept", v.name)
		}
	}

	lowest, known := s.lowest[rowEnd{r.shape, end}]
	if !known {
		lowest = end
	}
	if start < lowest {
		r.fresh = int((lowest - start) / r.shape.erased.Size())
		s.lowest[rowEnd{r.shape, end}] = start
	} else if r.home == nil {
		return
	}
	s.rows = append(s.rows, r)

	if r.shape.refers() {
		s.waiting = append(s.waiting, func() {
			items := reflect.SliceAt(r.shape.erased, r.start, r.fresh)
			for i := range r.fresh {
				s.visit(r.shape, items.Index(i))
			}
		})
	}
}

// refers reports whether a value of a shape may lead to others.
func (s *shape) refers() bool {
	switch s.erased.Kind() {
	case reflect.Array:
		return s.elem.refers()
	case reflect.Struct:
		for _, field := range s.fields {
			if field.refers() {
				return true
			}
		}
	}
	return s.erased.Kind() == reflect.Pointer || s.erased.Kind() == reflect.Slice
}

func (s *survey) visit(of *shape, v reflect.Value) {
	switch {
	case !of.refers():
	case v.Kind() == reflect.Struct || v.Kind() == reflect.Array:
		for i := range of.parts() {
			s.visit(of.part(v, i))
		}
	case v.IsNil():
	case v.Kind() == reflect.Slice:
		s.addRow(row{shape: of.elem, start: v.UnsafePointer(), count: v.Cap()})
	case of.isInterface():
		s.visitBox(of, as[*box](v))
	case of.key != nil:
		s.visitTable(of, as[*table](v))
	case !of.isPointer():
		s.obstacle = "it holds a func of the old code"
	case of.elem != nil:
		s.addRow(row{shape: of.elem, start: v.UnsafePointer(), count: 1})
	case !s.sameRun:
		s.obstacle = fmt.Sprintf("it holds a %s, and a run that has not begun is made anew", nameOf(of.goType))
	}
}

func (s *survey) visitTable(of *shape, t *table) {
	_, known := s.tables[t]
	if known {
		return
	}
	s.tables[t] = newTable{of, makeMap(nil, nil)[0]}
	s.waiting = append(s.waiting, func() {
		for e := t.start.next; e != nil; e = e.next {
			s.visit(of.key, e.key)
			s.visit(of.elem, e.value)
		}
	})
}

func (s *survey) visitBox(iface *shape, b *box) {
	now := s.counterpart(b.shape)
	switch {
	case now == nil:
		s.obstacle = fmt.Sprintf("it holds a %s in an interface, and the new code puts no such value in one", nameOf(b.goType))
	case s.now.lacks(now, iface) != "":
		s.obstacle = fmt.Sprintf("it holds a %s, which has lost the method %s", nameOf(b.goType), s.now.lacks(now, iface))
	case s.boxes[b] == nil:
		s.boxes[b] = &box{shape: now}
		s.waiting = append(s.waiting, func() { s.visit(now, b.value) })
	}
}

// counterpart returns the one type of the new code that is like an old one and has its methods ready, or nil.
func (s *survey) counterpart(old *shape) *shape {
	found, known := s.counterparts[old]
	if known {
		return found
	}
	for _, now := range s.now.allShapes {
		if now.methods == nil || now.erased != old.erased || typeChange(old, now) != "" {
			continue
		}
		if found != nil {
			return nil // two functions declare it
		}
		found = now
	}
	s.counterparts[old] = found
	return found
}
