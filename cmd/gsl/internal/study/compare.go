package study

import (
	"math"
	"slices"
)

// The verdicts of a comparison.
const (
	Lower   = "lower"
	Higher  = "higher"
	Same    = "same"
	Unclear = "unclear"
)

// A Difference is one side's figure less the first side's, seed by seed.
type Difference struct {
	Column
	Estimate
	Side, Baseline string
	Base           float64 // the first side's mean over the same seeds
	Verdict        string
}

// Differences covers the figures that count. Unless those were named, it adds the others that differ.
func (t *Table) Differences() (all []Difference) {
	headline := t.Headline()
	for _, c := range t.Columns {
		var sides []Difference
		for side := 1; side < len(t.Rows); side++ {
			sides = append(sides, t.difference(side, c))
		}
		if slices.Contains(headline, c) || t.Metrics == nil && slices.ContainsFunc(sides, func(d Difference) bool { return d.Verdict != Same && d.Runs > 0 }) {
			all = append(all, sides...)
		}
	}
	return all
}

func (t *Table) difference(side int, c Column) Difference {
	var gaps, bases []float64
	for k := range min(len(t.Rows[0].Runs), len(t.Rows[side].Runs)) {
		base := t.Value(0, c, k)
		gap := t.Value(side, c, k) - base
		if math.Abs(gap) <= 1e-12*math.Abs(base) {
			gap = 0 // only rounding
		}
		if !math.IsNaN(gap) {
			gaps, bases = append(gaps, gap), append(bases, base)
		}
	}
	d := Difference{c, estimate(gaps, t.Level()), t.Rows[side].Values[0], t.Rows[0].Values[0], estimate(bases, t.Level()).Mean, Unclear}
	switch {
	case d.Mean == 0 && !(d.Half > 0):
		d.Verdict = Same
	case d.Mean+d.Half < 0:
		d.Verdict = Lower
	case d.Mean-d.Half > 0:
		d.Verdict = Higher
	}
	return d
}
