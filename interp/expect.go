package interp

import (
	"errors"
	"strings"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

type expectation struct {
	condition value.Value
	node      *ir.Node
}

// A noted value is an operand of the expect that is being checked.
type noted struct {
	value.Value
	node *ir.Node
}

func (r *Run) addExpect(site *vm.Site, args []value.Value) (value.Value, error) {
	r.expects = append(r.expects, expectation{args[0], site.Node})
	return nothing(r.countDeclared())
}

func (r *Run) note(site *vm.Site, args []value.Value) (value.Value, error) {
	r.notes = append(r.notes, noted{args[0], site.Node})
	return args[0], nil
}

func (r *Run) checkExpects(counts *ExpectCounts) error {
	var failures source.Errors
	stream := r.ownStream("expects", 0)
	for _, e := range r.expects {
		r.notes, r.instant = r.notes[:0], r.machine.Steps
		holds, err := r.evaluate(e.condition, stream)
		var failure *source.Diagnostic
		switch {
		case err == nil && holds.Num == 1:
			counts.Passed++
			continue
		case err == nil:
			failure = source.Errorf(e.node.Span, "expect failed").Mendf("%s", r.explainNotes())
		case !errors.As(err, &failure):
			return err
		}
		if counts.Failed++; len(failures) <= source.MaxErrors {
			failures = append(failures, failure)
		}
	}
	if len(failures) > 0 {
		return failures
	}
	return nil
}

func (r *Run) explainNotes() string {
	var parts []string
	for _, n := range r.notes {
		shown := r.showQuoted(n.Value, n.node.Type)
		if n.node.Type.Kind == ir.Number && !n.Missing() {
			shown = units.Format(n.Num, n.node.Type.Dim, -1) // every digit, since the last may be the cause
		}
		parts = append(parts, strings.Join(strings.Fields(n.node.Span.Text()), " ")+" is "+shown)
	}
	return strings.Join(parts, "; ")
}
