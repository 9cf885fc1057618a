package grid

import (
	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/netmodels"
)

// A watcher is a World that follows the farms closely.
type watcher interface {
	// JobChanged must not keep the shares.
	JobChanged(*Job, batch.Change, []backfill.Share)
	HostSwitched(netmodels.Node, batch.Power)
}

func (j *Job) tell(change batch.Change) {
	if j.grid.watcher != nil {
		j.grid.watcher.JobChanged(j, change, j.shares())
	}
}
