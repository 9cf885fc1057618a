package interp

import (
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// A jobWatch counts the jobs whose ends skew the figures of the rest.
type jobWatch struct{ failed, rejected, underestimated jobCount }

// A jobCount keeps the first of the jobs that it counts.
type jobCount struct {
	count int
	first *grid.Job
}

func (c *jobCount) add(j *grid.Job) {
	c.count++
	if c.first == nil {
		c.first = j
	}
}

func (c jobCount) at() source.Span { return c.first.Spec().At }

func (r *Run) watchJob(j *grid.Job) {
	w := &r.doubts.jobs
	switch {
	case j.Status == grid.Failed && j.Spec().Logged:
		w.failed.add(j)
	case j.Status == grid.Rejected && !r.mindsRejection(j):
		w.rejected.add(j)
	case j.Status == grid.Done && r.stagingMisledScheduler(j):
		w.underestimated.add(j)
	}
}

// mindsRejection reports whether the script or its Go may have meant a job to be rejected.
func (r *Run) mindsRejection(j *grid.Job) bool {
	if j.Spec().Logged {
		return false
	}
	return len(r.code.entries) > 0 || r.doubts.script.usage.ReadsField("job.status", "job.reason")
}

// stagingMisledScheduler reports whether staging took a job well past the estimate that gsl gave it, on a farm with a queue to plan.
func (r *Run) stagingMisledScheduler(j *grid.Job) bool {
	const material = 0.1
	staging := j.Time(grid.StagingIn) + j.Time(grid.StagingOut)
	if !math.IsNaN(j.Spec().Estimate) || j.Attempts > 1 || staging+j.Time(grid.Running) <= (1+material)*j.Estimate || staging <= material*j.Estimate {
		return false
	}
	hadQueue := j.Farm.Queued() > 0 || j.Time(grid.Queued) > 0
	return hadQueue && r.readsEstimates(r.slots[slotKey{j.Farm, "scheduler"}].name.Ref.Text)
}

func (r *Run) readsEstimates(scheduler string) bool {
	if r.code.functions[scheduler] == nil {
		return scheduler != "fcfs" && scheduler != "priority"
	}
	return slices.ContainsFunc(r.code.sources, func(code lang.GoSource) bool {
		mentions := func(name string) bool { return strings.Contains(code.Span.Text(), name) }
		return slices.ContainsFunc([]string{".Estimate(", ".Due(", "sim.EASY", "sim.Conservative", "sim.ShortestFirst"}, mentions)
	})
}

func (w *jobWatch) warnings() (all []Warning) {
	if c := w.failed; c.count > 0 {
		all = append(all, warning.At(c.at(), warning.FailedJobs, "%s of the log failed and did not run again, which shortens the waits of the rest; the first is job %d, at %s",
			jobs(c.count), c.first.ID, seconds(c.first.Finished)).
			Mendf("compare runs with the same failures only, or submit the jobs from an activity, with retries"))
	}
	if c := w.rejected; c.count > 0 {
		all = append(all, warning.At(c.at(), warning.RejectedJobs, "%s could not run anywhere, and the waits leave that out; job %d was rejected since %s",
			jobs(c.count), c.first.ID, c.first.Reason).
			Mendf("make the farm or the job fit, or test the job's status in the script"))
	}
	if c := w.underestimated; c.count > 0 {
		j := c.first
		held := j.Time(grid.StagingIn) + j.Time(grid.Running) + j.Time(grid.StagingOut)
		all = append(all, warning.At(c.at(), warning.ShortEstimate, "the default estimate leaves out staging, which misled the scheduler about %s; job %d held its cores for %s against an estimate of %s",
			jobs(c.count), j.ID, roughly(held), roughly(j.Estimate)).
			Mendf("give estimate = ..., with the time that the data takes"))
	}
	return all
}

func jobs(count int) string { return countOf(count, "job", "jobs") }
