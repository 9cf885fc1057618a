package resources

import (
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/pool"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
)

// A resource is also the task of the processes in its queue.
type resource struct {
	run      *kernel.Run
	name     string
	capacity int
	pool     pool.Pool
	statistics
}

func (r *resource) used() int { return r.capacity - r.pool.Free }

func (r *resource) acquire(units int, priority float64, timeout value.Value) (value.Value, error) {
	if units > r.capacity {
		return value.Value{}, say.Errorf("%s has only %d units, so %d can never be acquired", r.name, r.capacity, units).
			Mendf("ask for fewer, or raise its capacity")
	}
	p := r.run.Processes.Current
	own := holderOf(p)
	own.claim = pool.Claim{Units: units, Priority: priority, Owner: own}

	granted := r.pool.Take(&own.claim)
	r.account()
	if !granted {
		return p.Block(r, timeout, value.Bool(false))
	}
	p.Begin()
	r.grant(own)
	return value.Bool(true), nil
}

func (r *resource) grant(to *holder) {
	now := r.run.Clock.Now()
	r.grants++
	r.lastGrant = now
	r.waited += now - to.process.Since()
	to.add(r, to.claim.Units)
}

func (r *resource) release(units int) error {
	own := holderOf(r.run.Processes.Current)
	held := own.units(r)
	if units > held {
		return say.Errorf("this process holds %d units of %s, so it cannot release %d", held, r.name, units).
			Mendf("release only what the same process has acquired")
	}
	own.add(r, -units)
	r.give(units)
	return nil
}

func (r *resource) give(units int) {
	r.pool.Give(units)
	r.account()
}

func (r *resource) Abandon(p *process.Process) {
	r.pool.Withdraw(&holderOf(p).claim)
	r.account()
}

func (*resource) Interrupted(*process.Process) value.Value { return value.Bool(false) }

func (r *resource) State(*process.Process) process.State {
	return process.State{Doing: "acquiring", Crowd: r.name, Shared: true}
}

func (r *resource) Plight(*process.Process) (what, mend string) {
	return r.name, "see that its holder releases it, and that all acquire resources in one order; or give acquire a timeout"
}

func (r *resource) Prospect(p *process.Process) process.Prospect {
	return process.Prospect{Passive: true, Queue: &r.pool, Queued: true, Moving: r.lastGrant > p.Since()}
}
