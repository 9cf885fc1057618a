// The order of evaluation: where the language fixes it, and where the compiler has a habit that code comes to rely on.
package p

import "fmt"

type node struct{ left, value int }

var (
	nodes  []node
	global int
)

func grow(depth int) int {
	at := len(nodes)
	nodes = append(nodes, node{value: depth})
	if depth > 0 {
		nodes[at].left = grow(depth - 1)
	}
	return at
}

func parse(into *int) bool {
	*into = 7
	return true
}

func parsed() (int, bool) {
	var n int
	return n, parse(&n)
}

func say[T any](x T) T {
	fmt.Print(x, " ")
	return x
}

func Run() {
	fmt.Println(say("ab")[say(1)], say([2]int{1, 2})[say(0)], say(map[int][1]int{})[say(3)][say(0)], say([]int{4})[say(0)])
	grow(5)
	fmt.Println(nodes)
	fmt.Println(parsed())
	x, text, xs, m, n := 1, "a", []int{1, 2, 3, 4, 5, 6, 7, 8, 9}, map[int]int{}, node{}
	bump := func() int {
		x, global, text, xs[0], m[0], n.left = x+1, global+1, text+"b", xs[0]+1, m[0]+1, n.left+1
		return 0
	}
	before := x
	bump()
	fmt.Println(before)
	fmt.Println(x + bump())
	fmt.Println(global*2, bump(), xs[0], n.left, float64(x), bump())
	fmt.Println(x, text, n, bump())
	fmt.Println(len(text) + bump())
	fmt.Println(m[0] + bump())
	fmt.Println(text + fmt.Sprint(bump()))
	fmt.Println(text+"c", bump())
	fmt.Println(say(x) + bump())
	fmt.Println(node{x, bump()}, []int{x, bump()}, [2]int{x, bump()}, &node{x, bump()})
	x += bump()
	m[0] += bump()
	xs[x%9] = bump()
	m[x] = bump()
	a, b := x, bump()
	if x > bump()+a {
		b++
	}
	fmt.Println(a, b, x, m, xs)
}
