package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
)

// sweepAnswers says of each figure between which means it lies, and where.
func sweepAnswers(t *study.Table, columns []study.Column) (all []answer) {
	for _, column := range columns[:min(len(columns), mostAnswers)] {
		var rows []int
		for row := range t.Rows {
			if !math.IsNaN(t.Estimate(row, column).Mean) {
				rows = append(rows, row)
			}
		}
		if rows != nil {
			all = append(all, rangeAnswer(t, column, rows))
		}
	}
	return all
}

func rangeAnswer(t *study.Table, column study.Column, rows []int) answer {
	byMean := func(a, b int) int { return cmp.Compare(t.Estimate(a, column).Mean, t.Estimate(b, column).Mean) }
	lowest, highest := slices.MinFunc(rows, byMean), slices.MaxFunc(rows, byMean)
	low, high := t.Estimate(lowest, column), t.Estimate(highest, column)

	a := answer{Name: label(column.Name, 60), Value: summary.Estimate(low, column.Unit)}
	switch {
	case low.Mean != high.Mean:
		a.Value = figureText(low.Mean, column.Unit) + " to " + figureText(high.Mean, column.Unit)
		a.Note = "lowest mean at " + label(othersAt(t, t.Rows[lowest], -1), 80) + "; highest at " + label(othersAt(t, t.Rows[highest], -1), 80)
	case len(t.Rows) > 1:
		a.Note = fmt.Sprintf("at %d of %d points", len(rows), len(t.Rows))
	default:
		a.Note = "mean of " + summary.Count(low.Runs, "run")
	}
	return a
}

func runsAnswer(t *study.Table) answer {
	runs, failed := t.Total()
	if failed > 0 {
		return answer{Name: "Runs", Value: fmt.Sprint(failed, " failed"), Note: fmt.Sprint("of ", runs), Tone: "bad"}
	}
	return answer{Name: "Runs", Value: fmt.Sprint(runs), Note: "none failed"}
}
