// Package buffers is the kind buffer: the queues that packets wait in, with their policies.
package buffers

import (
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, choices, bufferKind, bufferFields) }

type entries = entry.Set[Buffers]

// Key adds a key that takes a buffer to another kind.
func Key(keys *entry.Params, name, help string) entry.Param {
	return keys.Optional(name, "buffer", vocab.Unbounded, "packet, congestion: "+help)
}

func choices(set *entries) {
	set.Choice("fifo", "Buffer: drops only what arrives when it is full.")
	set.Choice("red", "Buffer: Random Early Detection, which drops more as the average queue grows.")
	set.Choice("ared", "Buffer: Adaptive RED, which tunes itself to the link and to the load.")
	set.Choice("codel", "Buffer: Controlled Delay, which drops while packets keep waiting too long.")
	set.Choice("fq_codel", "Buffer: a queue with CoDel for each connection. They take turns, and sparse ones go first.")
	set.Choice("scfq", "Service: self-clocked fair queueing, which shares a link by weight.")
}

func policyKey() vocab.Param {
	key := entry.ChoiceOf("policy", "fifo", "which packets it drops before it is full", "fifo", "red", "ared", "codel", "fq_codel")
	return policy.Key(key, "Buffer", "func(queue *sim.Queue) func(packet *sim.Packet) sim.Verdict")
}

func bufferKind(set *entries) {
	kind := set.Kind(vocab.Entry{
		Name: "buffer", Form: vocab.Named, Result: "buffer",
		Help: "A queue for packets. Give it to a link, a node, a zone of like hosts or the network; each direction of each link gets its own copy. Flows with congestion go by its limit and its loss.",
	})
	dropping := kind.Param(policyKey())
	limit := kind.Count("limit", "1000", "the packets that may wait, beside the one being sent")
	early := addEarlyDropKeys(&kind.Params)
	loss := kind.Default("loss", "number", "0", vocab.Fraction, "the share of packets that are dropped at random, whatever the policy")
	service := kind.Choice("service", "fcfs", "which waiting packet is sent next", "fcfs", "scfq")
	weights := kind.Optional("weights", "map of string to number", vocab.Unbounded,
		"scfq: by class; all other traffic is the class \"\", whose weight is 1 unless it is listed. Without it, each transfer is a class with its own weight")
	quantum := kind.Optional("quantum", "data", vocab.Positive, "fq_codel: what a connection may send in its turn; the mtu without it, and at least a 64th of that")

	kind.Declares(func(b *Buffers, d entry.Declaration) (value.Value, error) {
		spec := &netmodels.Buffer{Limit: d.Int(limit), Loss: d.Number(loss), Fair: d.Text(service) == "scfq"}
		err := early.fill(spec, d)
		if err != nil {
			return value.Value{}, err
		}
		spec.Weights, err = classWeights(d.Arg(weights), spec.Fair)
		if err != nil {
			return value.Value{}, err
		}
		hidden.Of(spec).Quantum = d.Or(quantum, 0)
		err = checkService(spec, d.Text(dropping))
		if err != nil {
			return value.Value{}, err
		}
		if spec.Loss > 0 {
			b.noteLoss(d.Node(loss).Span)
		}
		added := b.add(d.Name, spec, d.Arg(dropping))
		if d.Given(early.max) {
			b.at(added).maxAt = d.Node(early.max).Span
		}
		return added, nil
	})
	set.Inspects(inspect)
}

// earlyDropKeys tune the stock policies.
type earlyDropKeys struct {
	min, max, maxP, weight, gentle, target, interval, alpha, beta, lowestP, highestP, ecn entry.Param
}

