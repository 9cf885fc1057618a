package study

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/warning"
)

// leaveOutEvery third point, from the second on, which spreads them over a sorted table and spares its first row.
const leaveOutEvery = 3

// A Fitting is the outcome of a fit.
type Fitting struct {
	// Values are those of the free params, which are the table's first axes, as --set would have them.
	Values       []string
	Intervals    []Interval // of those
	Observations []Observation
	// Error is the root of the mean squared relative error. LeftOutError is that of the predictions, or NaN if there are none.
	Error, LeftOutError float64
	Table               *Table // at the fitted values
	Trials              int    // the sets of values that were tried

	doubts []warning.Warning
}

// A trial is one value for each free param, with the runs of every case.
type trial struct {
	values []string
	rows   []*Row
}

type fit struct {
	*Study
	*Problem
	observations []Observation
	trials       map[string]*trial
	inOrder      []*Row // of all trials
	probed       int    // the rows that were run to find whole numbers
	failure      error  // once set, no more is run
}

// Fit looks for the values with the least relative error. What it tries depends only on what earlier runs gave,
// so it takes the same path through a folder's stored runs.
func (s *Study) Fit(ctx context.Context, p *Problem) (*Fitting, error) {
	f := &fit{Study: s, Problem: p, trials: map[string]*trial{}}
	err := f.prepare(ctx)
	if err != nil {
		return nil, err
	}

	goals := []goal{f.observations}
	kept := f.leaveOut()
	if kept != nil {
		goals = append(goals, kept)
	}
	bests := f.minimise(ctx, goals)
	if f.failure != nil {
		return nil, f.failure
	}
	return f.conclude(ctx, bests)
}

// prepare finds the params that take only whole numbers, reads the measurements, and scans the ranges.
func (f *fit) prepare(ctx context.Context) error {
	middle := f.Starts[0][:len(f.free)]
	fractions := map[int][]string{}
	probes := [][]string{middle}
	for i, free := range f.free {
		if free.mayBeWhole() {
			fractions[i] = slices.Clone(middle)
			fractions[i][i] = free.text(free.middle() - 0.5)
			probes = append(probes, fractions[i])
		}
	}
	f.runTrials(ctx, probes)
	if f.failure != nil {
		return f.failure
	}
	f.probed = len(f.inOrder)
	for i, values := range fractions {
		if refusesFraction(f.trialOf(values), f.trialOf(middle)) {
			f.free[i].step = 1
		}
	}

	// A misspelt column is refused before the scan, unless other values may yet give its figure.
	_, unknown := f.figures(f.tabulate(f.inOrder).Columns)
	if unknown != nil && (f.trialOf(middle).cutShort() != nil || indexOfName(f.metrics, strings.TrimSuffix(unknown.name, ".mean")) >= 0) {
		f.runPositions(ctx, scan(len(f.free)))
	}
	if f.failure != nil {
		return f.failure
	}
	if !slices.ContainsFunc(f.inOrder, func(row *Row) bool { return row.firstFailure() == nil }) {
		return f.hopeless(f.inOrder[0])
	}

	var err error
	f.observations, err = f.observe(f.tabulate(f.inOrder).Columns)
	if err != nil {
		return Refusal{err}
	}
	f.runPositions(ctx, scan(len(f.free)))
	return f.failure
}

// refusesFraction goes by gsl's own words only if the runs fail with a whole number too.
func refusesFraction(fraction, whole *trial) bool {
	if fraction.cutShort() == nil || whole.cutShort() == nil {
		return fraction.cutShort() != nil
	}
	said := fraction.cutShort().firstFailure().Error
	return said != whole.cutShort().firstFailure().Error && strings.Contains(said, "whole number")
}

// firstFailure returns the first run that gave no figures, if there is one.
func (r *Row) firstFailure() *Record {
	for _, run := range r.Runs {
		if run.Status != statusDone {
			return run
		}
	}
	return nil
}

// cutShort returns the first row that has such a run.
func (t *trial) cutShort() *Row {
	for _, row := range t.rows {
		if row.firstFailure() != nil {
			return row
		}
	}
	return nil
}

func (f *fit) hopeless(row *Row) error {
	run := row.firstFailure()
	return fmt.Errorf("no values were found at which the runs of all rows end well; one (%s) said:\n%s", f.tabulate(nil).describeRun(row, run), run.Error)
}

