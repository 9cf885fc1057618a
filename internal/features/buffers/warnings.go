package buffers

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/features/congestion"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

func inspect(in *usage.Inspection) {
	for _, buffer := range in.Declarations("buffer") {
		chosen := usage.Choice{Use: buffer, Form: "policy = %s", Name: in.FixedChoice(buffer, "policy")}
		in.OnlyUnder(chosen, []string{"red", "ared"}, "min", "max", "maxp", "weight", "gentle")
		in.OnlyUnder(chosen, []string{"ared", "codel", "fq_codel"}, "target", "interval")
		in.OnlyUnder(chosen, []string{"ared"}, "alpha", "beta", "maxp_low", "maxp_high")
		in.OnlyUnder(chosen, []string{"red", "ared", "codel", "fq_codel"}, "ecn")
		in.OnlyUnder(chosen, []string{"fq_codel"}, "quantum")

		least, limit := buffer.Given("min"), buffer.Value("limit")
		isRED := chosen.Name == "red" || chosen.Name == "ared"
		if isRED && least != nil && least.Op == ir.Const && limit.Op == ir.Const && least.Num > limit.Num {
			in.Warn(least.Span, "min is above the limit, so "+chosen.Name+" never drops early", "lower min, or raise limit")
		}

		most := buffer.Given("max")
		if isRED && least != nil && most != nil && least.Op == ir.Const && most.Op == ir.Const && least.Num == most.Num {
			in.Ignore(buffer, "where min equals max", "remove it, or keep min below max", "maxp", "gentle")
			if chosen.Name == "ared" {
				in.Ignore(buffer, "where min equals max", "remove it, or keep min below max", "target", "interval", "alpha", "beta", "maxp_low", "maxp_high")
			}
		}
	}
}

func (b *Buffers) noteLoss(at source.Span) {
	b.losses = append(b.losses, at)
	b.topology.DrawsUnderPackets()
}

// reviewLosses waits for the run's end if a transfer may yet name a control.
func (b *Buffers) reviewLosses() error {
	if len(b.losses) == 0 {
		return nil
	}
	mayName := slices.ContainsFunc(b.run.Script.Usage().Calls("transfer", "send", "post"), congestion.MayName)
	if mayName && b.topology.Config.Model == netmodels.MaxMin {
		b.run.Hooks.Closing.Add(b.ignoredLossesAtEnd)
		return nil
	}
	for _, ignored := range b.ignoredLosses() {
		b.run.Warnings.Add(ignored)
	}
	return nil
}

func (b *Buffers) ignoredLossesAtEnd(ending kernel.Ending) []warning.Warning {
	if ending.Faulty || ending.Interrupted {
		return nil
	}
	return b.ignoredLosses()
}

func (b *Buffers) ignoredLosses() (all []warning.Warning) {
	model := b.topology.Config.Model
	if model == netmodels.Packet || model == netmodels.MaxMin && b.controls.Any() {
		return nil
	}
	for _, at := range b.losses {
		all = append(all, warning.At(at, warning.IgnoredLoss, "this loss is ignored, since only network packet and flows with congestion lose anything").
			Mendf("use network packet, or network flow with congestion = cubic; where a param chooses those, the others give the results of a network with no loss"))
	}
	return all
}

// warnOfNarrowMarking finds thresholds that look like an attempt at one. The average soon passes both, and RED then drops.
func (b *Buffers) warnOfNarrowMarking() error {
	if b.topology.Config.Model != netmodels.Packet {
		return nil
	}
	for _, buffer := range b.all {
		spec, name := buffer.spec, buffer.policy.Name()
		span := spec.Max - spec.Min
		isNarrow := spec.Min > 0 && span > 0 && span <= max(1, spec.Max/5)
		if isNarrow && spec.ECN && (name == "red" || name == "ared") {
			b.run.Warnings.Add(warning.At(buffer.maxAt, warning.IgnoredKey, "ecn does little here: %s marks only between %v and %v packets, and drops from there on", name, spec.Min, spec.Max).
				Mendf("to mark all from one threshold on, write min = %v, max = %v, weight = 1; or move min down to a third of max", spec.Max, spec.Max))
		}
	}
	return nil
}
