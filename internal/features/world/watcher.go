package world

import (
	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/retry"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// JobChanged passes that on.
func (v *gridView) JobChanged(job *grid.Job, change batch.Change, shares []backfill.Share) {
	for _, tell := range v.Attempts {
		tell(job, change, shares)
	}
}

// Queued passes that on.
func (v *gridView) Queued(delay retry.Delay) { v.transfers.Queued(delay) }

// Delayed passes that on.
func (v *gridView) Delayed(delay retry.Delay) { v.transfers.Delayed(delay) }

// HostSwitched passes that on.
func (v *gridView) HostSwitched(node netmodels.Node, power batch.Power) {
	for _, tell := range v.Switches {
		tell(node, power)
	}
}
