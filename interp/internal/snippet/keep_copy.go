package snippet

import (
	"cmp"
	"reflect"
	"slices"
	"sort"
	"unsafe"
)

// A block is rows that overlap. It is copied whole, so that slices still share their arrays, and pointers still point into them.
type block struct {
	item       reflect.Type
	start, now unsafe.Pointer
	end        uintptr
}

// A copying makes what a survey has found again in the new machine.
type copying struct {
	*survey
	blocks []block // in the order of their old addresses
}

// copyAll fails only if memory is short.
func (s *survey) copyAll() (err error) {
	spend := s.now.hooks.Spend
	s.now.hooks.Spend = func(int) error { return nil } // these are not the snippet's steps
	defer func() {
		s.now.hooks.Spend = spend
		fault := recover()
		if fault != nil {
			err = s.now.explain(fault).Err
		}
	}()

	c := copying{s, mergeRows(s.rows)}
	for i := range c.blocks {
		c.copyBlock(&c.blocks[i])
	}
	for _, r := range s.rows {
		c.redirectRow(r)
	}
	for old, now := range s.boxes {
		now.value = c.copyOf(now.shape, old.value)
	}
	for old, now := range s.tables { // last, since a key may be in a box
		put := mapUpdate(now.shape)
		for e := old.start.next; e != nil; e = e.next {
			put(s.now, []reflect.Value{now.made, c.copyOf(now.shape.key, e.key), c.copyOf(now.shape.elem, e.value)})
		}
	}
	return nil
}

// mergeRows relies on Go's types: of two rows that overlap, one lies within an item of the other, or their items are alike but for arrays.
func mergeRows(rows []row) (blocks []block) {
	slices.SortFunc(rows, func(a, b row) int {
		return cmp.Or(cmp.Compare(uintptr(a.start), uintptr(b.start)), cmp.Compare(b.end(), a.end()))
	})
	for _, r := range rows {
		if len(blocks) == 0 || uintptr(r.start) >= blocks[len(blocks)-1].end {
			item := r.shape.erased
			for item.Kind() == reflect.Array {
				item = item.Elem()
			}
			blocks = append(blocks, block{item: item, start: r.start})
		}
		last := &blocks[len(blocks)-1]
		last.end = max(last.end, r.end())
		last.now = cmp.Or(last.now, r.home)
	}
	return blocks
}

func (c copying) copyBlock(b *block) {
	size := b.end - uintptr(b.start)
	count := int(size / b.item.Size())
	if b.now == nil {
		c.now.afford(int(size))
		b.now = reflect.MakeSlice(reflect.SliceOf(b.item), count, count).UnsafePointer()
	}
	reflect.Copy(reflect.SliceAt(b.item, b.now, count), reflect.SliceAt(b.item, b.start, count))
}

func (c copying) moved(old unsafe.Pointer) unsafe.Pointer {
	b := c.blocks[sort.Search(len(c.blocks), func(i int) bool { return c.blocks[i].end > uintptr(old) })]
	return unsafe.Add(b.now, uintptr(old)-uintptr(b.start))
}

func (c copying) redirectRow(r row) {
	if !r.shape.refers() {
		return
	}
	old := reflect.SliceAt(r.shape.erased, r.start, r.fresh)
	now := reflect.SliceAt(r.shape.erased, c.moved(r.start), r.fresh)
	for i := range r.fresh {
		c.redirect(r.shape, old.Index(i), now.Index(i))
	}
}

func (c copying) copyOf(of *shape, old reflect.Value) reflect.Value {
	now := reflect.New(of.erased).Elem()
	now.Set(old)
	c.redirect(of, old, now)
	return now
}

// redirect makes the copy of a value lead to the copies of what that leads to. It reads only the old value, since rows overlap.
func (c copying) redirect(of *shape, old, now reflect.Value) {
	switch {
	case !of.refers():
	case old.Kind() == reflect.Struct || old.Kind() == reflect.Array:
		for i := range of.parts() {
			part, oldPart := of.part(old, i)
			_, nowPart := of.part(now, i)
			c.redirect(part, oldPart, nowPart)
		}
	case old.IsNil():
	case of.isInterface():
		now.Set(reflect.ValueOf(c.boxes[as[*box](old)]))
	case of.key != nil:
		now.Set(c.tables[as[*table](old)].made)
	case of.elem == nil || of.elem.erased.Size() == 0: // an object of the run, or nothing at all
	case old.Kind() == reflect.Pointer:
		now.Set(reflect.NewAt(of.elem.erased, c.moved(old.UnsafePointer())))
	case old.Cap() > 0:
		now.Set(reflect.SliceAt(of.elem.erased, c.moved(old.UnsafePointer()), old.Cap()).Slice(0, old.Len()))
	}
}
