package snippet

import (
	"fmt"
	"strings"
	"testing"
)

// The turn and the place are what release 0.1.0 gives, whose core has every statement that is counted.
func TestABudgetEndsALoopAtTheSameTurnAsInTheRelease(t *testing.T) {
	const text = `package p
import ("fmt"; "strconv")
type pair struct{ a, b int }
func Run() {
	p, xs := &pair{1, 2}, make([]int, 50)
	for {
		for i, x := range xs[1:] {
			if x < len(xs) && i%2 == 0 {
				p.a += p.b + len(strconv.Itoa(i))
			}
		}
		fmt.Print(".")
	}
}`
	output, err := interpret(text, "Run", 1e7)
	turns := strings.Count(output, ".")
	if turns != 634 || !strings.HasPrefix(fmt.Sprint(err), "p.go:8:26: out of steps") {
		t.Errorf("%d turns: %v", turns, err)
	}
}
