package links

import (
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// A link is the object of that type's fields.
type link struct {
	*netmodels.Link
	all *Links
}

func setter(property platform.Property) func(link, value.Value) error {
	return func(l link, to value.Value) error {
		l.all.Set(platform.Target{Link: l.Link, Property: property}, to.Num)
		return nil
	}
}

func linkFields(set *entries) {
	fields := entry.ObjectsOf(set, "link", func(l *Links, v value.Value) link { return link{l.topology.Link(v), l} })
	fields.Named(link.Name)

	bandwidth := fields.Number("bandwidth", "bandwidth", "Its present bandwidth. While it is 0, transfers stand still; under delay, those that have yet to start.",
		func(l link) float64 { return l.Spec().Bandwidth })
	fields.Settable(bandwidth, vocab.NotNegative, setter(platform.Bandwidth))

	latency := fields.Number("latency", "time", "Its present latency.", func(l link) float64 { return l.Spec().Latency })
	fields.Settable(latency, vocab.NotNegative, setter(platform.Latency))

	fields.Bool("up", "Whether it works; fail and restore change that.", link.Up)
	fields.Number("bytes", "data", "What it has carried since the warm-up, in both directions.", func(l link) float64 { return l.all.UseOf(l.Link).bytes() })
	fields.Number("utilization", "number", "The used share of its bandwidth since the warm-up: that of the busier direction, or of both if they share it.",
		func(l link) float64 { return l.all.Utilization(l.Link) })
	fields.Number("forward", "direction", "What it carries from its first end to its second.", func(l link) float64 { return float64(2 * l.ID()) })
	fields.Number("backward", "direction", "What it carries the other way.", func(l link) float64 { return float64(2*l.ID() + 1) })
}

// A direction is the object of that type's fields. Its number is twice its link's, plus 1 for the way back.
type direction struct {
	*netmodels.Channel
	all *Links
}

func (l *Links) directionAt(v value.Value) direction {
	number := int(v.Num)
	of := l.topology.Model.Links()[number/2]
	if number%2 == 0 {
		return direction{of.Forward(), l}
	}
	return direction{of.Backward(), l}
}

func (d direction) use() Direction { return d.all.direction(d.Channel) }

func (d direction) levels() Levels { return d.all.LevelsOf(d.Channel) }

func directionFields(set *entries) {
	fields := entry.ObjectsOf(set, "direction", (*Links).directionAt)
	fields.Shown(direction.Name)
	fields.Number("bytes", "data", "What it has carried since the warm-up, with any headers and acknowledgements.", func(d direction) float64 { return d.use().Bytes })
	fields.Number("utilization", "number", "The used share of its bandwidth.", func(d direction) float64 { return d.use().Utilization })
	fields.Count("packets", "The packets sent.", func(d direction) int { return int(d.use().Packets) })
	fields.Count("dropped", "The packets dropped.", func(d direction) int { return int(d.use().Dropped) })
	fields.Count("dropped_early", "Those that a policy chose to drop.", func(d direction) int { return int(d.use().DroppedEarly) })
	fields.Count("dropped_forced", "Those that met a full buffer, an average beyond RED's range, or a link that was down.", func(d direction) int { return int(d.use().DroppedForced) })
	fields.Count("marked", "The packets marked.", func(d direction) int { return int(d.use().Marked) })
	fields.Number("queue", "number", "The packets that wait now.", func(d direction) float64 { return d.levels().Queue })
	fields.Number("queue_mean", "number", "Their time average.", func(d direction) float64 { return d.use().QueueMean })
	fields.Count("queue_max", "The most that have waited at once.", func(d direction) int { return d.use().QueueMax })
	fields.Number("delay_mean", "time", "How long the packets sent had waited, on average.", func(d direction) float64 { return d.use().DelayMean })
	fields.Number("delay_max", "time", "The longest such wait.", func(d direction) float64 { return d.use().DelayMax })
	fields.Number("average", "number", "RED's average queue now; NaN under another policy.", func(d direction) float64 { return d.levels().Average })
	fields.Number("maxp", "number", "RED's maxp now; NaN under another policy.", func(d direction) float64 { return d.levels().MaxP })
	fields.Number("reserved", "number", "The share of its bandwidth that guarantees have held.", func(d direction) float64 { return d.use().Reserved })
}
