package sim

import (
	"math"

	"github.com/gsl-sim/gsl/internal/backfill"
)

// A Plan has what a farm's hosts will have free over time, if jobs end as estimated, less what has been reserved in it.
// It holds for one call of the scheduler, and only while jobs start through it.
type Plan struct {
	farm     *Farm
	plan     *backfill.Plan
	made     Time
	changes  int
	reserved map[*Job]backfill.Booking
}

// Plan returns one with the running jobs and the farm's own reservations, for the jobs in its queue.
func (f *Farm) Plan() *Plan {
	f.refuseTimeSharing("Plan")
	return newPlan(f, f.Queue())
}

func newPlan(farm *Farm, queue []*Job) *Plan {
	return &Plan{farm: farm, plan: planFor(farm, queue), made: farm.Now(), changes: farm.batch().Changes, reserved: map[*Job]backfill.Booking{}}
}

// Earliest returns when a queued job could start without delaying one that is reserved. That is infinite if it needs hosts that are down.
func (p *Plan) Earliest(job *Job) Time {
	p.check(job)
	booking, isReserved := p.reserved[job]
	if !isReserved {
		booking = p.earliest(job)
	}
	return Time(booking.Start)
}

func (p *Plan) earliest(job *Job) backfill.Booking {
	return p.plan.Earliest(job.need(), float64(p.made), math.Inf(1))
}

// Reserve keeps a queued job's room from its earliest start on, and returns that.
func (p *Plan) Reserve(job *Job) Time {
	p.check(job)
	booking, isReserved := p.reserved[job]
	if !isReserved {
		booking = p.earliest(job)
		p.plan.Book(job.need(), booking)
		p.reserved[job] = booking
	}
	return Time(booking.Start)
}

// Start starts a queued job if that delays none that is reserved, and reports whether it did.
func (p *Plan) Start(job *Job) bool {
	p.check(job)
	if job.Cores() > p.farm.FreeCores() {
		return false
	}

	need := job.need()
	booking, isReserved := p.reserved[job]
	if !isReserved {
		booking = p.plan.Now(need)
	}
	if Time(booking.Start) != p.made {
		return false
	}
	if !isReserved {
		p.plan.Book(need, booking)
	}

	started := startAsPlanned(p.farm, p.plan, job, backfill.Waiting{Need: need, Booking: booking})
	if !started && !isReserved {
		p.plan.Cancel(need, booking)
	}
	p.changes = p.farm.batch().Changes
	return started
}

func (p *Plan) check(job *Job) {
	switch {
	case p.farm == nil:
		panic("this Plan was not made by farm.Plan()")
	case p.made != p.farm.Now() || p.changes != p.farm.batch().Changes:
		p.farm.batch().Misuse("this plan was made before the farm last changed", "call farm.Plan() again after farm.Start, farm.Preempt or a switch, and at each call of the scheduler")
	case job == nil || !job.hosts().Queued || job.hosts().Farm != p.farm.batch().Number:
		p.farm.batch().Misuse("the plan is given a job that is not in the queue of "+p.farm.Name(), "give it only jobs that have not started")
	}
}
