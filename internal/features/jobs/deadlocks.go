package jobs

import (
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

func (j *Jobs) blameStuck() error {
	for _, job := range j.grid.LiveJobs() {
		if job.Suspended() {
			return source.Errorf(job.Spec().At, "deadlock: job %d, submitted at %s, cannot go on", job.ID, say.Seconds(job.Submitted)).Mendf("%s", j.stuckMend(job))
		}
	}
	for _, job := range j.grid.LiveJobs() {
		if job.Phase() != grid.Held {
			return source.Errorf(job.Spec().At, "deadlock: job %d, submitted at %s, cannot go on in %s", job.ID, say.Seconds(job.Submitted), job.Farm.Name).
				Mendf("%s", j.stuckMend(job))
		}
	}
	return nil
}

func (j *Jobs) stuckMend(job *grid.Job) string {
	if job.Suspended() {
		return "it is suspended; let a process resume it"
	}
	switch job.Phase() {
	case grid.Running:
		return "one of its hosts has no speed; give it some"
	case grid.Queued:
		return j.queuedMend(job)
	}
	return "it waits for other jobs, or for data that has no bandwidth"
}

// queuedMend names the likeliest reason that a job's farm will never start it.
func (j *Jobs) queuedMend(job *grid.Job) string {
	farm := job.Farm
	for _, other := range j.grid.LiveJobs() {
		if other.Farm == farm && other.Phase() == grid.Running && other.Suspended() {
			return fmt.Sprintf("job %d is suspended, and keeps its cores; let a process resume it", other.ID)
		}
	}
	if slices.ContainsFunc(farm.Hosts, (*sim.Host).Off) {
		return fmt.Sprintf("the scheduler of %s has left hosts switched off; let it call SwitchOn when jobs wait", farm.Name)
	}

	const mend = "restore its hosts, or see that its policies start the job"
	needs := say.Count(job.Cores, "core", "cores")
	isDown := func(host *sim.Host) bool { return !host.Up() }
	if job.Cores <= farm.Free && slices.ContainsFunc(farm.Hosts, isDown) {
		return fmt.Sprintf("it needs %s, and the hosts of %s that could take it may be those that are down; %s", needs, farm.Name, mend)
	}
	return fmt.Sprintf("it needs %s, and %s has %d that are up, %d of them free; %s", needs, farm.Name, farm.Cores, farm.Free, mend)
}
