// Package summary writes the results of a run for people to read.
package summary

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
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
		table("queue\tpackets\tdropped\tloss\tmarked\tmean queue\tmax\tmean delay", queues(r.Links), queueCells),
		guarantees(r),
		table("resource\tcapacity\tused\tmean queue\tgrants\tmean wait", r.Resources, resourceCells),
		table("farm\tcores\tused\tjobs\tmean wait\tmax wait\tslowdown", r.Farms, farmCells),
		waits(r.Waits),
		realWaits(r.RealWaits),
		table("store\tholds\tfiles\tread\twritten\tmean wait\tevictions\tmounts", r.Stores, storeCells),
		table("dataset\tfiles\tsize\tcopies\tfailed\tmean copy time", r.Datasets, datasetCells),
		figures(withoutEnergy(r.Figures)),
		energyTable(r.Figures),
		closing(r))
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n")
}

func table[T any](header string, rows map[string]T, cells func(T) []string) string {
	if len(rows) == 0 {
		return ""
	}
	// Numbers are padded so that a[2] comes before a[10].
	lines, sortKeys, digits := header+"\n", map[string]string{}, regexp.MustCompile(`\d+`)
	for name := range rows {
		sortKeys[name] = digits.ReplaceAllStringFunc(name, func(number string) string { return fmt.Sprintf("%020s", number) })
	}
	names := slices.SortedFunc(maps.Keys(rows), func(a, b string) int {
		return cmp.Or(strings.Compare(sortKeys[a], sortKeys[b]), strings.Compare(a, b))
	})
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

// queues returns the directions that packets came to.
func queues(links map[string]interp.Link) map[string]interp.Direction {
	used := map[string]interp.Direction{}
	for name, link := range links {
		used[name+".forward"], used[name+".backward"] = link.Forward, link.Backward
	}
	maps.DeleteFunc(used, func(_ string, d interp.Direction) bool { return d.Packets+d.Dropped == 0 })
	return used
}

func queueCells(d interp.Direction) []string {
	return []string{
		fmt.Sprint(d.Packets), fmt.Sprint(d.Dropped), fmt.Sprintf("%.3g%%", 100*float64(d.Dropped)/float64(d.Packets+d.Dropped)), fmt.Sprint(d.Marked),
		quantity(d.QueueMean, ""), fmt.Sprint(d.QueueMax), quantity(d.DelayMean, "s"),
	}
}

func resourceCells(r interp.Resource) []string {
	return []string{fmt.Sprint(r.Capacity), percent(r.Utilization), quantity(r.QueueMean, ""), fmt.Sprint(r.Grants), quantity(float64(r.WaitMean), "s")}
}

func farmCells(f interp.Farm) []string {
	return []string{
		fmt.Sprint(f.Cores), percent(f.Utilization), fmt.Sprint(f.Jobs),
		quantity(float64(f.WaitMean), "s"), quantity(float64(f.WaitMax), "s"), quantity(float64(f.SlowdownMean), ""),
	}
}

func storeCells(s interp.Store) []string {
	evictions, mounts := fmt.Sprint(s.Evictions), "-"
	if s.Tape {
		evictions, mounts = "-", fmt.Sprint(s.Mounts)
	}
	return []string{quantity(s.Used, "B"), fmt.Sprint(s.Files), quantity(s.Read, "B"), quantity(s.Written, "B"), quantity(float64(s.WaitMean), "s"), evictions, mounts}
}

func datasetCells(d interp.Dataset) []string {
	return []string{fmt.Sprint(d.Files), quantity(d.Size, "B"), fmt.Sprint(d.Copies), fmt.Sprint(d.CopiesFailed), quantity(float64(d.CopyTimeMean), "s")}
}

func quantity(x float64, base string) string {
	if math.IsNaN(x) {
		return "-"
	}

	unit, known := units.Lookup(base)
	if known {
		return units.Format(x, unit.Dim, digits)
	}
	return strings.TrimSpace(units.Format(x, units.Dim{}, digits) + " " + base)
}

func percent(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }

// tally lists the counts that are not zero, as in "Jobs: 5 done, 1 killed."
func tally(title string, labels []string, counts ...int64) string {
	var parts []string
	for i, count := range counts {
		if count > 0 {
			parts = append(parts, fmt.Sprint(count, " ", labels[i]))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return title + ": " + strings.Join(parts, ", ") + ".\n"
}

func closing(r *interp.Result) string {
	t, j, skipped := r.Transfers, r.Jobs, r.Jobs.SkippedByReason
	text := tally("Transfers", []string{"done", "failed", "rejected", "unfinished"}, t.Done, t.Failed, t.Rejected, t.Unfinished) +
		tally("Jobs", []string{"done", "failed", "killed", "rejected", "unfinished"}, j.Done, j.Failed, j.Killed, j.Rejected, j.Unfinished) +
		tally("Skipped records", []string{"with no submit time", "with no run time", "with no size", "too wide for the farm", "never started", "still running", "still pending"},
			skipped["no_submit"], skipped["no_runtime"], skipped["no_size"], skipped["too_wide"], skipped["never_started"], skipped["still_running"], skipped["still_pending"])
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

// Table writes the first rows of a session's table.
func Table(t *interp.Table, rows int) string {
	var lines strings.Builder
	lines.WriteString(strings.Join(t.Header, "\t") + "\n")
	for i := range min(rows, t.Rows) {
		for j, cell := range t.Row(i) {
			lines.WriteString("\t"[:min(j, 1)] + source.Printable(cell))
		}
		lines.WriteByte('\n')
	}
	return regexp.MustCompile(`(?m) +$`).ReplaceAllString(strings.TrimSuffix(align(lines.String()), "\n"), "")
}

// Count writes a number of things, as in "1 run" or "2 runs".
func Count[N int | int64](n N, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}
