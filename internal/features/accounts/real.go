package accounts

import (
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// RealWaits cover the jobs that have a wait in their log, and have first started since the warm-up.
type RealWaits struct {
	All   Comparison
	Sizes []Comparison // by Size
}

// A Comparison has times from submission to first start, each for the same jobs.
type Comparison struct {
	Real, Simulated engine.Tally
	// Errors are how far apart the two starts of each job are.
	Errors engine.Tally
}

func (c *Comparison) add(logged, simulated float64) {
	c.Real.Add(logged, 1)
	c.Simulated.Add(simulated, 1)
	c.Errors.Add(math.Abs(simulated-logged), 1)
}

func (r *RealWaits) jobChanged(job *grid.Job, change batch.Change, _ []backfill.Share) {
	terms := &hidden.Of(job.Spec()).Terms
	if change != batch.TookCores || !terms.HasRealWait || job.Attempts != 1 {
		return
	}
	simulated := job.Started - job.Submitted
	r.All.add(terms.RealWait, simulated)
	entryAt(&r.Sizes, sizeOf(job.Cores)).add(terms.RealWait, simulated)
}

// NotStarted counts the jobs that have a real wait and still wait for their first start. No comparison has them.
func (a *Accounts) NotStarted() (count int64) {
	for _, job := range a.grid.LiveJobs() {
		if job.Attempts == 0 && hidden.Of(job.Spec()).Terms.HasRealWait {
			count++
		}
	}
	return count
}
