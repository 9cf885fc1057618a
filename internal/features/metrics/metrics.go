package metrics

import (
	"math"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
)

const (
	maxMetrics  = 100_000
	metricBytes = 8000 // roughly
)

// Metrics are those of one run.
type Metrics struct {
	// OnSample, if set, is told of each value, also during the warm-up.
	OnSample func(Sample) error

	run       *kernel.Run
	all       []*metric
	numbers   map[string]int32 // from 1
	goFeeders map[goFeed]feeder
}

// A Sample is one value given to a metric.
type Sample struct {
	Time  float64
	Name  string
	Value float64
	Unit  string
}

// A feeder is a call of record or gauge, with the expression of its value.
type feeder struct{ call, sample *ir.Node }

type goFeed struct{ isTime, gauge bool }

func start(run *kernel.Run) *Metrics {
	m := &Metrics{run: run, numbers: map[string]int32{}, goFeeders: map[goFeed]feeder{}}
	run.Setup.At(kernel.Settling, m.addNamed)
	run.Memory.Weigh(m.hog)
	return m
}

// addNamed adds those whose names are written in the script, so that they are in the summary even if they stay empty.
func (m *Metrics) addNamed() error {
	for _, call := range m.run.Script.Program.Metrics {
		use := usage.Use{Node: call}
		m.add(use.Value("name").Text, feeder{call, use.Value("value")})
	}
	return nil
}

func (m *Metrics) add(name string, first feeder) *metric {
	added := &metric{name: name, first: first, last: math.NaN(), gauge: first.call.Entry.Name == "gauge"}
	m.all = append(m.all, added)
	m.numbers[name] = int32(len(m.all))
	return added
}

// find returns the metric with a name, or nil. The text remembers the answer, so a literal name is looked up once.
func (m *Metrics) find(name value.Value) *metric {
	text := name.Ref
	if text.Tag == 0 {
		text.Tag = m.numbers[text.Text]
	}
	if text.Tag == 0 {
		return nil
	}
	return m.all[text.Tag-1]
}

func (m *Metrics) feed(by feeder, name value.Value, x float64) error {
	fed := m.find(name)
	if fed == nil {
		if len(m.all) == maxMetrics {
			return say.Errorf("a run has at most %d metrics", maxMetrics).Mendf("record like things under one name")
		}
		fed = m.add(name.Ref.Text, by)
	}
	if by.call != fed.first.call {
		err := fed.checkFeeder(by)
		if err != nil {
			return err
		}
	}

	now := m.run.Clock.Now()
	fed.take(x, now, m.run.Warmup)
	if m.OnSample == nil {
		return nil
	}
	return m.OnSample(Sample{now, fed.name, x, fed.dim().Base()})
}

// Record is record or gauge as Go code calls it.
func (m *Metrics) Record(name string, x float64, isTime, gauge bool) error {
	switch {
	case m.run.Setup.Stage() < kernel.Loading:
		return say.Errorf("nothing can be recorded while the declarations are being made").Mendf("record it in an activity or a policy")
	case !vocab.Finite.Holds(x):
		return vocab.Finite.Explain("the value of "+name, x, units.Dim{})
	}
	return m.feed(m.goFeeder(goFeed{isTime, gauge}), value.String(name), x)
}

// goFeeder returns what stands for a script's call.
func (m *Metrics) goFeeder(feed goFeed) feeder {
	by, known := m.goFeeders[feed]
	if known {
		return by
	}
	by = feeder{call: &ir.Node{Entry: &vocab.Entry{Name: "record"}}, sample: &ir.Node{Type: &ir.Type{Kind: ir.Number}}}
	if feed.isTime {
		by.sample.Type.Dim.Time = 1
	}
	if feed.gauge {
		by.call.Entry.Name = "gauge"
	}
	m.goFeeders[feed] = by
	return by
}

// toRead returns the metric that a verb reads, brought up to now, or an empty one.
func (m *Metrics) toRead(name value.Value, use *ir.Node) (*metric, error) {
	found, verb := m.find(name), use.Entry
	if found == nil {
		return &metric{last: math.NaN()}, nil
	}
	if verb.Result == "metric" {
		err := found.checkDim(use)
		if err != nil {
			return found, err
		}
	}
	if found.gauge && verb.Name == "total" {
		return found, say.Errorf("%q is a gauge, so it has no total", found.name).Mendf("multiply its mean by the time")
	}
	found.catchUp(m.run.Clock.Now(), m.run.Warmup)
	return found, nil
}

// Summaries gives each by its name.
func (m *Metrics) Summaries(yield func(string, Summary) bool) {
	for _, one := range m.all {
		one.catchUp(m.run.Clock.Now(), m.run.Warmup)
		if !yield(one.name, one.summary()) {
			return
		}
	}
}

func (m *Metrics) hog() quota.Hog {
	count := len(m.all)
	return quota.Hog{Bytes: count * metricBytes, What: "the script records " + say.Rounded(count) + " metrics", Mend: "record under fewer names"}
}
