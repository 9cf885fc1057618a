package interp

import (
	"github.com/gsl-sim/gsl/internal/features/metrics"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/observers/series"
	"github.com/gsl-sim/gsl/internal/observers/timeline"
)

// keepHistories joins the callbacks that are set to the features that have something to tell them.
func (o Options) keepHistories(run *kernel.Run) {
	if o.OnTransfer != nil {
		kernel.State[transfers.Transfers](run).Ended.Add(func(t *transfers.Transfer, status transfers.Status) {
			run.Fail(o.OnTransfer(Transfer(t.History(status))))
		})
	}
	if o.OnJob != nil {
		keepJobs(run, o.OnJob)
	}
	if o.OnSample != nil {
		kernel.State[metrics.Metrics](run).OnSample = func(s metrics.Sample) error { return o.OnSample(Sample(s)) }
	}
	if o.OnPoint != nil {
		series.Sample(run, func(p series.Point) error { return o.OnPoint(Point(p)) })
	}
	if o.OnOverview != nil {
		series.Overview(run, func(p series.Point) { o.OnOverview(Point(p)) })
		kernel.State[timeline.Timeline](run).Record()
	}
}
