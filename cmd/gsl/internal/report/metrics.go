package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/interp"
)

const mostCharted = 12 // metrics, or groups of like gauges

// metricGroups has like gauges together, and every other metric alone.
func (r *Recorder) metricGroups(result *interp.Result) [][]*metricTrace {
	type likeness struct {
		stem, unit string
		gauge      bool
	}
	return grouped(r.metrics, func(m *metricTrace) likeness {
		known := result.Metrics[m.name]
		if known.Gauge {
			return likeness{stem(m.name), known.Unit, true}
		}
		return likeness{stem: m.name}
	})
}

func groupName(group []*metricTrace) string {
	if len(group) == 1 {
		return group[0].name
	}
	return cmp.Or(stem(group[0].name), "gauges")
}

func (r *Recorder) metricSection(result *interp.Result) section {
	s := section{Title: "Metrics"}
	groups := r.metricGroups(result)
	if len(groups) > mostCharted || len(result.Metrics) > mostMetrics {
		groups = groups[:min(len(groups), mostCharted)]
		s.Note = fmt.Sprintf("The charts are of the first that were recorded. summary.json has all %d.", len(result.Metrics))
	}

	var singles []*figure // they come last, so that the two charts of a metric stay side by side
	for _, group := range groups {
		figures := withoutNil(r.metricFigures(group, result))
		if len(figures) == 1 {
			singles = append(singles, figures...)
		} else {
			s.Figures = append(s.Figures, figures...)
		}
	}
	s.Figures = append(s.Figures, singles...)
	return s
}

func (r *Recorder) metricFigures(group []*metricTrace, result *interp.Result) []*figure {
	m := group[0]
	known := result.Metrics[m.name]
	switch {
	case known.Gauge:
		return []*figure{r.gauges(group, known.Unit, result.End)}
	case !varies(known):
		return nil
	case !m.history.graded: // of 0 and 1, the mean says as much as a distribution
		return []*figure{r.samplesOverTime(m, known.Unit)}
	}
	return []*figure{r.samplesOverTime(m, known.Unit), distribution(m.name, m.name, known.Unit, &m.tally)}
}

// varies reports whether the values differ by more than rounding.
func varies(m interp.Metric) bool { return m.Max-m.Min > 1e-9*max(m.Max, -m.Min) }

func (r *Recorder) samplesOverTime(m *metricTrace, unit string) *figure {
	if !m.history.spread() {
		return nil
	}
	lines, caption := m.history.lines()
	c := &chart{x: timeAxis(), y: axis{name: m.name, unit: unit}, lines: lines}
	if m.history.last < r.now/3 {
		caption += " There is none after the start of the run, which is shown first."
		c.x.include(0, 1.05*m.history.last)
	} else {
		c.x.include(0, r.now)
	}
	c.y.floor, c.y.log = longTail(&m.tally)
	if c.y.log && m.tally.Quantile(0) < c.y.floor {
		caption += " The axis is logarithmic, so 0 lies at its foot."
	}
	return c.figure(m.name+" over time", caption)
}

// gauges leaves out those that never change, unless others like them do.
func (r *Recorder) gauges(group []*metricTrace, unit string, end float64) *figure {
	var traces []trace
	for _, m := range group {
		m.holdUntil(end)
		traces = append(traces, trace{m.name, &m.track})
	}
	if !slices.ContainsFunc(traces, func(t trace) bool { return len(t.stretches) > 1 }) {
		return nil
	}

	caption := "Averaged over short steps of time."
	if len(traces) == 1 {
		traces[0].name = ""
	} else if len(traces) > mostLines {
		caption += fmt.Sprintf(" These are the %d highest of %d.", mostLines, len(traces))
		slices.SortStableFunc(traces, func(a, b trace) int { return cmp.Compare(b.area(), a.area()) })
		traces = traces[:mostLines]
	}
	name := groupName(group)
	return r.overTime(name, caption, axis{name: name, unit: unit}, nil, traces...)
}
