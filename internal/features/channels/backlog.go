package channels

import (
	"math"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/warning"
)

const (
	leastBacklog = 20
	// Puts and takes at one rate leave about the root of their number, by chance. A backlog is so many times that.
	beyondChance = 3
)

func (c *Channels) backlogWarnings(kernel.Ending) (all []warning.Warning) {
	for _, b := range c.all {
		if b.hasBacklog() {
			all = append(all, warning.At(b.declared.Span, warning.Backlog,
				"%s kept growing, with %d puts and only %d takes, so its length and the time in it depend on how long the run is",
				b.name, b.puts.served, b.takes.served).
				Mendf("take from it faster or with more processes, or give it a capacity"))
		}
	}
	return all
}

// hasBacklog reports whether a channel with no limit has grown all through the statistics, although it is taken from.
func (b *buffer) hasBacklog() bool {
	if !b.isChannel() || !math.IsInf(b.capacity, 1) || b.takes.served == 0 {
		return false
	}

	growth := float64(b.puts.served - b.takes.served)
	chance := math.Sqrt(float64(b.puts.served + b.takes.served))
	isLarge := growth >= max(leastBacklog, beyondChance*chance)

	// Even growth puts the mean half-way, and one batch, early or late, does not. Batches that are cleared leave it empty.
	belowEnd := (b.level.amount - b.levelMean()) / growth
	isEven := belowEnd > 0.25 && belowEnd < 0.75
	return isLarge && isEven && b.lastEmpty < (b.all.since+b.now())/2
}
