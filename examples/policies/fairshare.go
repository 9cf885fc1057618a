package policies

import (
	"slices"

	"github.com/gsl-sim/gsl/stdlib/sim"
)

const (
	halfLife sim.Time = 24 * 3600
	patience sim.Time = 10 * 60
)

// FairShare is a scheduler. It takes the jobs of those who have used least first,
// and starts each one that delays none before it.
func FairShare(farm *sim.Farm, queue []*sim.Job) {
	sortByUsage(farm, queue)
	plan := farm.Plan()
	for _, job := range queue {
		if !plan.Start(job) {
			plan.Reserve(job)
		}
	}
}

func sortByUsage(farm *sim.Farm, queue []*sim.Job) {
	sim.SortJobs(queue, func(job *sim.Job) float64 { return farm.Usage(job.User(), halfLife) })
}

// Preempting is FairShare, but a job that has waited too long takes its cores from much heavier users.
func Preempting(farm *sim.Farm, queue []*sim.Job) {
	sortByUsage(farm, queue)
	var waiting []*sim.Job
	for _, job := range queue {
		deadline := job.Submitted() + patience
		if farm.Now() < deadline {
			farm.WakeAt(deadline)
		} else if makeRoom(farm, job) && farm.Start(job) {
			continue
		}
		waiting = append(waiting, job)
	}
	FairShare(farm, waiting)
}

// makeRoom preempts jobs of users who have used over four times as much as this job's,
// if that frees enough cores. It reports whether it did. It only counts cores,
// so it suits jobs that span hosts, on a farm with no partitions.
func makeRoom(farm *sim.Farm, job *sim.Job) bool {
	heavy := 4 * farm.Usage(job.User(), halfLife)
	victims := slices.DeleteFunc(farm.Running(), func(running *sim.Job) bool {
		return farm.Usage(running.User(), halfLife) <= heavy
	})
	sim.SortJobs(victims, func(victim *sim.Job) float64 { return -float64(victim.Started()) }) // the youngest lose least

	lacking, count := job.Cores()-farm.FreeCores(), 0
	for lacking > 0 && count < len(victims) {
		lacking -= victims[count].Cores()
		count++
	}
	if count == 0 || lacking > 0 {
		return false
	}

	for _, victim := range victims[:count] {
		farm.Preempt(victim)
	}
	return true
}
