package replays

import (
	"cmp"
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/joblog"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// A logOwner submits the jobs of a log, and those that follow one when it ends.
type logOwner struct {
	*Replays
	like      grid.JobSpec
	followers map[int64][]joblog.Job
	isSWF     bool // whose memory is what jobs used, and whose queues are no partitions
	keepsPace bool // so its real waits are those of the same load

	strays     int // jobs whose partition their farm lacks
	firstStray string
}

func (o *logOwner) submit(row joblog.Job) {
	spec := o.like
	spec.ID = row.Number
	spec.Cores = row.Cores
	spec.Work = row.Run
	spec.Estimate = row.Estimate
	spec.Overruns = row.Killed
	if !o.isSWF {
		spec.Memory = row.Memory
	}
	o.fillTerms(&hidden.Of(&spec).Terms, &row)
	o.jobs.Enter(spec, o)
}

func (o *logOwner) fillTerms(terms *batch.Terms, row *joblog.Job) {
	terms.User = row.User
	terms.Group = row.Group
	terms.Name = row.Name
	terms.Label = row.Label
	terms.Partition = row.Partition
	terms.GPUs = row.GPUs
	terms.Hosts = row.Hosts

	if row.Eligible > row.Submit {
		terms.Eligible = row.Eligible
	}
	if !math.IsInf(row.Limit, 1) {
		terms.Limit = row.Limit
	}
	if o.keepsPace && !math.IsNaN(row.RealWait) {
		terms.RealWait = row.RealWait
		terms.HasRealWait = true
	}
}

func (o *logOwner) warnOfStrays(kernel.Ending) []warning.Warning {
	if o.strays == 0 {
		return nil
	}
	return []warning.Warning{warning.At(o.like.At, warning.IgnoredInput,
		"%s of this log ran in a partition that the farm's config lacks, such as %q, and went to the default one", jobs.Count(o.strays), o.firstStray).
		Mendf("add the partition to the config, or use the config of the log's time")}
}

func (o *logOwner) JobEnded(job *grid.Job) {
	named := hidden.Of(job.Spec()).Terms.Partition
	if named != "" && named != job.Public().Partition() {
		o.strays++
		o.firstStray = cmp.Or(o.firstStray, named)
	}

	run := o.run
	for _, row := range o.followers[job.ID] {
		run.Processes.Foreground++
		o.thinking++
		run.Clock.Set(new(engine.Timer), run.Clock.Now()+row.Submit, engine.Act, kernel.Action(func() {
			run.Processes.Foreground--
			o.thinking--
			o.submit(row)
		}))
	}
	delete(o.followers, job.ID)
}
