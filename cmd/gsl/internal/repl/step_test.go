package repl

import (
	"context"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/interp"
)

// A canceller stands for Ctrl-C at the moment that a script prints.
type canceller context.CancelFunc

func (c canceller) Write(text []byte) (int, error) {
	if len(text) > 0 {
		c()
	}
	return len(text), nil
}

func TestAnInterruptedStepIsSavedAsItsEvents(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var out strings.Builder
	r := &REPL{Out: &out, Options: interp.Options{Print: canceller(cancel)}, Warn: func([]interp.Warning) {}}
	for _, input := range []string{":load", "activity slow { wait(9s) }", `service other { wait(2s); print("now") }`, ":step slow 2"} {
		_, err := r.do(ctx, input)
		if err != nil {
			t.Fatal(err)
		}
	}

	if !strings.HasPrefix(out.String(), "Paused at 2 s.") || !strings.HasSuffix(out.String(), "after 1 of its 2 turns.\n") {
		t.Errorf("it printed\n%s", &out)
	}
	if !strings.HasSuffix(r.inputs(), "\n:step 3\n") || r.Faults != (Faults{Count: 1}) {
		t.Errorf("it has the faults %v, and would save\n%s", r.Faults, r.inputs())
	}
}
