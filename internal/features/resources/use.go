package resources

import (
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/value"
)

// A use is the task of a process in that verb, whether it queues or has its units. Between two, its resource is nil.
type use struct {
	holding
	timer    engine.Timer // for its end while it has units, and else for its time-out
	left     float64      // of its time, when the timer was last stopped
	patience float64      // the same of its time-out; infinite if none applies
	queuedAt float64
	counted  float64 // when it was counted as a grant
	paused   bool
}

func (r *resource) use(time float64, request Request) (value.Value, error) {
	own, err := r.claim(request)
	if err != nil {
		return value.Value{}, err
	}
	if own.use == nil {
		own.use = new(use)
	}

	*own.use = use{
		holding: holding{resource: r, holder: own},
		left:    time, patience: request.Timeout.Or(math.Inf(1)), queuedAt: r.now(), counted: math.Inf(-1),
	}
	own.use.proceed()
	r.submit(own)
	return own.process.Await(own.use)
}

// proceed sets the timer. One that is set for infinity is not pending.
func (u *use) proceed() {
	clock := u.resource.all.run.Clock
	switch {
	case u.paused:
	case u.units > 0:
		clock.Set(&u.timer, clock.Now()+u.left, engine.Release, u)
	default:
		clock.Set(&u.timer, clock.Now()+u.patience, engine.Timeout, u)
	}
}

// halt stops the timer, and keeps what it had to go.
func (u *use) halt() {
	if !u.timer.Pending() {
		return
	}
	clock := u.resource.all.run.Clock
	clock.Cancel(&u.timer)

	rest := u.timer.When() - clock.Now()
	if u.units > 0 {
		u.left = min(u.left, rest) // or rounding could add to it
	} else {
		u.patience = rest
	}
}

func (u *use) SetPaused(paused bool) {
	u.halt()
	u.paused = paused
	u.proceed()
}

// granted counts a use once since the warm-up, with all its waits.
func (u *use) granted() {
	r := u.resource
	if u.counted < r.since {
		u.counted = r.now()
		r.countGrant(u.queuedAt)
	} else {
		r.countWait(u.queuedAt)
	}

	u.patience = math.Inf(1)
	u.grow(&u.holder.claim)
	u.proceed()
	u.holder.process.NoteStage()
}

// preempted frees its units, and queues it again. One whose time is just up is done.
func (u *use) preempted() {
	r := u.resource
	u.halt()
	r.pool.Free += u.drop()
	if u.left == 0 {
		u.holder.process.Wake(u.result(done))
		u.resource = nil
		return
	}

	r.preemptions++
	u.queuedAt = r.now()
	u.holder.process.NoteStage()
	r.pool.Requeue(&u.holder.claim)
}

func (u *use) Fire() {
	r := u.resource
	switch {
	case u.units == 0:
		u.holder.process.NoteTimeout()
		u.finish(timedOut)
	case r.course != nil && r.course.Due(): // a shift that ends now takes no one new
		r.all.run.Clock.Set(&u.timer, r.now(), engine.Change, u)
	default:
		u.finish(done)
	}
}

// finish wakes the process before any that get its units, as if it had released them itself.
func (u *use) finish(how ending) {
	p := u.holder.process
	p.Wake(u.result(how))
	u.Abandon(p)
}

func (u *use) Abandon(p *process.Process) {
	r, units := u.resource, u.drop()
	r.all.run.Clock.Cancel(&u.timer)
	u.resource = nil
	if units == 0 {
		r.Abandon(p)
		return
	}
	r.give(units)
}

func (u *use) Interrupted(*process.Process) value.Value {
	u.halt()
	return u.result(interrupted)
}

func (u *use) State(p *process.Process) process.State {
	if u.units > 0 {
		return process.State{Doing: "using", Crowd: "their uses to end"}
	}
	return u.resource.State(p)
}

func (u *use) Plight(p *process.Process) (what, mend string) {
	switch {
	case u.units == 0:
		return u.resource.Plight(p)
	case u.timer.Pending():
		return "the end of its use of " + u.resource.name, ""
	}
	return "longer than the clock can count", "use " + u.resource.name + " for less"
}

func (u *use) Prospect(p *process.Process) process.Prospect {
	if u.units > 0 || u.timer.Pending() {
		return process.Prospect{Advances: u.timer.Pending(), Queue: &u.resource.pool, Queued: u.units == 0}
	}
	return u.resource.Prospect(p)
}