// leaveOut marks some observations and returns the others, unless those would be fewer than the free params.
// Rows that set the same params go together, or one would give the other away.
func (f *fit) leaveOut() (kept goal) {
	type figureAt struct {
		Column
		point int
	}
	different := map[figureAt]bool{}
	for _, o := range f.observations {
		if o.Point%leaveOutEvery != 1 {
			kept = append(kept, o)
			different[figureAt{o.Column, o.Point}] = true
		}
	}
	if len(different) < len(f.free) || len(kept) == len(f.observations) {
		return nil
	}
	for i, o := range f.observations {
		f.observations[i].LeftOut = o.Point%leaveOutEvery == 1
	}
	return kept
}

func (f *fit) valuesAt(at position) (values []string) {
	for i, free := range f.free {
		values = append(values, free.text(free.at(at[i])))
	}
	return values
}

func (f *fit) trialOf(values []string) *trial { return f.trials[strings.Join(values, " ")] }

func (f *fit) runPositions(ctx context.Context, positions []position) {
	var all [][]string
	for _, at := range positions {
		all = append(all, f.valuesAt(at))
	}
	f.runTrials(ctx, all)
}

// runTrials does those that are new, as one batch.
func (f *fit) runTrials(ctx context.Context, all [][]string) {
	done := len(f.inOrder)
	for _, values := range all {
		if f.trialOf(values) != nil {
			continue
		}
		t := &trial{values: values}
		for _, given := range f.cases {
			t.rows = append(t.rows, &Row{Point: f.point(slices.Concat(values, given)...), want: f.Runs})
		}
		f.trials[strings.Join(values, " ")] = t
		f.inOrder = append(f.inOrder, t.rows...)
	}

	switch {
	case f.failure != nil:
	case ctx.Err() != nil:
		f.failure = context.Cause(ctx)
	case len(f.inOrder)*f.Runs > maxRuns:
		f.failure = fmt.Errorf("this fit takes more than %d runs\n  lower --runs, or give it fewer rows or fewer free params", maxRuns)
	default:
		f.failure = f.fill(ctx, f.inOrder[done:])
	}
}

// mean is NaN if a run was cut short, or if none has the figure.
func (t *trial) mean(o Observation) float64 {
	row := t.rows[o.Point]
	if row.firstFailure() != nil {
		return math.NaN()
	}
	sum, count := 0.0, 0.0
	for _, run := range row.Runs {
		at := slices.IndexFunc(run.Figures, func(f Figure) bool { return f.Column == o.Column })
		if at >= 0 {
			sum += float64(run.Figures[at].Value)
			count++
		}
	}
	return sum / count
}

// ErrorOf returns how far a value lies above the measured one, as a share of that.
func (o Observation) ErrorOf(x float64) float64 { return (x - o.Measured) / math.Abs(o.Measured) }

func (f *fit) conclude(ctx context.Context, bests []position) (*Fitting, error) {
	best := f.trialOf(f.valuesAt(bests[0]))
	if best.cutShort() != nil {
		return nil, f.hopeless(best.cutShort())
	}
	fitting := &Fitting{Values: best.values, Observations: f.observations, Table: f.tabulate(best.rows)}

	var squares, leftOutSquares, leftOut float64
	for i := range f.observations {
		o := &f.observations[i]
		o.Simulated = fitting.Table.Estimate(o.Point, o.Column)
		if o.Simulated.Runs == 0 {
			return nil, fmt.Errorf("%s:%d: no run of this row gave %s\n  empty its cell, or widen the ranges", f.path, o.Line, o.Name)
		}
		squares += math.Pow(o.ErrorOf(o.Simulated.Mean), 2)
		if o.LeftOut {
			o.Predicted = f.trialOf(f.valuesAt(bests[1])).mean(*o)
			leftOutSquares += math.Pow(o.ErrorOf(o.Predicted), 2)
			leftOut++
		}
	}
	fitting.Error = math.Sqrt(squares / float64(len(f.observations)))
	fitting.LeftOutError = math.Sqrt(leftOutSquares / leftOut)

	influences := f.influences(ctx, bests[0])
	fitting.Intervals = f.intervals(bests[0], influences, squares)
	fitting.doubts = slices.Concat(f.doubtsOfParams(bests[0], influences), f.failedRuns(), fitting.poorness())
	fitting.Trials = len(f.trials)
	return fitting, f.failure
}
