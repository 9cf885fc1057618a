package resources

import (
	"github.com/gsl-sim/gsl/internal/features/profiles"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/pool"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
)

// A resource is also the task of the processes that wait to acquire it.
type resource struct {
	all      *Resources
	name     string
	capacity int
	course   *profiles.Course // nil unless its capacity follows a profile
	pool     pool.Pool
	ranking  ranking
	statistics
}

func (r *resource) now() float64 { return r.all.run.Clock.Now() }

func (r *resource) used() int { return r.capacity - r.pool.Free }

func (r *resource) acquire(request Request) (value.Value, error) {
	own, err := r.claim(request)
	if err != nil {
		return value.Value{}, err
	}

	own.wanted = r
	r.submit(own)
	if own.wanted == nil {
		return value.Bool(true), nil
	}
	return own.process.Block(r, request.Timeout, value.Bool(false))
}

// claim begins a verb of the running process.
func (r *resource) claim(request Request) (*holder, error) {
	if request.Units > r.capacity && r.capacity > 0 && !r.mayVary() {
		return nil, say.Errorf("%s has only %d units, so %d can never be acquired", r.name, r.capacity, request.Units).
			Mendf("ask for fewer, or raise its capacity")
	}
	if request.Preempt {
		r.all.rankHoldings()
	}

	own := holderOf(r.all.run.Processes.Current)
	own.process.Begin()
	own.claim = pool.Claim{Units: request.Units, Priority: request.Priority, Owner: own}
	own.preempts = request.Preempt
	return own, nil
}

// submit grants a holder's claim, or queues it.
func (r *resource) submit(own *holder) {
	granted := r.pool.Take(&own.claim)
	if granted {
		own.Granted()
	}
	r.settle()
}

// release counts the units that the process has before those that it has lost, since it may have acquired anew.
func (r *resource) release(units int) error {
	own := holderOf(r.all.run.Processes.Current)
	i := own.position(r)
	if i < 0 || units > own.holdings[i].units+own.holdings[i].lost {
		return say.Errorf("this process holds %d units of %s, so it cannot release %d", r.heldBy(own), r.name, units).
			Mendf("release only what the same process has acquired")
	}

	held := own.holdings[i]
	freed := min(units, held.units)
	held.keep(held.drop() - freed)
	if freed < units {
		held.lost -= units - freed
		own.notice.withdraw(r)
	}
	if held.units+held.lost == 0 {
		own.forget(i)
	}
	r.give(freed)
	return nil
}

// heldBy counts the units that a process has acquired and still has.
func (r *resource) heldBy(h *holder) int {
	held := h.find(r)
	if held == nil {
		return 0
	}
	return held.units
}

func (r *resource) give(units int) {
	r.pool.Give(units)
	r.settle()
}

// settle comes after each change.
func (r *resource) settle() {
	if r.all.ranked {
		r.preempt()
	}
	r.account()
}

func (r *resource) setCapacity(capacity int) {
	r.startToVary()
	added := capacity - r.capacity
	r.capacity = capacity
	r.give(added)
}

func (r *resource) mayVary() bool { return r.varied != nil || r.all.assignsCapacity() }

func (r *resource) Abandon(p *process.Process) {
	r.pool.Withdraw(&holderOf(p).claim)
	r.settle()
}

func (*resource) Interrupted(*process.Process) value.Value { return value.Bool(false) }

func (r *resource) State(*process.Process) process.State {
	return process.State{Doing: "acquiring", Crowd: r.name, Shared: true}
}
