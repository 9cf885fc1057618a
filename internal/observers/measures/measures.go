// Package measures works out the expressions that a study asks about, when a run has ended.
package measures

import (
	"math"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Measure is the value of one. A condition is 1 or 0, and has clauses.
type Measure struct {
	Name    string
	Value   float64
	Unit    string
	Clauses []Clause
}

// A Clause compares two figures. One that is written as no comparison has 1 or 0 on the left, and a half on the right.
type Clause struct {
	Subject, Relation string
	Left, Right       float64
	Unit              string
}

// Check refuses the inputs that cannot be measures.
func Check(inputs []*ir.Func) error {
	var faults source.Errors
	for _, input := range inputs {
		result := kernel.ResultOf(input)
		switch {
		case result == nil || len(input.Body.Args) > 1 || result.Type.Kind != ir.Number && result.Type.Kind != ir.Bool:
			faults = append(faults, source.Errorf(input.Span, "this is not a number or a condition").Mendf(`write one such as quantile("delay", 95%%) < 2h`))
		case input.Effects&vocab.NeedsProcess != 0:
			faults = append(faults, source.Errorf(input.Span, "this needs a process, but is worked out when the run has ended").
				Mendf("record it in the script, and read the metric here"))
		}
	}
	if faults != nil {
		return faults
	}
	return nil
}

// Of works out those of a run's script.
func Of(run *kernel.Run) ([]Measure, error) {
	var all []Measure
	for _, input := range run.Script.Measures {
		whole := kernel.ResultOf(input)
		x, err := read(run, input, whole)
		if err != nil {
			return nil, err
		}

		m := Measure{Name: input.Span.File.Text, Value: x, Unit: whole.Type.Dim.Base()}
		if whole.Type.Kind == ir.Bool {
			m.Clauses = clausesOf(whole, func(part *ir.Node) float64 {
				x, _ := read(run, input, part) // a clause before it has guarded against this
				return x
			})
		}
		all = append(all, m)
	}
	return all, nil
}

// read returns the value of a part of an input, which is NaN for nil.
func read(run *kernel.Run, input *ir.Func, part *ir.Node) (float64, error) {
	alone := *input
	alone.Body = &ir.Node{Op: ir.Return, Span: part.Span, Args: []*ir.Node{part}}
	v, err := run.Prompt(run.Context, &alone)
	if err != nil || v.Missing() {
		return math.NaN(), err
	}
	return v.Num, nil
}

func clausesOf(n *ir.Node, read func(*ir.Node) float64) []Clause {
	if n.Op == ir.And {
		return append(clausesOf(n.Args[0], read), clausesOf(n.Args[1], read)...)
	}
	relation := map[ir.Op]string{ir.Less: "<", ir.LessOrEqual: "<=", ir.Greater: ">", ir.GreaterOrEqual: ">="}[n.Op]
	if relation == "" || n.Args[0].Type.Kind != ir.Number {
		return []Clause{{Subject: n.Span.Text(), Relation: ">", Left: read(n), Right: 0.5}}
	}
	left, right := n.Args[0], n.Args[1]
	return []Clause{{Subject: left.Span.Text(), Relation: relation, Left: read(left), Right: read(right), Unit: left.Type.Dim.Base()}}
}
