package report

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
)

// Fit returns the page of a fit.
func Fit(subject Subject, f *study.Fitting) ([]byte, error) {
	t := f.Table
	facts := []fact{{"Seeds", fmt.Sprintf("%d to %d", t.Seed, t.Seed+uint64(t.Runs)-1)}, {"Sets of values tried", fmt.Sprint(f.Trials)}}
	for i, value := range f.Values {
		facts = append(facts, fact{"fitted " + t.Axes[i].Name, value + ", from " + strings.Join(t.Axes[i].Values, "..")})
	}
	subject.Params = maps.Clone(subject.Params)
	for _, a := range t.Axes {
		delete(subject.Params, a.Name)
	}
	p := subject.page("A fit of", facts...)
	p.Lead = summary.FitVerdict(f)
	for i, value := range f.Values {
		p.Answers = append(p.Answers, answer{Name: t.Axes[i].Name, Value: value, Note: "the best fit"})
	}
	p.Answers = append(p.Answers, answer{Name: "Error", Value: fmt.Sprintf("%.1f%%", 100*f.Error), Note: "over " + summary.Count(len(f.Observations), "measurement")})

	var drawn []study.Column
	var figures []*figure
	for _, o := range f.Observations {
		if !slices.Contains(drawn, o.Column) && len(drawn) < mostFigures {
			drawn = append(drawn, o.Column)
			figures = append(figures, measuredAgainstSimulated(f, o.Column))
		}
	}
	p.add(section{Title: "Measured against simulated", Figures: figures})

	table := section{Title: "Table", Table: summary.FitGrid(f, mostRows)}
	if len(f.Observations) > mostRows {
		table.Note = fmt.Sprintf("These are the first %d measurements. fit.csv has all %d.", mostRows, len(f.Observations))
	}
	p.add(table)
	return p.render()
}

func measuredAgainstSimulated(f *study.Fitting, column study.Column) *figure {
	fitted := line{name: "fitted", style: dotted}
	predicted := line{name: "predicted when left out", style: dotted}
	low, high := math.Inf(1), math.Inf(-1)
	for _, o := range f.Observations {
		if o.Column != column {
			continue
		}
		fitted.points = append(fitted.points, point{o.Measured, o.Simulated.Mean, o.Simulated.Half})
		low = min(low, o.Measured, o.Simulated.Mean)
		high = max(high, o.Measured, o.Simulated.Mean)
		if !math.IsNaN(o.Predicted) {
			predicted.points = append(predicted.points, point{x: o.Measured, y: o.Predicted})
		}
	}

	wide := low > 0 && high >= 30*low
	equal := line{name: "equal", points: []point{{x: low, y: low}, {x: high, y: high}}, style: joined | dashed, colour: palette(7)}
	c := &chart{x: axis{name: "measured", unit: column.Unit, log: wide}, y: axis{name: "simulated", unit: column.Unit, log: wide}, lines: []line{fitted}}
	if predicted.points != nil {
		c.lines = append(c.lines, predicted)
	}
	caption := "Each mark is a row of the table, with the " + summary.Share(f.Table.Level()) + " interval of its simulated mean."
	thinned := c.thin()
	if thinned {
		caption += " Only some have room here; fit.csv has them all."
	}
	c.lines = append(c.lines, equal)
	return c.figure(column.Name, caption)
}
