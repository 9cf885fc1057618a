// Methods, embedding, generics and recursive types.
package p

import "fmt"

type named interface{ name() string }

type base struct{ n int }

func (b base) name() string { return fmt.Sprint("base", b.n) }
func (b *base) bump()       { b.n++ }

type middle struct {
	*base
	extra [2]base
}

type outer struct {
	middle
	named
	_ int
}

type tree[K ~int | ~string, V any] struct {
	key         K
	value       V
	left, right *tree[K, V]
}

func (t *tree[K, V]) put(key K, value V) *tree[K, V] {
	switch {
	case t == nil:
		return &tree[K, V]{key: key, value: value}
	case key < t.key:
		t.left = t.left.put(key, value)
	default:
		t.right = t.right.put(key, value)
	}
	return t
}

func (t *tree[K, V]) walk(yield func(K, V) bool) {
	if t != nil {
		t.left.walk(yield)
		yield(t.key, t.value)
		t.right.walk(yield)
	}
}

type folder struct {
	name  string
	kids  []folder
	owner *user
	index map[string]folder
}

type user struct{ homes [1][]*folder }

type state func(int) (state, int)

type set[T comparable] = map[T]struct{}

type day int

const (
	monday day = iota + 1
	_
	wednesday
	huge = 1 << 100
)

func (d day) String() string { return [...]string{1: "Mon", 3: "Wed"}[d] }

var (
	first  = second + 1
	second = later()
	order  []string
)

func later() int { return len(order) + 4 }
func init()      { order = append(order, "one") }
func init()      { order = append(order, "two") }

func sum[T int | float64](first T, rest ...T) T {
	type local struct{ x T }
	for _, x := range rest {
		first += x
	}
	_, same := any(local{}).(local)
	fmt.Println(rest == nil, same)
	return first
}

func pair() (int, int) { return 1, 2 }

func Run() {
	o := outer{middle: middle{base: &base{1}}, named: base{9}}
	early := o.middle.name
	o.bump()
	(*base).bump(&o.extra[1])
	fmt.Println(early(), o.name(), named.name(o.middle), named(&o.extra[1]).name(), o == outer{o.middle, base{9}, 5})
	var t *tree[string, []day]
	for i, key := range []string{"m", "c", "x", "a"} {
		t = t.put(key, []day{monday, wednesday}[:i%3])
	}
	t.walk(func(key string, days []day) bool {
		fmt.Printf("%s %v %d %T\n", key, days, days, &tree[string, []int]{})
		return true
	})
	root := folder{name: "/", kids: []folder{{name: "a", kids: []folder{{name: "b"}}}}}
	copied := root
	copied.kids[0].kids = append(copied.kids[0].kids, folder{name: "c", index: map[string]folder{"k": {name: "d"}}})
	fmt.Printf("%+v\n", root)
	root.owner = &user{homes: [1][]*folder{{&root}}}
	fmt.Println(func() folder { return root }().owner.homes[0][0].kids[0].name, copied.owner == nil)
	var step state
	step = func(n int) (state, int) { return step, n * 2 }
	next, n := step(2)
	_, n = next(n)
	keys := set[any]{1: {}, int8(1): {}, base{2}: {}, [2]any{"a", nil}: {}}
	_, has := keys[[2]any{"a", nil}]
	fmt.Println(n, len(keys), has, first, second, order, huge>>98, sum(1.5), sum(pair()), sum(1, []int{2, 3}...), *new(7), day(5))
	shared := make([]int, 2, 4)
	a, b := append(shared, 1), append(shared, 2)
	array := [3]int{1, 2, 3}
	for i, x := range array {
		array[2] = 10
		a[i] += x
	}
	for i, x := range &array {
		array[2] = 20
		a[i] += x
	}
	i := 0
	i, a[i] = 1, 7
	(*[2]int)(a)[1]++
	fmt.Println(a, b, cap(a[1:2:3]), copy(a[1:], a), a, string(append([]byte("a"), "bc"...)), copy(make([]byte, 2), "xyz"))
	counts := map[base][]int{}
	counts[base{1}] = append(counts[base{1}], 4)
	nested := map[string]map[float64]int{"a": {}}
	nested["a"][0.5]++
	fmt.Println(counts, nested, nested["none"][1])
	for key := range keys {
		delete(keys, key)
	}
	var none *base
	var held named = none
	fmt.Println(len(keys), held == nil, none == nil, struct{ A, b any }{monday, monday})
}
