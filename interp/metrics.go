package interp

import (
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

const maxMetrics = 100_000

type metrics struct {
	metricList  []*metric
	metricIndex map[string]int32 // from 1
}

type metric struct {
	name  string
	first *ir.Node // the call that made it
	tally engine.Tally
	count int64
	last  float64
	gauge bool
	since float64 // from when a gauge's level is not yet in the tally
}

func (m *metric) dim() units.Dim { return m.first.Args[1].Type.Dim }

func (r *Run) declareMetrics() {
	r.metricIndex = map[string]int32{}
	for _, call := range r.program.Metrics {
		r.addMetric(call.Args[0].Text, call)
	}
}

func (r *Run) addMetric(name string, call *ir.Node) *metric {
	m := &metric{name: name, first: call, last: math.NaN(), gauge: call.Entry.Name == "gauge"}
	r.metricList = append(r.metricList, m)
	r.metricIndex[name] = int32(len(r.metricList))
	return m
}

// metric returns the metric with a name, or nil. The text remembers the answer, so a literal name is looked up once.
func (r *Run) metric(name value.Value) *metric {
	if name.Ref.Tag == 0 {
		if name.Ref.Tag = r.metricIndex[name.Ref.Text]; name.Ref.Tag == 0 {
			return nil
		}
	}
	return r.metricList[name.Ref.Tag-1]
}

func (r *Run) metricNatives() natives {
	return natives{
		"record": r.feed, "gauge": r.feed,
		"count":      r.reading(func(m *metric, _ []value.Value) float64 { return float64(m.count) }),
		"mean":       r.reading(func(m *metric, _ []value.Value) float64 { return m.tally.Mean() }),
		"sd":         r.reading(func(m *metric, _ []value.Value) float64 { return m.sd() }),
		"total":      r.reading(func(m *metric, _ []value.Value) float64 { return m.tally.Total() }),
		"quantile":   r.reading(func(m *metric, args []value.Value) float64 { return m.tally.Quantile(args[1].Num) }),
		"min metric": r.reading(func(m *metric, _ []value.Value) float64 { return m.tally.Quantile(0) }),
		"max metric": r.reading(func(m *metric, _ []value.Value) float64 { return m.tally.Quantile(1) }),
		"last":       r.reading(func(m *metric, _ []value.Value) float64 { return m.last }),
	}
}

func (r *Run) feed(site *vm.Site, args []value.Value) (value.Value, error) {
	call, m, x, now := site.Node, r.metric(args[0]), args[1].Num, r.clock.Now()
	if m == nil {
		if len(r.metricList) == maxMetrics {
			return nothing(problem("a run has at most %d metrics", maxMetrics).Mendf("record like things under one name"))
		}
		m = r.addMetric(args[0].Ref.Text, call)
	}
	if call != m.first {
		if call.Entry.Name != m.first.Entry.Name {
			return nothing(problem("%q is fed by %s here, but by %s elsewhere", m.name, call.Entry.Name, m.first.Entry.Name).
				Relate(m.first.Span, "first fed here").Mendf("give the two metrics different names"))
		}
		if err := m.checkDim(call.Args[1]); err != nil {
			return nothing(err)
		}
	}
	if m.gauge {
		r.catchUp(m)
		m.last = x
	}
	if now >= r.warmup {
		if m.count++; !m.gauge {
			m.tally.Add(x, 1)
			m.last = x
		}
	}
	if r.options.OnSample == nil {
		return nothing(nil)
	}
	return nothing(r.options.OnSample(Sample{now, m.name, x, m.dim().Base()}))
}

func (m *metric) checkDim(use *ir.Node) error {
	if use.Type.Dim == m.dim() {
		return nil
	}
	return source.Errorf(use.Span, "this metric holds %v elsewhere, but this is %v", m.dim(), use.Type.Dim).
		Relate(m.first.Span, m.name+" is fed here").Mendf("keep one dimension for each metric; divide a reading by its unit to say which it has")
}

// catchUp enters a gauge's level for the time that it has held.
func (r *Run) catchUp(m *metric) {
	if m.gauge && !math.IsNaN(m.last) {
		m.tally.Add(m.last, r.clock.Now()-max(m.since, r.warmup))
	}
	m.since = r.clock.Now()
}

func (r *Run) reading(read func(*metric, []value.Value) float64) vm.Native {
	return func(site *vm.Site, args []value.Value) (value.Value, error) {
		m, verb := r.metric(args[0]), site.Node.Entry
		if m == nil {
			return value.Number(read(&metric{last: math.NaN()}, args)), nil
		}
		if verb.Result == "metric" {
			if err := m.checkDim(site.Node); err != nil {
				return nothing(err)
			}
		}
		if m.gauge && verb.Name == "total" {
			return nothing(problem("%q is a gauge, so it has no total", m.name).Mendf("multiply its mean by the time"))
		}
		r.catchUp(m)
		return value.Number(read(m, args)), nil
	}
}

// sd is that of a sample, with n - 1, or of a gauge's levels over time.
func (m *metric) sd() float64 {
	variance := m.tally.Variance()
	if n := float64(m.count); !m.gauge && n > 1 {
		variance *= n / (n - 1)
	}
	return math.Sqrt(variance)
}

func (r *Run) metricSummaries() map[string]Metric {
	summaries := map[string]Metric{}
	for _, m := range r.metricList {
		r.catchUp(m)
		quantile := func(q float64) Number { return Number(m.tally.Quantile(q)) }
		summaries[m.name] = Metric{
			Unit: m.dim().Base(), Gauge: m.gauge, Count: m.count, Mean: Number(m.tally.Mean()), SD: Number(m.sd()),
			Min: quantile(0), Max: quantile(1), Sum: Number(m.tally.Total()), Last: Number(m.last),
			P50: quantile(0.5), P95: quantile(0.95), P99: quantile(0.99),
		}
	}
	return summaries
}
