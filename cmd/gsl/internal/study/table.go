package study

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	text "github.com/gsl-sim/gsl/lang/source"
)

// A Table is the runs of a study, by point and by figure.
type Table struct {
	*Design
	Rows    []*Row
	Columns []Column // metrics by name, then measures, then what every run has
	samples []map[Column][]float64
}

func (d *Design) tabulate(rows []*Row) *Table {
	t, seen := &Table{Design: d, Rows: rows}, map[Column]bool{}
	for _, row := range rows {
		samples := map[Column][]float64{}
		for k, run := range row.Runs {
			for _, f := range run.Figures {
				if samples[f.Column] == nil {
					samples[f.Column], seen[f.Column] = slices.Repeat([]float64{math.NaN()}, len(row.Runs)), true
				}
				samples[f.Column][k] = float64(f.Value)
			}
		}
		t.samples = append(t.samples, samples)
	}
	seen[endColumn()] = true
	t.Columns = slices.SortedFunc(maps.Keys(seen), func(a, b Column) int {
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Unit, b.Unit))
	})
	return t
}

func endColumn() Column { return Column{"end", ofRun, "s"} }

// Value returns a figure of one run, or NaN.
func (t *Table) Value(row int, c Column, run int) float64 {
	if samples := t.samples[row][c]; samples != nil {
		return samples[run]
	}
	return math.NaN()
}

// Estimate returns a figure's mean at a point.
func (t *Table) Estimate(row int, c Column) Estimate { return estimate(t.samples[row][c], t.Level()) }

// Headline returns the figures that count: those asked for, or else the script's own, or else those of every run but the counts.
func (t *Table) Headline() []Column {
	for _, wanted := range []func(Column) bool{
		func(c Column) bool { return slices.Contains(t.Metrics, c.Name) },
		func(c Column) bool { return c.Source < ofRun && t.Metrics == nil },
		func(c Column) bool {
			return c.Source == ofRun && !c.isCount() && t.Metrics == nil
		},
	} {
		chosen := slices.DeleteFunc(slices.Clone(t.Columns), func(c Column) bool { return !wanted(c) })
		if len(chosen) > 0 {
			return t.withEnergy(chosen)
		}
	}
	return nil
}

func (t *Table) checkMetrics() error {
	var names []string
	for _, c := range t.Columns {
		names = append(names, c.Name)
	}
	for _, name := range t.Metrics {
		if !slices.Contains(names, name) && len(names) > 1 {
			return text.Errorf(text.Span{}, "--metric %s: no run has such a figure", name).Mendf("there are %s", strings.Join(names[:min(len(names), 30)], ", ")).Suggest(name, names)
		}
	}
	return nil
}

// widest returns the greatest half-width at a point, as a share of its mean.
func (t *Table) widest(row int) (share float64) {
	for _, c := range t.Headline() {
		e := t.Estimate(row, c)
		switch {
		case e.Runs == 1:
			return math.Inf(1)
		case e.Half > 0:
			share = max(share, e.Half/math.Abs(e.Mean))
		}
	}
	return share
}

// Param returns the value of an axis at a point, if it is a number.
func (t *Table) Param(row, axis int) (x float64, unit string, isNumber bool) {
	for _, run := range t.Rows[row].Runs {
		if run.Status == statusRefused {
			continue
		}
		for _, p := range run.Params {
			if p.Name == t.Axes[axis].Name {
				return float64(p.Value), p.Unit, true
			}
		}
		return 0, "", false
	}
	q, isNumber := ParseQuantity(t.Rows[row].Values[axis])
	return q.Base(), q.Unit.Dim.Base(), isNumber
}

// Failed counts the runs at a point that did not end well.
func (r *Row) Failed() (count int) {
	for _, run := range r.Runs {
		if run.Status != statusDone {
			count++
		}
	}
	return count
}

// Total counts the runs.
func (t *Table) Total() (runs, failed int) {
	for _, row := range t.Rows {
		runs, failed = runs+len(row.Runs), failed+row.Failed()
	}
	return runs, failed
}

// Drew reports whether chance had a part in any run.
func (t *Table) Drew() bool {
	return slices.ContainsFunc(t.Rows, func(row *Row) bool {
		cutShort := slices.ContainsFunc(row.Runs, func(run *Record) bool { return run.Status == statusFailed && !run.Fixed })
		return row.drew() || cutShort
	})
}

// Failure describes the first run that failed, if any did, and names the next few.
func (t *Table) Failure() error {
	if t.Kind == Gap {
		return t.modelFailure()
	}
	const mostOthers = 5
	runs, failed := t.Total()
	var first string
	var others []string
	for _, row := range t.Rows {
		for _, run := range row.Runs {
			switch {
			case run.Status == statusDone:
			case first == "":
				first = fmt.Sprintf("%d of %d runs failed; the first (%s) said:\n%s\nTo see that run: %s",
					failed, runs, t.describeRun(row, run), run.Error, t.commandFor(row, run))
			case len(others) < mostOthers:
				others = append(others, t.describeRun(row, run))
			}
		}
	}

	if first == "" {
		return nil
	}
	if others == nil {
		return errors.New(first)
	}
	unnamed := failed - 1 - len(others)
	if unnamed > 0 {
		others = append(others, fmt.Sprintf("and %d more", unnamed))
	}
	return fmt.Errorf("%s\nOthers that failed: %s", first, strings.Join(others, "; "))
}

func (t *Table) describeRun(row *Row, run *Record) string {
	return strings.TrimPrefix(fmt.Sprintf("%s, seed %d", text.Printable(t.Label(row.Point)), run.Seed), ", ")
}
