// Package expects is expect: the conditions that are checked when a run has ended.
package expects

import (
	"errors"
	"strings"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, operations) }

// Expects are those of one run.
type Expects struct {
	run      *kernel.Run
	all      []written
	operands []written // of the one that is being checked
}

// written is a condition or an operand, with where it stands.
type written struct {
	value.Value
	node *ir.Node
}

// Counts say how many have held.
type Counts struct{ Passed, Failed int }

func start(run *kernel.Run) *Expects { return &Expects{run: run} }

func operations(set *entry.Set[Expects]) {
	set.Operation(ir.Expect, func(e *Expects, n *ir.Node) vm.Native {
		return func(_ *vm.Site, args []value.Value) (value.Value, error) {
			condition := args[0]
			e.all = append(e.all, written{condition, n})
			return value.Value{}, e.run.Setup.Count()
		}
	})
	set.Operation(ir.Note, func(e *Expects, n *ir.Node) vm.Native {
		return func(_ *vm.Site, args []value.Value) (value.Value, error) {
			operand := args[0]
			e.operands = append(e.operands, written{operand, n})
			return operand, nil
		}
	})
}

// Check returns an error that names those which are false.
func (e *Expects) Check() (Counts, error) {
	var counts Counts
	var failures source.Errors
	stream := e.run.Draws.For("expects", 0)
	for _, condition := range e.all {
		e.operands = e.operands[:0]
		e.run.NewInstant()
		holds, err := e.run.Evaluate(condition.Value, stream)

		var failure *source.Diagnostic
		switch {
		case err == nil && holds.Num == 1:
			counts.Passed++
			continue
		case err == nil:
			failure = source.Errorf(condition.node.Span, "expect failed").Mendf("%s", e.showOperands())
		case !errors.As(err, &failure):
			return counts, err
		}
		counts.Failed++
		if len(failures) <= source.MaxErrors {
			failures = append(failures, failure)
		}
	}
	if len(failures) > 0 {
		return counts, failures
	}
	return counts, nil
}

func (e *Expects) showOperands() string {
	var parts []string
	for _, operand := range e.operands {
		t := operand.node.Type
		shown := e.run.ShowQuoted(operand.Value, t)
		if t.Kind == ir.Number && !operand.Missing() {
			shown = units.Format(operand.Num, t.Dim, -1) // every digit, since the last may be the cause
		}
		parts = append(parts, strings.Join(strings.Fields(operand.node.Span.Text()), " ")+" is "+shown)
	}
	return strings.Join(parts, "; ")
}
