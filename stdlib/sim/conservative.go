package sim

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
)

// Conservative is backfilling with a reservation for every queued job: by the
// estimates, none starts later than it was promised on arrival.
func Conservative(farm *Farm, queue []*Job) {
	if !slices.ContainsFunc(queue, isPromised) {
		queue = startHead(farm, queue) // with nothing booked, these need no plan
	}
	if len(queue) == 0 {
		return
	}

	plan := planFor(farm, queue)
	waiting := make([]backfill.Waiting, len(queue))
	for i, job := range queue {
		waiting[i] = waitingJob(plan, job)
	}
	backfill.Conservative(plan, waiting)

	for i, job := range queue {
		job.Promise(Time(waiting[i].Start))
		job.hosts().Booked = waiting[i].Booking
	}
	for i, job := range queue {
		if Time(waiting[i].Start) == farm.Now() {
			startAsPlanned(farm, plan, job, waiting[i])
		}
	}

	// A placement that turns down the job whose turn it is must not leave the farm idle.
	if len(farm.facts().Running) == 0 {
		startHead(farm, queue)
	}
}

func isPromised(job *Job) bool {
	_, promised := job.Promised()
	return promised
}

func (j *Job) hosts() *facts.JobHosts { return facts.HostsOf(j.facts()) }

func (j *Job) need() backfill.Need {
	need := backfill.Need{Piece: backfill.Amount{Cores: j.Cores(), Memory: float64(j.Memory())}, Pieces: 1, Length: float64(j.Estimate())}
	if j.Spans() {
		need.Piece = backfill.Amount{Cores: 1, Memory: float64(j.Memory()) / float64(j.Cores())}
		need.Pieces = j.Cores()
	}
	return need
}

// waitingJob honours a promise that a user's scheduler has noted, too.
func waitingJob(plan *backfill.Plan, job *Job) backfill.Waiting {
	waiting := backfill.Waiting{Need: job.need(), Booking: job.hosts().Booked}
	start, promised := job.Promised()
	switch {
	case !promised:
		waiting.Booking = backfill.Unbooked()
	case float64(start) != waiting.Start || waiting.End <= waiting.Start:
		waiting.Booking = plan.At(waiting.Need, float64(max(start, job.World().Now())), nil)
	}
	return waiting
}

// planFor returns a plan with the running jobs.
func planFor(farm *Farm, queue []*Job) *backfill.Plan {
	known := farm.facts()
	running := make([]backfill.Running, len(known.Running))
	cores := farm.FreeCores()
	for i, job := range known.Running {
		running[i] = backfill.Running{Due: float64(job.Due()), Cores: job.Cores(), Shares: job.hosts().Held}
		cores += job.Cores()
	}

	plan := backfill.ByCount(known.Now(), cores)
	if hostsMatter(farm, queue) {
		plan = backfill.ByHost(known.Now(), capacities(farm))
	}
	plan.Occupy(running)
	return plan
}

func capacities(farm *Farm) []backfill.Amount {
	shape := *facts.ShapeOf(farm.facts())
	shape.Memory *= 1 + 5e-13 // so that three thirds fit, as they do on the host with its wider margin

	all := make([]backfill.Amount, len(farm.facts().Hosts))
	for i, host := range farm.facts().Hosts {
		if host.Up() {
			all[i] = shape
		}
	}
	return all
}

// hostsMatter reports whether a queued job could find cores enough on the farm, and yet no room.
func hostsMatter(farm *Farm, queue []*Job) bool {
	known := farm.facts()
	if known.TimeShared {
		return false
	}
	shape := *facts.ShapeOf(known)
	return memoryMayRunShort(shape, queue, known.Running) || len(known.Hosts) > 1 && !inLikePieces(shape, queue, known.Running)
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
func startAsPlanned(farm *Farm, plan *backfill.Plan, job *Job, planned backfill.Waiting) {
	if !plan.IsByHost() {
		farm.Start(job)
		return
	}

	plan.Cancel(planned.Need, planned.Booking)
	job.hosts().Room = func(host int) int { return plan.Room(host, planned.Need, planned.Start) }
	started := farm.Start(job)
	job.hosts().Room = nil

	if started {
		planned.Shares = job.hosts().Held
	}
	plan.Book(planned.Need, planned.Booking)
}
