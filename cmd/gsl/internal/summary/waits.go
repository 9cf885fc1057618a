package summary

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/features/accounts"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

const (
	mostAccounts = 5
	longestName  = 40
	waitDigits   = 3 // percentiles have no more
)

// byName is the table of the few users or groups that had the most core time, if there are several.
func byName(noun string, all map[string]interp.WaitFigures) string {
	if len(all) < 2 {
		return ""
	}
	text := lines(WaitsByName(noun, all, mostAccounts))
	if len(all) > mostAccounts {
		text += fmt.Sprintf("and %d more with less core time; --json has them all\n", len(all)-mostAccounts)
	}
	return text
}

func waits(w *interp.Waits) string {
	if w == nil {
		return ""
	}
	tables := []string{byName("user", w.Users), byName("group", w.Groups)}
	return strings.Join(slices.DeleteFunc(tables, func(table string) bool { return table == "" }), "\n")
}

func realWaits(w *interp.RealWaits) string {
	if w == nil {
		return ""
	}
	return "Waits from submission to first start, real / simulated:\n" + lines(RealWaits(w)) + NotStarted(w)
}

// NotStarted says how many jobs the real waits leave out, if any.
func NotStarted(w *interp.RealWaits) string {
	if w.NotStarted == 0 {
		return ""
	}
	return "Both leave out " + Count(w.NotStarted, "job") + " that had not started when the run ended.\n"
}

func lines(rows [][]string) string {
	var text strings.Builder
	for _, row := range rows {
		text.WriteString(strings.Join(row, "\t") + "\n")
	}
	return align(text.String())
}

// ByCoreTime returns the names of users or groups, those with the most first.
func ByCoreTime(all map[string]interp.WaitFigures) []string {
	return slices.SortedFunc(maps.Keys(all), func(a, b string) int {
		return cmp.Or(cmp.Compare(all[b].CoreTime, all[a].CoreTime), strings.Compare(a, b))
	})
}

// WaitsByName returns a heading, and the rows of the users or groups that had the most core time.
func WaitsByName(noun string, all map[string]interp.WaitFigures, most int) [][]string {
	rows := [][]string{waitHeading(noun)}
	for _, name := range ByCoreTime(all)[:min(len(all), most)] {
		rows = append(rows, waitRow(fmt.Sprintf("%.*s", longestName, source.Printable(name)), all[name]))
	}
	return rows
}

// WaitsBySize returns a heading, a row for all jobs, and one for each class if there are several.
func WaitsBySize(w *interp.Waits) [][]string {
	rows := [][]string{waitHeading("size"), waitRow("all", w.All)}
	if len(w.Sizes) < 2 {
		return rows
	}
	for _, class := range w.Sizes {
		rows = append(rows, waitRow(accounts.SizeName(class.Cores[0], class.Cores[1]), class))
	}
	return rows
}

func waitHeading(noun string) []string {
	return []string{noun, "jobs", "core time", "mean wait", "median", "p95", "max", "slowdown"}
}

func waitRow(name string, f interp.WaitFigures) []string {
	return []string{
		name, fmt.Sprint(f.Jobs), Roughly(f.CoreTime), Roughly(f.Mean), Roughly(f.Median), Roughly(f.P95), Roughly(f.Max),
		fmt.Sprintf("%.2f", f.Slowdown),
	}
}

// RealWaits is WaitsBySize for the real waits, each beside the simulated one.
func RealWaits(w *interp.RealWaits) [][]string {
	rows := [][]string{{"size", "jobs", "mean", "median", "p95", "median error of a start"}, comparisonRow("all", w.All)}
	if len(w.Sizes) < 2 {
		return rows
	}
	for _, class := range w.Sizes {
		rows = append(rows, comparisonRow(accounts.SizeName(class.Cores[0], class.Cores[1]), class))
	}
	return rows
}

func comparisonRow(name string, c interp.WaitComparison) []string {
	pair := func(logged, simulated interp.Number) string {
		return Roughly(logged) + " / " + Roughly(simulated)
	}
	return []string{
		name, fmt.Sprint(c.Jobs), pair(c.RealMean, c.SimulatedMean), pair(c.RealMedian, c.SimulatedMedian), pair(c.RealP95, c.SimulatedP95), Roughly(c.StartError),
	}
}

// Roughly writes a time in seconds, minutes or hours.
func Roughly[T ~float64](time T) string {
	const minute, hour = 60, 3600
	x := float64(time)
	switch {
	case math.IsNaN(x):
		return "-"
	case x >= 2*hour:
		return plain(x/hour) + " h"
	case x >= 5*minute:
		return plain(x/minute) + " min"
	}
	return units.Format(x, units.Dim{Time: 1}, waitDigits)
}

// plain keeps all digits before the point.
func plain(x float64) string {
	if x >= 100 {
		x = math.Round(x)
	}
	return units.Format(x, units.Dim{}, waitDigits)
}
