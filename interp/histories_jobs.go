package interp

import (
	"math"
	"strings"

	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/features/energy"
	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/observers/timeline"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// keepJobs tells of each job as it ends. A job forgets its hosts before that, so they are noted as it gets them.
func keepJobs(run *kernel.Run, tell func(Job) error) {
	platform := kernel.State[topology.Topology](run)
	meters := kernel.State[energy.Meters](run)
	hosts := map[*grid.Job]string{}
	var names []string

	kernel.State[world.World](run).Attempts.Add(func(job *grid.Job, change batch.Change, shares []backfill.Share) {
		if change != batch.TookCores {
			return
		}
		names = names[:0]
		for _, share := range timeline.ByHost(shares) {
			names = append(names, platform.Model.Name(job.Farm.First+netmodels.Node(share.Host)))
		}
		hosts[job] = strings.Join(names, " ")
	})
	kernel.State[jobs.Jobs](run).Ended.Add(func(job *grid.Job) {
		row := jobOf(job, hosts[job])
		row.Energy = meters.OfJob(job)
		run.Fail(tell(row))
		if job.Phase() == grid.Ended {
			delete(hosts, job)
		}
	})
}

func jobOf(job *grid.Job, hosts string) Job {
	terms := &hidden.Of(job.Spec()).Terms
	history := Job{
		Serial: job.Serial, ID: job.ID, Site: jobs.SiteName(job), Cores: job.Cores,
		Submit: job.Submitted, Start: job.Started, Finish: job.Finished,
		Status: job.Status.String(), Reason: job.Reason, Attempts: job.Attempts,
		Held: job.Time(grid.Held), Queued: job.Time(grid.Queued), StageIn: job.Time(grid.StagingIn), Run: job.Time(grid.Running), StageOut: job.Time(grid.StagingOut),
		User: terms.User, Group: terms.Group, Name: terms.Name, Partition: job.Public().Partition(), GPUs: terms.GPUs, Hosts: hosts,
		Label: jobs.Label(job), Limit: float64(job.Public().Limit()), RealWait: math.Inf(1),
	}
	if terms.HasRealWait {
		history.RealWait = terms.RealWait
	}
	return history
}
