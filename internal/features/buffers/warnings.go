package buffers

import (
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
		in.OnlyUnder(chosen, []string{"ared", "codel"}, "target", "interval")
		in.OnlyUnder(chosen, []string{"ared"}, "alpha", "beta", "maxp_low", "maxp_high")
		in.OnlyUnder(chosen, []string{"red", "ared", "codel"}, "ecn")

		least, limit := buffer.Given("min"), buffer.Value("limit")
		isRED := chosen.Name == "red" || chosen.Name == "ared"
		if isRED && least != nil && least.Op == ir.Const && limit.Op == ir.Const && least.Num > limit.Num {
			in.Warn(least.Span, "min is above the limit, so "+chosen.Name+" never drops early", "lower min, or raise limit")
		}
	}
}

func (b *Buffers) noteLoss(at source.Span) {
	b.losses = append(b.losses, at)
	b.topology.DrawsUnderPackets()
}

func (b *Buffers) warnOfIgnoredLosses() error {
	if b.topology.Config.Model == netmodels.Packet {
		return nil
	}
	for _, at := range b.losses {
		b.run.Warnings.Add(warning.At(at, warning.IgnoredLoss, "this loss is ignored, since only network packet loses anything").
			Mendf("use network packet; where a param chooses the model, the others give the results of a network with no loss"))
	}
	return nil
}
