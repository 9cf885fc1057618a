package metrics

import (
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

type metric struct {
	name  string
	first feeder // that made it
	tally engine.Tally
	count int64
	last  float64
	gauge bool
	since float64 // from when a gauge's level is not yet in the tally
}

// A Summary has the statistics of a metric since the warm-up.
type Summary struct {
	Unit                                         string
	Gauge                                        bool
	Count                                        int64
	Mean, SD, Min, Max, Sum, Last, P50, P95, P99 float64
}

func (m *metric) dim() units.Dim { return m.first.sample.Type.Dim }

func (m *metric) take(x, now, warmup float64) {
	if m.gauge {
		m.catchUp(now, warmup)
		m.last = x
	}
	if now < warmup {
		return
	}
	m.count++
	if !m.gauge {
		m.tally.Add(x, 1)
		m.last = x
	}
}

// catchUp enters a gauge's level for the time that it has held.
func (m *metric) catchUp(now, warmup float64) {
	if m.gauge && !math.IsNaN(m.last) {
		m.tally.Add(m.last, now-max(m.since, warmup))
	}
	m.since = now
}

func (m *metric) checkFeeder(by feeder) error {
	here, elsewhere := by.call.Entry.Name, m.first.call.Entry.Name
	if here != elsewhere {
		return say.Errorf("%q is fed by %s here, but by %s elsewhere", m.name, here, elsewhere).
			Relate(m.first.call.Span, "first fed here").Mendf("give the two metrics different names")
	}
	return m.checkDim(by.sample)
}

func (m *metric) checkDim(use *ir.Node) error {
	if use.Type.Dim == m.dim() {
		return nil
	}
	return source.Errorf(use.Span, "this metric holds %v elsewhere, but this is %v", m.dim(), use.Type.Dim).
		Relate(m.first.call.Span, m.name+" is fed here").Mendf("keep one dimension for each metric; divide a reading by its unit to say which it has")
}

// sd is that of a sample, with n - 1, or of a gauge's levels over time.
func (m *metric) sd() float64 {
	variance, n := m.tally.Variance(), float64(m.count)
	if !m.gauge && n > 1 {
		variance *= n / (n - 1)
	}
	return math.Sqrt(variance)
}

func (m *metric) summary() Summary {
	t := &m.tally
	return Summary{
		Unit: m.dim().Base(), Gauge: m.gauge, Count: m.count,
		Mean: t.Mean(), SD: m.sd(), Min: t.Quantile(0), Max: t.Quantile(1), Sum: t.Total(), Last: m.last,
		P50: t.Quantile(0.5), P95: t.Quantile(0.95), P99: t.Quantile(0.99),
	}
}
