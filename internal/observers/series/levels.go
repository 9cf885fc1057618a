package series

import (
	"github.com/gsl-sim/gsl/internal/features/channels"
	"github.com/gsl-sim/gsl/internal/kernel"
)

// OverviewLevels is how many channels and stocks are followed.
const OverviewLevels = 100

// takeLevels gives the series "length" of a channel and "level" of a stock.
func (o *overview) takeLevels(span float64) {
	for i, level := range kernel.State[channels.Channels](o.run).Levels(OverviewLevels) {
		if i == len(o.levels) {
			o.levels = append(o.levels, 0)
		}
		o.give(level.Object, level.Name, growth(o.levels[i], level.Area)/span)
		o.levels[i] = level.Area
	}
}
