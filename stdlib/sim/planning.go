package sim

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/backfill"
)

// planFor returns a plan with the running jobs.
func planFor(farm *Farm, queue []*Job) *backfill.Plan {
	known := farm.facts()
	jobs := farm.running()
	running := make([]backfill.Running, len(jobs))
	cores := farm.FreeCores()
	for i, job := range jobs {
		running[i] = backfill.Running{Due: float64(job.Due()), Cores: job.hosts().Cores, Shares: job.hosts().Held}
		cores += job.hosts().Cores
	}

	plan := backfill.ByCount(known.Now(), cores)
	if hostsMatter(farm, queue, jobs) {
		plan = backfill.ByHost(known.Now(), capacities(farm))
	}
	plan.Occupy(running)
	for i := 0; plan.IsByHost() && i < len(farm.batch().Closures); i++ {
		plan.Close(farm.batch().Closures[i])
	}
	return plan
}

func capacities(farm *Farm) []backfill.Amount {
	all := make([]backfill.Amount, len(farm.facts().Hosts))
	for i, host := range farm.facts().Hosts {
		if host.Up() {
			all[i] = host.facts().Empty.Roomy()
		}
	}
	return all
}

// hostsMatter reports whether a queued job could find cores enough on the farm, and yet no room.
func hostsMatter(farm *Farm, queue, running []*Job) bool {
	known := farm.facts()
	if known.TimeShared || len(queue) == 0 {
		return false
	}
	if !farm.batch().IsPlain() {
		return true
	}
	shape := farm.batch().Most
	return memoryMayRunShort(shape, queue, running) || len(known.Hosts) > 1 && !inLikePieces(shape, queue, running)
}

func memoryMayRunShort(host backfill.Amount, queue, running []*Job) bool {
	if math.IsInf(host.Memory, 1) {
		return false
	}
	needsMemory := func(job *Job) bool { return job.Memory() > 0 }
	takesMoreThanItsPart := func(job *Job) bool {
		return float64(job.Memory())*float64(host.Cores) > host.Memory*float64(job.Cores())
	}
	return slices.ContainsFunc(queue, needsMemory) &&
		(slices.ContainsFunc(queue, takesMoreThanItsPart) || slices.ContainsFunc(running, takesMoreThanItsPart))
}

// inLikePieces reports whether hosts and jobs all come in multiples of one number of cores, which each queued piece has.
func inLikePieces(host backfill.Amount, queue, running []*Job) bool {
	size := queue[0].need().Piece.Cores
	differs := func(job *Job) bool { return job.need().Piece.Cores != size }
	if host.Cores%size != 0 || slices.ContainsFunc(queue, differs) {
		return false
	}

	breaksUpAPiece := func(share backfill.Share) bool { return share.Cores%size != 0 }
	return size == 1 || !slices.ContainsFunc(running, func(job *Job) bool { return slices.ContainsFunc(job.hosts().Held, breaksUpAPiece) })
}

// startAsPlanned lets the placement choose among all the hosts that the job can have without delaying another.
func startAsPlanned(farm *Farm, plan *backfill.Plan, job *Job, planned backfill.Waiting) bool {
	if !plan.IsByHost() {
		return farm.Start(job)
	}

	plan.Cancel(planned.Need, planned.Booking)
	job.hosts().Room = func(host int) int { return plan.Room(host, planned.Need, planned.Start) }
	started := farm.Start(job)
	job.hosts().Room = nil

	if started {
		planned.Shares = job.hosts().Held
	}
	plan.Book(planned.Need, planned.Booking)
	return started
}
