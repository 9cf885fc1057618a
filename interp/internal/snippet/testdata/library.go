// The packages that snippets may import.
package p

import (
	"cmp"
	"container/heap"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/bits"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type task struct{ due, id int }

type queue []*task

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].due < q[j].due }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(*task)) }
func (q *queue) Pop() (last any) {
	last, *q = (*q)[len(*q)-1], (*q)[:len(*q)-1]
	return last
}

type code int

func (c code) Error() string { return "code " + strconv.Itoa(int(c)) }

type celsius float64

type label string

func ordering() {
	var tasks []task
	q := &queue{}
	for i := range 90 {
		tasks = append(tasks, task{i * 7919 % 11, i})
		heap.Push(q, &task{i * 31 % 7, i})
	}
	(*q)[40].due = -1
	heap.Fix(q, 40)
	fmt.Println(*heap.Remove(q, 9).(*task))
	for range 12 {
		fmt.Print(*heap.Pop(q).(*task))
	}
	sort.Sort(sort.Reverse(q))
	heap.Init(q)
	byDue := func(a, b task) int { return cmp.Or(0, cmp.Compare(a.due, b.due)) }
	unstable, stable := slices.Clone(tasks), slices.SortedStableFunc(slices.Values(tasks), byDue)
	slices.SortFunc(unstable, byDue)
	fmt.Println(*(*q)[5], unstable, stable, slices.MinFunc(tasks, byDue), slices.MaxFunc(tasks, byDue), slices.IsSortedFunc(tasks, byDue), sort.IsSorted(q))
	sort.Slice(tasks, func(i, j int) bool { return tasks[i].due > tasks[j].due })
	floats := []celsius{3, celsius(math.NaN()), -1, celsius(math.Inf(1))}
	slices.Sort(floats)
	words := sort.StringSlice{"b", "c", "a"}
	words.Sort()
	fmt.Println(tasks, floats, words, slices.Max(floats), sort.SearchInts([]int{1, 3}, 2), cmp.Less(floats[0], floats[1]))
	fmt.Println(slices.BinarySearchFunc(stable, task{due: 4}, byDue))
}

func collections() {
	fresh := func() []int { return append(make([]int, 0, 8), 1, 1, 2, 3, 3, 1) }
	for _, edit := range []func([]int) []int{
		slices.Compact[[]int], slices.Clip[[]int], func(s []int) []int { return slices.Delete(s, 1, 3) },
		func(s []int) []int { return slices.Insert(s, 2, s[3:5]...) }, func(s []int) []int { return slices.Insert(s, 6, 7, 8, 9) },
		func(s []int) []int { return slices.Replace(s, 1, 4, 9) }, func(s []int) []int { return slices.Repeat(s[2:4], 3) },
		func(s []int) []int { return slices.DeleteFunc(s, func(x int) bool { return x == 1 }) },
		func(s []int) []int { return slices.Concat(s[4:], nil, slices.Grow(s[:1], 20)) },
	} {
		s := fresh()
		fmt.Println(edit(s), s[:8])
	}
	s := fresh()
	fmt.Println(slices.Collect(slices.Chunk(s, 4)), slices.Index(s, 3), slices.Contains(s, 9), slices.Equal(s, s[:2]), slices.Compare(s[:2], s), slices.Min(s))
	fmt.Println(slices.Clone([]int(nil)) == nil, slices.Clone(s[:0]) == nil, slices.Concat[[]int]() == nil, maps.Clone(map[int]int(nil)) == nil)
	m := maps.Collect(slices.Backward(s))
	maps.DeleteFunc(m, func(k, v int) bool { return k == v })
	other := map[int]int{9: 9}
	maps.Copy(other, m)
	fmt.Println(other, slices.Sorted(maps.Values(m)), maps.Equal(m, other), maps.Equal(m, maps.Clone(m)))
}

func text() {
	var b strings.Builder
	b.WriteRune('é')
	b.WriteByte('x')
	fmt.Fprintf(&b, "%03d", 7)
	fmt.Println(b.String(), b.Len(), strings.Fields(" a b "), strings.Map(unicode.ToUpper, "ab"), strings.NewReplacer("a", "b", "b", "a").Replace("ab"))
	fmt.Println(slices.Collect(strings.Lines("a\nb")), strings.Join(strings.SplitN("a,b,c", ",", 2), "+"), strings.ReplaceAll("aa", "", "-"), utf8.RuneLen('é'))
	fmt.Println(strconv.Atoi("12x"))
	fmt.Println(strconv.ParseFloat("1.5", 64))
	fmt.Println(math.Pi, math.E, math.Phi, math.Sqrt2, math.SqrtE, math.SqrtPi, math.SqrtPhi, math.Ln2, math.Log2E, math.Ln10, math.Log10E, bits.Len(9))
	fmt.Println(math.MaxFloat32, math.SmallestNonzeroFloat32, math.MaxFloat64, math.SmallestNonzeroFloat64, math.MinInt, math.MaxInt, uint64(math.MaxUint), math.MinInt16, math.MaxUint32)
	wrapped := fmt.Errorf("a: %w", errors.Join(errors.New("b"), fmt.Errorf("%w and %w", code(1), code(2))))
	var c code
	found := errors.As(wrapped, &c)
	fmt.Println(wrapped, errors.Is(wrapped, code(2)), errors.Is(wrapped, code(3)), found, c, errors.Unwrap(c))
	fmt.Print(1, 2, "a", 3, label("l"), nil, 4.5, "\n")
	values := []any{
		nil, 42, uint8(200), -2.5, float32(0.1), "a\"é", true, 'x', 2i, code(3), celsius(1), label("l"), []byte("hi"), [2]byte{1, 2}, []string{"a", "b"}, []any{1, nil, code(4)},
		task{1, 2}, &task{3, 4}, (*task)(nil), []*task{nil}, map[task]bool{{2, 1}: true, {1, 5}: false}, map[string]int(nil), []int(nil), struct{ E error }{}, &[]int{1},
	}
	for _, format := range strings.Fields("%v %+v %#v %d %s %q %x %#X %6.2f %-8v| %08.3v %T %t %c %e %g %+d %5T %w") {
		for _, v := range values {
			if _, points := v.(*task); !points || format != "%w" {
				fmt.Printf(format+"\n", v)
			}
		}
	}
	for _, format := range []string{"%*d %%T\n", "%d\n", "%d %d %d\n", "%[2]d %[1]T\n", "%!\n", "%.*f\n", "100%"} {
		fmt.Printf(format, 4, 2)
	}
}

func Run() {
	ordering()
	collections()
	text()
}
