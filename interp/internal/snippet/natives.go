package snippet

import (
	"cmp"
	"container/heap"
	"reflect"
	"sort"
	"strconv"
	"strings"
)

// The compiled functions that the library is written with, and those whose results must be paid for before they are made.

func join(m *Machine, parts []string, separator string) string {
	size := float64(len(parts)) * float64(len(separator))
	for _, part := range parts {
		size += float64(len(part))
	}
	m.allocate(size)
	return strings.Join(parts, separator)
}

func repeat(m *Machine, text string, count int) string {
	m.allocate(float64(len(text)) * float64(count))
	return strings.Repeat(text, count)
}

func replace(m *Machine, text, old, by string, most int) string {
	count := strings.Count(text, old)
	if most >= 0 {
		count = min(count, most)
	}
	m.allocate(float64(count) * float64(len(by)))
	return strings.Replace(text, old, by, most)
}

func replacePairs(m *Machine, text string, pairs []string) string {
	for i := 1; i < len(pairs); i += 2 {
		m.allocate(float64(strings.Count(text, pairs[i-1])) * float64(len(pairs[i])))
	}
	return strings.NewReplacer(pairs...).Replace(text)
}

func formatFloat(m *Machine, x float64, format byte, precision, size int) string {
	m.allocate(float64(precision))
	return strconv.FormatFloat(x, format, precision, size)
}

func write(m *Machine, text string) {
	m.spend(printSteps + 10*len(text))
	m.check(m.hooks.Print(text))
}

func sliceIn(b *box) reflect.Value {
	if b == nil || b.value.Kind() != reflect.Slice {
		panic("the value to sort is not a slice")
	}
	return b.value
}

func length(slice *box) int { return sliceIn(slice).Len() }

func sortSlice(sorter func(any, func(i, j int) bool)) func(*box, func(i, j int) bool) {
	return func(slice *box, less func(i, j int) bool) { sorter(sliceIn(slice).Interface(), less) }
}

// sortOrdered is slices.Sort. All of Go's sorts share one algorithm, so they leave equal items in the same order.
func sortOrdered(m *Machine, slice *box) {
	v := slice.value
	m.spend(100 * v.Len())
	sort.Slice(v.Interface(), func(i, j int) bool { return compareOrdered(v.Index(i), v.Index(j)) < 0 })
}

func compareOrdered(a, b reflect.Value) int {
	switch {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	}
	return cmp.Compare(a.String(), b.String())
}

// A collection is a snippet's sort.Interface or heap.Interface.
type collection struct {
	*Machine
	self *box
}

func (c collection) Len() int { return int(c.invoke(c.self, "Len")[0].Int()) }

func (c collection) Less(i, j int) bool {
	return c.invoke(c.self, "Less", reflect.ValueOf(i), reflect.ValueOf(j))[0].Bool()
}

func (c collection) Swap(i, j int) { c.invoke(c.self, "Swap", reflect.ValueOf(i), reflect.ValueOf(j)) }

func (c collection) Push(x any) { c.invoke(c.self, "Push", reflect.ValueOf(x)) }

func (c collection) Pop() any { return c.invoke(c.self, "Pop")[0].Interface() }

func sortBy(m *Machine, items *box, stable bool) {
	if stable {
		sort.Stable(collection{m, items})
	} else {
		sort.Sort(collection{m, items})
	}
}

func operateHeap(m *Machine, operation string, items, item *box, index int) (taken *box) {
	switch h := (collection{m, items}); operation {
	case "Init":
		heap.Init(h)
	case "Push":
		heap.Push(h, item)
	case "Fix":
		heap.Fix(h, index)
	case "Pop":
		taken, _ = heap.Pop(h).(*box)
	default:
		taken, _ = heap.Remove(h, index).(*box)
	}
	return taken
}

func canCompare(b *box) bool { return b.comparable }

// assign stores an error where a pointer points, if its type allows that.
func assign(m *Machine, pointer, err *box) bool {
	if pointer == nil || !pointer.isPointer() || pointer.value.IsNil() {
		panic("errors: target must be a non-nil pointer")
	}
	v, ok := m.assert(err, pointer.elem)
	if ok {
		pointer.value.Elem().Set(v)
	}
	return ok
}
