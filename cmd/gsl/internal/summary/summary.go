// Package summary writes the results of a run for people to read.
package summary

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

const (
	maxRows = 30
	digits  = 6
)

// Text returns a short account of a run.
func Text(r *interp.Result) string {
	opening := "Ended"
	if r.Partial {
		opening = "PARTIAL RESULTS: stopped"
	}
	parts := []string{fmt.Sprintf("%s at %s after %d events (seed %d).\n", opening, units.Format(r.End, units.Dim{Time: 1}, 10), r.Events, r.Seed)}
	if r.Warmup > 0 {
		parts[0] += "Statistics start at " + quantity(r.Warmup, "s") + ".\n"
	}
	parts = append(parts,
		table("metric\tcount\tmean\tsd\tmin\tp95\tmax", r.Metrics, metricCells),
		table("link\tforward\tused\tbackward\tused", r.Links, linkCells),
		table("resource\tcapacity\tused\tmean queue\tgrants\tmean wait", r.Resources, resourceCells),
		closing(r))
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n")
}

func table[T any](header string, rows map[string]T, cells func(T) []string) string {
	if len(rows) == 0 {
		return ""
	}
	lines := header + "\n"
	names := slices.Sorted(maps.Keys(rows))
	for _, name := range names[:min(len(names), maxRows)] {
		lines += source.Printable(name) + "\t" + strings.Join(cells(rows[name]), "\t") + "\n"
	}
	if len(names) > maxRows {
		lines += fmt.Sprintf("and %d more; --json has them all\n", len(names)-maxRows)
	}
	return align(lines)
}

// align turns tabs into columns.
func align(lines string) string {
	var text strings.Builder
	aligned := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	_, _ = aligned.Write([]byte(lines)) // a Builder never fails
	_ = aligned.Flush()
	return text.String()
}

func metricCells(m interp.Metric) []string {
	cells := []string{fmt.Sprint(m.Count)}
	if m.Gauge {
		cells[0] = "gauge"
	}
	if math.Abs(float64(m.SD/m.Mean)) < 1e-12 {
		m.SD = 0 // only rounding
	}
	for _, x := range []interp.Number{m.Mean, m.SD, m.Min, m.P95, m.Max} {
		cells = append(cells, quantity(float64(x), m.Unit))
	}
	return cells
}

func linkCells(l interp.Link) []string {
	return []string{quantity(l.Forward.Bytes, "B"), percent(l.Forward.Utilization), quantity(l.Backward.Bytes, "B"), percent(l.Backward.Utilization)}
}

func resourceCells(r interp.Resource) []string {
	return []string{fmt.Sprint(r.Capacity), percent(r.Utilization), quantity(r.QueueMean, ""), fmt.Sprint(r.Grants), quantity(float64(r.WaitMean), "s")}
}

func quantity(x float64, base string) string {
	if math.IsNaN(x) {
		return "-"
	}
	if unit, known := units.Lookup(base); known {
		return units.Format(x, unit.Dim, digits)
	}
	return strings.TrimSpace(units.Format(x, units.Dim{}, digits) + " " + base)
}

func percent(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }

func closing(r *interp.Result) (text string) {
	var counts []string
	for i, count := range []int64{r.Transfers.Done, r.Transfers.Failed, r.Transfers.Rejected, r.Transfers.Unfinished} {
		if count > 0 {
			counts = append(counts, fmt.Sprint(count, " ", []string{"done", "failed", "rejected", "unfinished"}[i]))
		}
	}
	if len(counts) > 0 {
		text = "Transfers: " + strings.Join(counts, ", ") + ".\n"
	}
	if r.Processes.Failed > 0 {
		text += fmt.Sprintf("Processes ended by the failure of their host: %d.\n", r.Processes.Failed)
	}
	if r.Expects != (interp.ExpectCounts{}) {
		text += Expects(r.Expects) + ".\n"
	}
	return text
}

// Expects says how many expects hold.
func Expects(e interp.ExpectCounts) string {
	switch {
	case e.Failed > 0:
		return fmt.Sprintf("%d of %d expects failed", e.Failed, e.Passed+e.Failed)
	case e.Passed == 0:
		return "no expects"
	case e.Passed == 1:
		return "1 expect holds"
	}
	return fmt.Sprintf("%d expects hold", e.Passed)
}