func addEarlyDropKeys(keys *entry.Params) earlyDropKeys {
	return earlyDropKeys{
		min:      keys.Optional("min", "number", vocab.Positive, "red, ared: the average queue from which packets are dropped; max / 3, else 5, or under ared what target takes"),
		max:      keys.Optional("max", "number", vocab.Positive, "red, ared: the average queue at which the chance of a drop has risen to maxp; 3 * min without it. Equal to min, it is one threshold from which all are dropped or marked"),
		maxP:     keys.Default("maxp", "number", "0.02", vocab.Fraction, "red: that chance; ared: its first value"),
		weight:   keys.Optional("weight", "number", vocab.Fraction, "red, ared: of each arrival in the average; 0.002, or under ared what averages over a second"),
		gentle:   keys.Optional("gentle", "bool", vocab.Unbounded, "red, ared: whether the chance rises on to 1 at twice max, or jumps to it; true under ared only"),
		target:   keys.Optional("target", "time", vocab.Positive, "ared, codel, fq_codel: the delay to aim for; 5ms without it"),
		interval: keys.Optional("interval", "time", vocab.Positive, "ared: between changes of maxp, 500ms; codel, fq_codel: for how long it bears a delay, 100ms"),
		alpha:    keys.Default("alpha", "number", "0.01", vocab.Fraction, "ared: the most that maxp rises by at a time"),
		beta:     keys.Default("beta", "number", "0.9", vocab.Fraction, "ared: the factor by which it falls"),
		lowestP:  keys.Default("maxp_low", "number", "0.01", vocab.Fraction, "ared: below this it falls no further"),
		highestP: keys.Default("maxp_high", "number", "0.5", vocab.Fraction, "ared: above this it rises no further"),
		ecn:      keys.Flag("ecn", false, "red, ared, codel, fq_codel: whether TCP's packets are marked in place of an early drop"),
	}
}

func (k earlyDropKeys) fill(spec *netmodels.Buffer, d entry.Declaration) error {
	spec.Min = d.Or(k.min, 0)
	spec.Max = d.Or(k.max, 0)
	spec.MaxP = d.Number(k.maxP)
	spec.Weight = d.Or(k.weight, 0)
	spec.Target = d.Or(k.target, 0)
	spec.Interval = d.Or(k.interval, 0)
	spec.Alpha = d.Number(k.alpha)
	spec.Beta = d.Number(k.beta)
	spec.LowestP = d.Number(k.lowestP)
	spec.HighestP = d.Number(k.highestP)
	spec.ECN = d.Bool(k.ecn)
	if d.Given(k.gentle) {
		spec.Gentle = new(d.Bool(k.gentle))
	}

	switch {
	case spec.Max > 0 && spec.Min > spec.Max:
		return d.Arg(k.min).Errorf("min is %v, which is above the max of %v", spec.Min, spec.Max).
			Mendf("keep min below max, as at a third of it, or make them equal for one threshold")
	case d.Given(k.weight) && spec.Weight == 0:
		return d.Arg(k.weight).Errorf("with a weight of 0 the average never moves").Mendf("give a small share, such as 0.002")
	case spec.LowestP > spec.HighestP:
		return say.Errorf("maxp_low is %v, which is above the maxp_high of %v", spec.LowestP, spec.HighestP).Mendf("keep maxp_low at or below maxp_high")
	}
	return nil
}

func classWeights(given entry.Arg, fair bool) (map[string]float64, error) {
	if !given.Given() {
		return nil, nil
	}
	if !fair {
		return nil, given.Errorf("weights have no effect where packets are served in order of arrival").Mendf("add service = scfq")
	}

	weights := map[string]float64{}
	for _, class := range given.Ref.Keys() {
		weight := given.Ref.Items[given.Ref.Find(class)].Num
		if !vocab.Weight.Holds(weight) {
			return nil, source.Place(vocab.Weight.Explain("a class's weight", weight, units.Dim{}), given.Node.Span)
		}
		weights[class.Ref.Text] = weight
	}
	return weights, nil
}

func bufferFields(set *entries) {
	fields := entry.ObjectsOf(set, "buffer", (*Buffers).at)
	fields.Shown(func(b *buffer) string { return b.name })
	fields.Policy(policyKey(), func(b *buffer) *policy.Slot { return b.policy })
	fields.Count("limit", "The packets that may wait.", func(b *buffer) int { return b.spec.Limit })
}
