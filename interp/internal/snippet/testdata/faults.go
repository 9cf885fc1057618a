// What bare yaegi is known to get wrong.
package p

import (
	"fmt"
	"math"
	"slices"
)

func total(xs []int) (sum int) {
	for _, x := range xs {
		sum += x
	}
	return
}

func swap(x, y int) (a, b int) {
	a, b = x, y
	return b, a
}

func g(x int) int { return x }

func sign(x float64, pair [2]float32) (bool, bool) {
	return math.Signbit(x), math.Signbit(float64(pair[1]))
}

func Run() {
	var s int
	for range 3 {
		s = total([]int{1, 2})
		fmt.Println(s)
	}
	a, b := swap(1, 2)
	a, b = g(b), g(a)
	fmt.Println(a, b)
	x := 5
	switch {
	case x < 0, x > 3:
		fmt.Println("matches")
	}
	switch {
	default:
	case x > 1:
		fmt.Println("first")
	case x > 3:
		fmt.Println("last")
	}
	var f float64 = 7 / 2
	defer fmt.Println(x, f)
	x = 2
	xs, m := []int{3, 1, 2}, map[int]int{1: 1}
	slices.Sort(xs)
	fmt.Println(xs, min(x, 1, 4), max("a", "b"))
	slices.SortFunc(xs, func(a, b int) int { return b - a })
	clear(m)
	clear(xs[:1])
	fmt.Println(xs, len(m))
	var turns []func() int64
	for i := range int64(3) {
		turns = append(turns, func() int64 { return i })
	}
	for turn := range slices.Values(turns) {
		fmt.Println(turn())
	}
	zero := 0.0
	fmt.Println(sign(-zero, [2]float32{1: float32(-zero)}))
	big := int64(1<<53 + 1<<29 + 1)
	fmt.Println(float32(big), float32(uint64(big)<<10), min(-zero, zero), max(math.NaN(), zero))
}
