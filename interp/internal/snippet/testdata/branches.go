// Package p has the forms whose checks, copies and jumps the lowering leaves out, and their near misses.
package p

import (
	"fmt"
	"math"
)

type node struct {
	value int
	next  *node
}

func try(name string, f func()) {
	defer func() { fmt.Println(name, recover()) }()
	f()
}

func ranges() {
	long, short := []int{1, 2, 3, 4}, []int{5, 6}
	try("another slice", func() {
		for i := range long {
			fmt.Println(long[i], short[i])
		}
	})
	try("a slice that shrinks", func() {
		xs := long
		for i := range xs {
			xs = xs[1:]
			fmt.Println(xs[i])
		}
	})

	last, before := -1, -1
	for range 2 {
		for i, x := range long {
			if x%2 == 0 {
				continue
			}
			before, last = last, i
		}
		fmt.Println(before, last)
	}

	for rangeindex := 0; rangeindex < 3; rangeindex++ {
		fmt.Println(rangeindex+1, rangeindex)
	}
}

func tails() {
	xs := make([]int, 2, 5)
	for _, low := range []int{-1, 0, 2, 3, 6} {
		try("tail", func() { fmt.Println(xs[low:], cap(xs[low:])) })
	}
	var none []int
	fmt.Println(none[0:] == nil, none[:] == nil, xs[2:] == nil)

	kept := [][]int{}
	for rest := []int{1, 2, 3}; len(rest) > 0; rest = rest[1:] {
		kept = append(kept, rest)
	}
	fmt.Println(kept)
}

func pointers(n *node, early bool) {
	if early {
		fmt.Println(n.value)
	}
	for {
		fmt.Println(n.value, n.value)
		n = n.next
	}
}

func comparisons(x, y float64) (held string) {
	if x < y {
		held += "<"
	}
	if x >= y {
		held += ">="
	}
	if x != y {
		held += "!="
	}
	if !(x == y) {
		held += "!"
	}
	return held
}

// guards has more checks in a row than are nested.
func guards(x []int) int {
	return x[0] + x[1] + x[2] + x[3] + x[4] + x[5] + x[6] + x[7] + x[8] + x[9] + x[10] + x[11] + x[12] + x[13] + x[14] +
		x[15] + x[16] + x[17] + x[18] + x[19] + x[20] + x[21] + x[22] + x[23] + x[24] + x[25] + x[26] + x[27] + x[28] + x[29] +
		x[30] + x[31] + x[32] + x[33] + x[34] + x[35] + x[36] + x[37] + x[38] + x[39] + x[40] + x[41] + x[42] + x[43] + x[44]
}

func Run() {
	ranges()
	tails()
	try("nil at once", func() { pointers(nil, false) })
	try("nil later", func() { pointers(&node{1, &node{value: 2}}, true) })
	fmt.Println(comparisons(1, 2), comparisons(2, 2), comparisons(math.NaN(), 2))
	for _, length := range []int{3, 43, 45} {
		try("guards", func() { fmt.Println(guards(make([]int, length))) })
	}
}
