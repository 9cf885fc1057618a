package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/engine"
)

// distribution leaves out the warm-up, and returns nil if the samples are all much the same.
func distribution(title, name, unit string, tally *engine.Tally) *figure {
	const narrow = 0.02 // a tally cannot tell closer values apart
	if tally.Weight() < 2 || tally.Quantile(1)-tally.Quantile(0) <= narrow*math.Abs(tally.Mean()) {
		return nil
	}
	c := &chart{x: axis{name: name, unit: unit}, y: axis{name: "samples at or below", unit: "%"}, lines: []line{{points: cumulative(tally), style: joined | rising}}}
	caption := fmt.Sprintf("%.0f samples, with a mean of %s and 95%% at or below %s.", tally.Weight(), withUnit(tally.Mean(), unit, 4), withUnit(tally.Quantile(0.95), unit, 4))

	c.x.tight = tally.Quantile(0) > tally.Quantile(1)/2
	c.x.floor, c.x.log = longTail(tally)
	if c.x.log && tally.Quantile(0) < c.x.floor {
		caption += " The axis is logarithmic, so 0 lies at its left end."
	}
	return c.figure(title, caption)
}

// longTail reports whether the samples need a logarithmic axis. That has no 0, so it starts at a floor a little below the others.
func longTail(tally *engine.Tally) (floor float64, long bool) {
	const wide, rounding = 100, 1e-9
	if tally.Weight() < 2 || tally.Quantile(0) < 0 {
		return 0, false
	}
	highest := tally.Quantile(1)
	positive := slices.DeleteFunc(cumulative(tally), func(p point) bool { return p.x <= rounding*highest })
	if len(positive) == 0 || highest <= wide*positive[len(positive)/4].x {
		return 0, false
	}
	return positive[0].x / 2, true
}

// cumulative returns the share of the samples at or below each value: as stairs if they are few.
func cumulative(tally *engine.Tally) (points []point) {
	n := math.Min(steps, tally.Weight())
	for i := 1.0; i <= n; i++ {
		x := tally.Quantile(i / n)
		points = append(points, point{x: x, y: (i - 1) / n}, point{x: x, y: i / n})
		if n < tally.Weight() && i < n {
			points[len(points)-2].x = tally.Quantile((i - 1) / n)
		}
	}
	return points
}
