package series

import (
	"github.com/gsl-sim/gsl/internal/features/energy"
	"github.com/gsl-sim/gsl/internal/kernel"
)

const overviewGroups = 8 // clusters and farms

// A powerMean is a source of energy, with what it had given at the last overview.
type powerMean struct {
	energy.Source
	given float64
}

func (o *overview) takePower(span float64) {
	if o.powers == nil {
		for _, source := range kernel.State[energy.Meters](o.run).Sources(overviewGroups) {
			o.powers = append(o.powers, powerMean{Source: source})
		}
	}
	for i := range o.powers {
		mean := &o.powers[i]
		joules := mean.Joules()
		o.give(mean.Name, "power", growth(mean.given, joules)/span)
		mean.given = joules
	}
}
