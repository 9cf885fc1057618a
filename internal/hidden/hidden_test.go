package hidden_test

import (
	"testing"

	"github.com/gsl-sim/gsl/internal/hidden"
)

type (
	hiddenCause = hidden.Part[struct{ Retries int }]
	hiddenSpec  = hidden.Part[struct{ User string }]

	cause struct{ hiddenCause }
	spec  struct {
		cause
		hiddenSpec
	}
)

func TestAPartIsCopiedAndComparedWithItsStruct(t *testing.T) {
	var first spec
	hidden.Of(&first).User = "ann"
	second := first
	if second != first || hidden.Of(&second).User != "ann" {
		t.Errorf("the copy is %v, want %v", second, first)
	}

	hidden.Of(&second.cause).Retries = 2
	if second == first || hidden.Of(&first.cause).Retries != 0 {
		t.Errorf("a change to the copy has left %v and %v", first, second)
	}
}

func TestAStructStaysOnTheStack(t *testing.T) {
	if testing.CoverMode() != "" {
		t.Skip("counters may keep the compiler from inlining")
	}
	total := 0
	allocations := testing.AllocsPerRun(100, func() {
		var local cause
		hidden.Of(&local).Retries++
		total += hidden.Of(&local).Retries
	})
	if allocations != 0 || total == 0 {
		t.Errorf("got %v allocations and a total of %d", allocations, total)
	}
}
