// Defers, panics and their messages.
package p

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

type guard struct{ label string }

func (g guard) rescue() { fmt.Println(g.label, recover()) }

func try(f func()) {
	defer func() {
		r := recover()
		_, isError := r.(error)
		fmt.Println(r, isError)
	}()
	f()
}

func doubled() (n int, err error) {
	defer func() {
		if r := recover(); r != nil {
			n, err = n*2, fmt.Errorf("caught: %v", r)
		}
	}()
	n = 4
	panic(errors.New("boom"))
}

func unnamed() int {
	defer func() { _ = recover() }()
	defer func() { panic(1) }()
	return 5
}

func inRange() (log []int) {
	for x := range slices.Values([]int{1, 2, 3}) {
		defer func() { log = append(log, x) }()
		for y := range slices.Values([]int{1, 2}) {
			if x+y == 4 {
				return []int{0}
			}
		}
	}
	return nil
}

func Run() {
	fmt.Println(doubled())
	fmt.Println(unnamed(), inRange())
	xs, big, negative := make([]int, 2, 3), 5, -1
	var none *guard
	var table map[any]int
	var f func()
	for _, risky := range []func(){
		func() { _ = xs[big] }, func() { _ = xs[negative] }, func() { _ = xs[:big] }, func() { _ = xs[big:] }, func() { _ = xs[negative:] },
		func() { _ = xs[:negative] }, func() { _ = xs[:1:big] }, func() { _ = xs[:big:2] }, func() { _ = xs[big:1:2] }, func() { _ = xs[negative:1:2] },
		func() { _ = "abc"[:big] }, func() { _ = (&[3]int{})[:big] }, func() { _ = make([]int, negative) }, func() { _ = make([]int, big, len(xs)) },
		func() { _ = none.label }, func() { table[1] = 1 }, func() { map[any]int{}[xs] = 1 }, func() { _ = any(xs) == any(xs) }, f,
		func() { defer f() }, func() { defer panic("deferred") }, func() { _ = strings.Repeat("a", negative) }, func() { _ = slices.Max(xs[:0]) },
		func() { _ = any(1).(error) }, func() { _ = any(nil).(error) }, func() { _ = error(nil).Error() }, func() { _ = any(1).(string) },
		func() { defer guard{"method"}.rescue(); panic(1) },
		func() { rescue := guard{"value"}.rescue; defer rescue(); panic(2) },
		func() { defer interface{ rescue() }(&guard{"interface"}).rescue(); panic(3) },
		func() { defer recover(); panic(4) },
		func() { defer func() { try(func() { panic("inner") }) }(); panic("outer") },
		func() { defer func() { defer guard{"nested"}.rescue() }(); panic(5) },
		func() { slices.SortFunc(xs, func(a, b int) int { panic("in a sort") }) },
	} {
		try(risky)
	}
	m := map[int]int{1: 1}
	func() {
		defer delete(m, 1)
		defer copy(xs, []int{8})
	}()
	fmt.Println(m, xs)
}
