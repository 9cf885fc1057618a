package interp

import (
	"github.com/gsl-sim/gsl/internal/features/energy"
	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/features/metrics"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/observers/series"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// keepHistories joins the callbacks that are set to the features that have something to tell them.
func (o Options) keepHistories(run *kernel.Run) {
	if o.OnTransfer != nil {
		kernel.State[transfers.Transfers](run).Ended.Add(func(t *transfers.Transfer, status transfers.Status) {
			run.Fail(o.OnTransfer(Transfer(t.History(status))))
		})
	}
	if o.OnJob != nil {
		meters := kernel.State[energy.Meters](run)
		kernel.State[jobs.Jobs](run).Ended.Add(func(job *grid.Job) {
			row := jobOf(job)
			row.Energy = meters.OfJob(job)
			run.Fail(o.OnJob(row))
		})
	}
	if o.OnSample != nil {
		kernel.State[metrics.Metrics](run).OnSample = func(s metrics.Sample) error { return o.OnSample(Sample(s)) }
	}
	if o.OnPoint != nil {
		series.Sample(run, func(p series.Point) error { return o.OnPoint(Point(p)) })
	}
	if o.OnOverview != nil {
		series.Overview(run, func(p series.Point) { o.OnOverview(Point(p)) })
	}
}

func jobOf(job *grid.Job) Job {
	return Job{
		Serial: job.Serial, ID: job.ID, Site: jobs.SiteName(job), Cores: job.Cores,
		Submit: job.Submitted, Start: job.Started, Finish: job.Finished,
		Status: job.Status.String(), Reason: job.Reason, Attempts: job.Attempts,
		Held: job.Time(grid.Held), Queued: job.Time(grid.Queued), StageIn: job.Time(grid.StagingIn), Run: job.Time(grid.Running), StageOut: job.Time(grid.StagingOut),
	}
}
