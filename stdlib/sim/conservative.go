package sim

import (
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
	waiting := farm.batch().Waiting[:0]
	for _, job := range queue {
		waiting = append(waiting, waitingJob(plan, job))
	}
	farm.batch().Waiting = waiting
	backfill.Conservative(plan, waiting)

	for i, job := range queue {
		job.Promise(Time(waiting[i].Start))
		job.hosts().Booked = waiting[i].Booking
	}
	isSomeonesTurn := len(farm.batch().Closures) == 0
	for i, job := range queue {
		if Time(waiting[i].Start) == farm.Now() {
			isSomeonesTurn = true
			startAsPlanned(farm, plan, job, waiting[i])
		}
	}

	// A placement that turns down the job whose turn it is must not leave the farm idle.
	if len(farm.facts().Running)+farm.batch().Due.Len() == 0 && isSomeonesTurn {
		startHead(farm, queue)
	}
}

func isPromised(job *Job) bool {
	_, promised := job.Promised()
	return promised
}

func (j *Job) hosts() *facts.JobHosts { return facts.HostsOf(j.facts()) }

func (j *Job) need() backfill.Need {
	need := j.hosts().Need
	need.Length = float64(j.Estimate())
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
