package recording

import (
	"cmp"
	"strconv"

	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// A job has a lane of its first host for as long as it holds cores.

func (r *recorder) followJobs() {
	r.jobs = map[*grid.Job]*actor{}
	kernel.State[world.World](r.run).Attempts.Add(r.jobChanged)
	kernel.State[jobs.Jobs](r.run).Ended.Add(r.jobEnded)
}

func (r *recorder) jobChanged(job *grid.Job, change batch.Change, _ []backfill.Share) {
	if !r.following() {
		return
	}
	a := r.jobs[job]
	switch {
	case change == batch.TookCores:
		a = r.newActor(familyName{Jobs, "jobs", job.Host})
		a.job = job
		a.who = "job " + shorten(cmp.Or(hidden.Of(job.Spec()).Terms.Label, strconv.FormatInt(job.ID, 10)), longestText)
		a.at = job.Spec().At
		r.jobs[job] = a
		r.beginPause(a, r.now())
	case change == batch.BeganComputing:
		r.endSpan(a, r.now(), "")
		r.beginSpan(a, r.now(), computing, "on "+say.Count(job.Cores, "core", "cores"))
	case change == batch.StoppedComputing && job.Suspended():
		r.endSpan(a, r.now(), suspended)
		r.beginPause(a, r.now())
	case change == batch.StoppedComputing:
		r.endSpan(a, r.now(), "")
		r.beginPause(a, r.now())
	case job.Phase() != grid.Ended: // else its status is still to come
		r.endAttempt(a, "cut short")
	}
}

func (r *recorder) jobEnded(job *grid.Job) {
	a := r.jobs[job]
	if a != nil && r.following() && job.Status != grid.Unfinished {
		r.endAttempt(a, job.Status.String())
	}
}

func (r *recorder) endAttempt(a *actor, outcome string) {
	r.endSpan(a, r.now(), outcome)
	r.leave(a)
	delete(r.jobs, a.job)
}

// beginPause is for a job that holds cores and does not compute.
func (r *recorder) beginPause(a *actor, at float64) {
	r.beginSpan(a, at, pauseOf(a.job), "")
	r.setFickle(a, true)
}

func pauseOf(job *grid.Job) string {
	switch {
	case job.Suspended():
		return suspended
	case job.Phase() == grid.StagingIn:
		return "staging in"
	}
	return "staging out"
}
