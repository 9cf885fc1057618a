// Package metrics is record and gauge, and the verbs that read their statistics.
package metrics

import (
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, feedingVerbs, readingVerbs) }

type entries = entry.Set[Metrics]

func metricVerb(set *entries, e vocab.Entry) (_ *entry.Verb[Metrics], name entry.Param) {
	verb := set.Verb("Metrics", e)
	return verb, verb.Required("name", "metric name", vocab.Unbounded, "the metric's name")
}

func feedingVerbs(set *entries) {
	feedingVerb(set, "record", "Adds one sample to a metric.")
	feedingVerb(set, "gauge", "Sets a level, such as a queue's length. Its statistics weigh each value by how long it held.")
}

func feedingVerb(set *entries, word, help string) {
	verb, name := metricVerb(set, vocab.Entry{Name: word, Effects: vocab.NeedsProcess | vocab.Records, Help: help})
	sample := verb.Required("value", "metric", vocab.Finite, "a quantity, of one dimension for each metric")

	verb.Acts(func(m *Metrics, call entry.Call) error {
		return m.feed(feeder{call.Use(), call.Node(sample)}, call.Value(name), call.Number(sample))
	})
}

func readingVerbs(set *entries) {
	reading := func(word, result, help string, read func(*metric) float64) {
		verb, name := metricVerb(set, vocab.Entry{Name: word, Result: result, Effects: vocab.NeedsRun, Help: help})
		verb.Does(func(m *Metrics, call entry.Call) (value.Value, error) {
			found, err := m.toRead(call.Value(name), call.Use())
			return value.Number(read(found)), err
		})
	}
	reading("count", "number", "The number of samples, or of a gauge's settings.", func(m *metric) float64 { return float64(m.count) })
	reading("mean", "metric", "The mean; NaN for an empty metric, like the other statistics.", func(m *metric) float64 { return m.tally.Mean() })
	reading("sd", "metric", "The standard deviation.", (*metric).sd)
	reading("total", "metric", "The sum of the samples. A gauge has none.", func(m *metric) float64 { return m.tally.Total() })
	quantileVerb(set)
	reading("min", "metric", "The least sample.", func(m *metric) float64 { return m.tally.Quantile(0) })
	reading("max", "metric", "The greatest sample.", func(m *metric) float64 { return m.tally.Quantile(1) })
	reading("last", "metric", "The latest sample, or a gauge's level.", func(m *metric) float64 { return m.last })
}

func quantileVerb(set *entries) {
	verb, name := metricVerb(set, vocab.Entry{
		Name: "quantile", Result: "metric", Effects: vocab.NeedsRun,
		Help: "The least value with that fraction of the samples at or below it, to within 0.8%.",
	})
	fraction := verb.Required("fraction", "number", vocab.Fraction, "such as 95%")

	verb.Does(func(m *Metrics, call entry.Call) (value.Value, error) {
		found, err := m.toRead(call.Value(name), call.Use())
		return value.Number(found.tally.Quantile(call.Number(fraction))), err
	})
}
