package interp

import (
	"math"

	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Measure is the value of one of Loader.Measures when a run has ended. A condition is 1 or 0.
type Measure struct {
	Name  string
	Value float64 // NaN if it is nil
	Unit  string
	// Clauses are the parts that && joins, if it is a condition.
	Clauses []Clause
}

// A Clause compares two figures. One that is written as no comparison has 1 or 0 on the left, and a half on the right.
type Clause struct {
	Subject     string // the text on the left
	Relation    string // "<", "<=", ">" or ">="
	Left, Right float64
	Unit        string
}

func checkMeasures(program *ir.Program) error {
	var faults source.Errors
	for _, input := range program.Late {
		switch value := resultOf(input); {
		case value == nil || len(input.Body.Args) > 1 || value.Type.Kind != ir.Number && value.Type.Kind != ir.Bool:
			faults = append(faults, source.Errorf(input.Span, "this is not a number or a condition").Mendf(`write one such as quantile("delay", 95%%) < 2h`))
		case input.Effects&vocab.NeedsProcess != 0:
			faults = append(faults, source.Errorf(input.Span, "this needs a process, but is worked out when the run has ended").Mendf("record it in the script, and read the metric here"))
		}
	}
	if faults != nil {
		return faults
	}
	return nil
}

func (r *Run) measure() (all []Measure, err error) {
	for _, input := range r.measures {
		read := func(n *ir.Node) (float64, error) {
			part := *input
			part.Body = &ir.Node{Op: ir.Return, Span: n.Span, Args: []*ir.Node{n}}
			v, fault := r.prompt(r.ctx, &part)
			if fault != nil || v.Missing() {
				return math.NaN(), fault
			}
			return v.Num, nil
		}
		whole := resultOf(input)
		m := Measure{Name: input.Span.File.Text, Unit: whole.Type.Dim.Base()}
		if m.Value, err = read(whole); err != nil {
			return nil, err
		} else if whole.Type.Kind == ir.Bool {
			m.Clauses = clausesOf(whole, func(n *ir.Node) float64 {
				x, _ := read(n) // a clause before it has guarded against this
				return x
			})
		}
		all = append(all, m)
	}
	return all, nil
}

func clausesOf(n *ir.Node, read func(*ir.Node) float64) []Clause {
	if n.Op == ir.And {
		return append(clausesOf(n.Args[0], read), clausesOf(n.Args[1], read)...)
	}
	relation := map[ir.Op]string{ir.Less: "<", ir.LessOrEqual: "<=", ir.Greater: ">", ir.GreaterOrEqual: ">="}[n.Op]
	if relation == "" || n.Args[0].Type.Kind != ir.Number {
		return []Clause{{n.Span.Text(), ">", read(n), 0.5, ""}}
	}
	return []Clause{{n.Args[0].Span.Text(), relation, read(n.Args[0]), read(n.Args[1]), n.Args[0].Type.Dim.Base()}}
}
