package network

import (
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
)

// A tolerance above this is more likely a percentage that has lost its sign.
const mostTolerance = 0.5

func (n *Network) setTolerance(key entry.Arg, tolerance float64) error {
	if tolerance == 0 {
		return nil
	}
	if tolerance > mostTolerance {
		return key.Errorf("a tolerance of %g%% would leave durations no meaning", 100*tolerance).Mendf("give at most 50%%, as in tolerance = 1%%")
	}
	hidden.Of(n.config).Tolerance = tolerance

	warn := func(source.Span) {
		n.run.Warnings.Add(warning.At(key.Node.Span, warning.IgnoredKey, "tolerance does nothing once a transfer has a congestion control, whose window follows its exact rate").
			Mendf("remove tolerance, or congestion"))
	}
	if n.controls.Any() {
		warn(key.Node.Span)
	} else {
		n.controls.FirstNamed.Add(warn)
	}
	return nil
}
