package summary

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
	"github.com/gsl-sim/gsl/lang/source"
)

// Fit returns the measurements beside the simulated means, and then the verdict.
func Fit(f *study.Fitting) string {
	text := Columns(FitGrid(f, maxPoints))
	if len(f.Observations) > maxPoints {
		text += "and more; --out and --json have them all\n"
	}
	return text + "\n" + FitVerdict(f)
}

// FitVerdict gives the fitted values and their errors.
func FitVerdict(f *study.Fitting) string {
	var settings []string
	for i, value := range f.Values {
		settings = append(settings, f.Table.Axes[i].Name+"="+value)
	}
	text := fmt.Sprintf("The best fit is %s.\n", strings.Join(settings, ", "))
	for i, interval := range f.Intervals {
		text += intervalLine(f.Table.Axes[i].Name, interval)
	}
	text += fmt.Sprintf("Its error is %.1f%% over %s (root mean square).\n", 100*f.Error, Count(len(f.Observations), "measurement"))

	switch {
	case !slices.ContainsFunc(f.Observations, func(o study.Observation) bool { return o.LeftOut }):
		return text + "There are too few rows to leave any out, so nothing shows how well it predicts others.\n"
	case math.IsNaN(f.LeftOutError):
		return text + "A second fit, which left some rows out, could not predict them: their runs failed, or lacked a figure.\n"
	}
	return text + fmt.Sprintf("A second fit, which left some rows out, predicts those with an error of %.1f%%.\n", 100*f.LeftOutError)
}

func intervalLine(name string, interval study.Interval) string {
	if interval.Reason != "" {
		return fmt.Sprintf("  %s has no interval, since %s.\n", name, interval.Reason)
	}
	return fmt.Sprintf("  %s has a 95%% interval of about %s.\n", name, interval.Text)
}

// FitGrid returns a heading and a row for each of the first measurements.
func FitGrid(f *study.Fitting, most int) [][]string {
	heading := []string{"line"}
	for _, axis := range f.Table.Axes[len(f.Values):] {
		heading = append(heading, axis.Name)
	}
	heading = append(heading, "figure", "measured", "simulated", "error")
	predicts := !math.IsNaN(f.LeftOutError)
	if predicts {
		heading = append(heading, "if left out")
	}

	grid := [][]string{heading}
	for _, o := range f.Observations[:min(len(f.Observations), most)] {
		cells := []string{strconv.Itoa(o.Line)}
		for _, value := range f.Table.Rows[o.Point].Values[len(f.Values):] {
			cells = append(cells, fmt.Sprintf("%.80s", source.Printable(value)))
		}
		cells = append(cells, source.Printable(o.Name), quantity(o.Measured, o.Unit), Estimate(o.Simulated, o.Unit), signedShare(o.ErrorOf(o.Simulated.Mean)))
		if predicts && o.LeftOut {
			cells = append(cells, signedShare(o.ErrorOf(o.Predicted)))
		} else if predicts {
			cells = append(cells, "")
		}
		grid = append(grid, cells)
	}
	return grid
}

func signedShare(share float64) string {
	if math.Abs(share) < 0.0005 {
		return "0.0%"
	}
	return fmt.Sprintf("%+.1f%%", 100*share)
}
