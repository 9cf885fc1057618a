package transfers

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// A leg is a transfer that the grid makes. It is counted and written out like any other.
type leg struct {
	Transfer
	done  func(grid.Ending)
	fetch func() *netmodels.Transfer // nil unless it passes a cache's fetch on
}

// Fetch reports whether a transfer passes on what a cache fetches. It returns that fetch's transfer, or nil while there is none.
func Fetch(live *netmodels.Transfer) (fetch *netmodels.Transfer, passesOn bool) {
	l, isLeg := live.Done.(*leg)
	if !isLeg || l.fetch == nil {
		return nil, false
	}
	return l.fetch(), true
}

// Carry is that of grid.World.
func (t *Transfers) Carry(asked grid.Leg, done func(grid.Ending)) (_ *netmodels.Transfer, abort func(), err error) {
	l := engine.Reuse(&t.spareLegs)
	l.Done = l
	l.done = done
	l.fetch = hidden.Of(&asked).Fetch
	l.Constrain(asked.Constraints)
	l.prepare(t, &Request{From: asked.From, To: asked.To, Size: asked.Size, Weight: asked.Weight, Service: asked.Service})
	for _, stage := range asked.Through {
		l.Supply = min(l.Supply, stage.Bandwidth)
	}
	if asked.Limit > 0 {
		l.Supply = min(l.Supply, asked.Limit)
	}

	err = l.begin(t.nextID)
	if err != nil {
		return nil, nil, topology.ExplainRoute(err)
	}
	t.nextID++
	return &l.Transfer.Transfer, l.abort, nil
}

func (l *leg) abort() {
	l.all.topology.Network.Abort(&l.Transfer.Transfer)
	l.account(false)
}

func (l *leg) Fire() {
	l.account(l.Failure == netmodels.NoFailure)
	losses, first := l.Losses()
	l.done(grid.Ending{Failure: l.failure(), Losses: losses, FirstLoss: first})
	l.all.spareLegs = append(l.all.spareLegs, l)
}
