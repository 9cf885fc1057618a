package check

import (
	"maps"
	"slices"

	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// metrics is what the checker knows of a script's metrics. Those whose names
// are computed are checked during the run.
type metrics struct {
	named            map[string]*metric
	recorders        []*ir.Node
	computedRecorded []*infer.Type
	computedRead     []*infer.Type
}

type metric struct {
	t        *infer.Type
	recorder *ir.Node
	reads    []source.Span
}

// metricType returns the type of the samples of the metric that a call names.
func (c *checker) metricType(name value, call *ir.Node) *infer.Type {
	t, records := infer.Number(infer.AnyDim()), call.Entry.Effects&vocab.Records != 0
	if name.Op != ir.Const {
		if records {
			c.metrics.computedRecorded = append(c.metrics.computedRecorded, t)
		} else {
			c.metrics.computedRead = append(c.metrics.computedRead, t)
		}
		return t
	}
	m := c.metrics.named[name.Text]
	if m == nil {
		m = &metric{t: t}
		c.metrics.named[name.Text] = m
	}
	switch {
	case !records:
		m.reads = append(m.reads, name.Span)
	case m.recorder == nil:
		m.recorder = call
		c.metrics.recorders = append(c.metrics.recorders, call)
	case m.recorder.Entry != call.Entry:
		c.errorf(call.Span, "%q is fed by %s here, but by %s elsewhere", name.Text, call.Entry.Name, m.recorder.Entry.Name).
			Relate(m.recorder.Span, "first fed here").Mendf("give the two metrics different names")
	}
	return m.t
}

func (c *checker) checkMetrics() {
	var recorded []string
	var literal []*infer.Type
	names := slices.Sorted(maps.Keys(c.metrics.named))
	for _, name := range names {
		if m := c.metrics.named[name]; m.recorder != nil {
			recorded, literal = append(recorded, name), append(literal, m.t)
		}
	}
	open := c.metrics.computedRead
	for _, name := range names {
		m := c.metrics.named[name]
		if m.recorder != nil {
			continue
		}
		open = append(open, m.t)
		if len(c.metrics.computedRecorded)+len(c.Go) == 0 && len(c.broken) == 0 && !c.flooded() {
			c.errorf(m.reads[0], "nothing records a metric called %q", name).Mendf("add record(%q, value)", name).Suggest(name, recorded)
		}
	}
	// A reading whose unit nothing decides takes that of the metrics it may name, if they agree.
	dim, agreed := commonDim(c.metrics.computedRecorded)
	if !agreed {
		dim, _ = commonDim(literal)
	}
	for _, t := range open {
		t.Dim().Equate(infer.Known(dim))
	}
}

func commonDim(types []*infer.Type) (common units.Dim, agreed bool) {
	for i, t := range types {
		dim, _ := t.Dim().Value()
		if i > 0 && dim != common {
			return units.Dim{}, false
		}
		common = dim
	}
	return common, len(types) > 0
}
