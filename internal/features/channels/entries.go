// Package channels is the kinds channel and stock, which processes put into and take from.
package channels

import (
	"math"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, channelKind, stockKind, channelVerbs, stockVerbs, channelFields, stockFields)
}

type entries = entry.Set[Channels]

const topic = "Work"

func channelKind(set *entries) {
	kind := set.Kind(vocab.Entry{
		Name: "channel", Form: vocab.Named, Result: "channel of T",
		Help: "A queue of values of one type, which any process can put into and take from: tasks for workers, parts on a belt.",
	})
	capacity := kind.Optional("capacity", "number", vocab.Whole, "the most values that it holds; with 0, a put waits for a take; without it, there is no limit")

	kind.Declares(func(c *Channels, d entry.Declaration) (value.Value, error) {
		return c.add(d, &buffer{all: c, capacity: d.Or(capacity, math.Inf(1))}), nil
	})
}

func stockKind(set *entries) {
	kind := set.Kind(vocab.Entry{
		Name: "stock", Form: vocab.Named, Result: "stock of quantity",
		Help: "An amount of one dimension, which any process can add to and take from: fuel, tokens, bytes in a buffer.",
	})
	capacity := kind.Optional("capacity", "quantity", vocab.Positive, "the most that it holds; without it, there is no limit")
	level := kind.Optional("level", "quantity", vocab.NotNegative, "what it holds at first; without it, nothing")

	kind.Declares(func(c *Channels, d entry.Declaration) (value.Value, error) {
		stock := &buffer{all: c, capacity: d.Or(capacity, math.Inf(1)), measure: d.Use().Type.Elem}
		first := d.Or(level, 0)
		if !stock.couldHold(first) {
			return value.Value{}, d.Arg(level).Errorf("%s holds at most %s, so it cannot start with %s", d.Name, stock.show(stock.capacity), stock.show(first)).
				Mendf("lower its level, or raise its capacity")
		}
		stock.level.fill(first, stock.capacity)
		return c.add(d, stock), nil
	})
}

func channelVerbs(set *entries) {
	put := set.Verb(topic, vocab.Entry{
		Name: "put", Result: "bool", Effects: vocab.NeedsProcess,
		Help: "Adds a value to a channel, and waits while that is full. Returns false, with nothing added, after a time-out or an interrupt.",
	})
	into := put.Takes("channel", "channel of T")
	item := put.Required("value", "T", vocab.Unbounded, "what take will return a copy of")
	putTimeout := put.Timeout()
	put.Does(func(c *Channels, call entry.Call) (value.Value, error) {
		return c.Put(call.Value(into), call.Value(item), call.Value(putTimeout))
	})

	take := set.Verb(topic, vocab.Entry{
		Name: "take", Result: "T or nil", Effects: vocab.NeedsProcess,
		Help: "Takes the oldest value from a channel, or waits for one. Returns nil after a time-out or an interrupt.",
	})
	from := take.Takes("channel", "channel of T")
	takeTimeout := take.Timeout()
	take.Does(func(c *Channels, call entry.Call) (value.Value, error) {
		return c.Take(call.Value(from), call.Value(takeTimeout))
	})
}

func stockVerbs(set *entries) {
	stockVerb(set, "put", (*Channels).PutAmount, "Adds an amount to a stock, once all of it fits. Returns false, with nothing added, after a time-out or an interrupt.")
	stockVerb(set, "take", (*Channels).TakeAmount, "Takes an amount from a stock, once all of it is there. Returns false, with nothing taken, after a time-out or an interrupt.")
}

func stockVerb(set *entries, name string, move func(*Channels, value.Value, float64, value.Value) (value.Value, error), help string) {
	verb := set.Verb(topic, vocab.Entry{Name: name, Result: "bool", Effects: vocab.NeedsProcess, Help: help})
	stock := verb.Takes("stock", "stock of quantity")
	amount := verb.Required("amount", "quantity", vocab.NotNegative, "how much")
	timeout := verb.Timeout()

	verb.Does(func(c *Channels, call entry.Call) (value.Value, error) {
		return move(c, call.Value(stock), call.Number(amount), call.Value(timeout))
	})
}

func channelFields(set *entries) { bufferFields(set, "channel", "length", "number") }

func stockFields(set *entries) { bufferFields(set, "stock", "level", "quantity") }

func bufferFields(set *entries, kind, level, measure string) {
	fields := entry.ObjectsOf(set, kind, (*Channels).at)
	fields.Named(func(b *buffer) string { return b.name })
	fields.Number("capacity", measure, "The most that it holds, which may be infinite.", func(b *buffer) float64 { return b.capacity })
	fields.Number(level, measure, "What it holds.", func(b *buffer) float64 { return b.level.amount })
	fields.Count("waiting", "The processes that wait to put or to take.", (*buffer).waiting)
	fields.Number(level+"_mean", measure, "The time average of its "+level+" since the warm-up.", (*buffer).levelMean)
	fields.Count("puts", "The puts that have succeeded since the warm-up.", func(b *buffer) int { return b.puts.served })
	fields.Count("takes", "The takes that have succeeded since the warm-up.", func(b *buffer) int { return b.takes.served })
	fields.Number("put_wait_mean", "time", "How long those puts waited, on average.", func(b *buffer) float64 { return b.puts.waitMean() })
	fields.Number("take_wait_mean", "time", "How long those takes waited, on average.", func(b *buffer) float64 { return b.takes.waitMean() })
}
