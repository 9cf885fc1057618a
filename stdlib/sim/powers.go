package sim

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
)

// What a Scheduler may do beside Start. Only the farm's own may change it, while it is being asked.

func (f *Farm) batch() *facts.Batch[Job] { return facts.BatchOf(f.facts()) }

// StartOn is Start on hosts that the scheduler has chosen. It fills them in their order, and passes over those with no room.
func (f *Farm) StartOn(job *Job, hosts []*Host) bool {
	indexes := make([]int, len(hosts))
	for i, host := range hosts {
		if host == nil || host.Farm() != f {
			f.batch().Misuse("StartOn is given a host that is not one of "+f.Name(), "choose among farm.Hosts()")
		}
		indexes[i] = host.facts().Index
	}
	return f.batch().StartOn(job, indexes)
}

// Preempt takes a running job's cores at once. The job joins the end of the queue when the scheduler
// has returned, and will go on from its last checkpoint, or from nothing. It uses up no retry.
func (f *Farm) Preempt(job *Job) { f.batch().Preempt(job) }

// WakeAt has the scheduler called at a later time, even if the queue is empty then. The run does not go on for that alone.
// Each distinct time gives a call, so a period is best asked for by its next multiple: Now() + 60 at every call starts one more series with each job.
func (f *Farm) WakeAt(time Time) { f.batch().WakeAt(float64(time)) }

// WakeOnEnd has the scheduler called from now on even when a job ends, or a host changes, while the queue is empty.
func (f *Farm) WakeOnEnd() { f.batch().WakeOnEnd() }

// Ended returns the farm's jobs that have ended since the scheduler was last called, in that order.
func (f *Farm) Ended() []*Job { return slices.Clone(f.batch().Ended) }

// Usage returns the core-seconds that a user's jobs have had on the farm, where each moment loses half its weight in a half-life.
// It has all jobs that were running or yet to start when that half-life was first asked for.
func (f *Farm) Usage(user string, halfLife Time) float64 {
	return f.batch().Ledger(float64(halfLife)).User(user, f.facts().Now())
}

// GroupUsage is Usage for a group.
func (f *Farm) GroupUsage(group string, halfLife Time) float64 {
	return f.batch().Ledger(float64(halfLife)).Group(group, f.facts().Now())
}

// SwitchOff begins to shut down a host of a farm that is on and has no job, and reports whether it did. The host is then not up.
func (h *Host) SwitchOff() bool { return h.switchTo(false) }

// SwitchOn begins to boot a host that is off, and reports whether it did.
func (h *Host) SwitchOn() bool { return h.switchTo(true) }

func (h *Host) switchTo(on bool) bool {
	return h.Farm() != nil && h.Farm().batch().Switch(h.facts().Index, on)
}

// Off reports whether the host has been switched off, and has finished shutting down.
func (h *Host) Off() bool { return h.facts().Power == batch.Off }

// Booting reports whether it has been switched on, and is not up yet.
func (h *Host) Booting() bool { return h.facts().Power == batch.Booting }

// ShuttingDown reports whether it has been switched off, and is not off yet.
func (h *Host) ShuttingDown() bool { return h.facts().Power == batch.ShuttingDown }

// Slurm is Slurm's backfilling over its multifactor priority, by the farm's config and keys. It chooses the hosts itself.
func Slurm(farm *Farm, queue []*Job) {
	farm.refuseTimeSharing("sim.Slurm")
	if len(queue) > 0 {
		farm.batch().Slurm(queue)
	}
}

func (f *Farm) refuseTimeSharing(what string) {
	if f.facts().TimeShared {
		f.batch().Misuse(what+" needs a space-shared farm, and "+f.Name()+" is time-shared", "time-shared jobs do not wait for cores: use farm.Start or sim.FCFS")
	}
}
