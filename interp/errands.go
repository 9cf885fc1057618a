package interp

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// world is a run as its grid sees it.
type world Run

func (w *world) Cores(node netmodels.Node) (*engine.Resource, float64) {
	host := (*Run)(w).cpu(node)
	return &host.resource, host.speed
}

func (w *world) Up(node netmodels.Node) bool { return (*Run)(w).hostUp(node) }

func (w *world) Computations(node netmodels.Node) int { return len((*Run)(w).cpu(node).tasks) }

func (w *world) Utilization(link *netmodels.Link) float64 { return (*Run)(w).utilization(link) }

func (w *world) Fail(err error) { (*Run)(w).fail(err) }

func (w *world) JobEnded(job *grid.Job) { (*Run)(w).jobEnded(job) }

// A leg is a transfer that the grid makes. It is counted and written out like any other.
type leg struct {
	transfer
	done func(grid.Ending)
}

func (w *world) Carry(asked grid.Leg, done func(grid.Ending)) (_ *netmodels.Transfer, abort func(), err error) {
	r := (*Run)(w)
	l := engine.Reuse(&r.spareLegs)
	l.run, l.id, l.start, l.done = r, r.nextTransfer, r.clock.Now(), done
	l.From, l.To, l.Size, l.Weight, l.Done = asked.From, asked.To, asked.Size, asked.Weight, l
	l.Constrain(asked.Constraints)
	l.Serve(asked.Service)
	if err := r.startTransfer(&l.transfer); err != nil {
		return nil, nil, explainRoute(err)
	}
	r.nextTransfer++
	return &l.Transfer, func() {
		r.network.Abort(&l.Transfer)
		l.account(false)
	}, nil
}

func (l *leg) Fire() {
	l.account(l.Failure == netmodels.NoFailure)
	losses, first := l.Losses()
	l.done(grid.Ending{Failure: l.failure(), Losses: losses, FirstLoss: first})
	l.run.spareLegs = append(l.run.spareLegs, l)
}

// cause describes a verb that the running process is using.
func (r *Run) cause(site *vm.Site) grid.Cause {
	r.machine.Spend(spawnSteps)
	return grid.Cause{At: site.Node.Span, Awaited: !r.current.isService()}
}

// wakeCurrent returns the way for an errand to wake the running process.
func (r *Run) wakeCurrent() func(grid.Failure) {
	p := r.current
	return func(failure grid.Failure) { r.wake(p, r.outcome(p, failure)) }
}

func (r *Run) awaitErrand(e *grid.Errand) (value.Value, error) {
	return r.block(transferring, (*errand)(e), value.Absent(), value.Value{})
}

// errand is a file operation as the process that waits for it sees it.
type errand grid.Errand

func (e *errand) abandon(*process) { (*grid.Errand)(e).Cancel() }

// It holds a place at a server that others wait for, so it goes on.
func (*errand) setPaused(bool) {}
