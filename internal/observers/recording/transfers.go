package recording

import (
	"strconv"

	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
)

func (r *recorder) followTransfers() {
	r.transfers = map[*transfers.Transfer]*actor{}
	all := kernel.State[transfers.Transfers](r.run)
	all.Began.Add(r.transferBegan)
	all.Ended.Add(r.transferEnded)
}

func (r *recorder) transferBegan(t *transfers.Transfer) {
	waiter := t.Waiter()
	switch {
	case !r.following():
	case waiter == nil && !t.IsParcel():
		a := r.newActor(familyName{Transfers, "transfers", t.From})
		a.who = "transfer " + strconv.FormatInt(t.ID, 10)
		r.transfers[t] = a
		r.beginSpan(a, r.now(), transferring, t.Detail())
	case waiter != nil && isRetrying(waiter):
		r.turnTo(waiter, "")
	}
}

func (r *recorder) transferEnded(t *transfers.Transfer, status transfers.Status) {
	if !r.following() || status == transfers.Unfinished {
		return
	}
	outcome := status.String()
	a, waiter := r.transfers[t], t.Waiter()
	switch {
	case a != nil:
		r.endSpan(a, r.now(), outcome)
		r.leave(a)
		delete(r.transfers, t)
	case waiter != nil && isRetrying(waiter) && waiter.State().Doing != transferring:
		r.turnTo(waiter, outcome)
	}
}

// isRetrying is for a process whose transfer begins or has ended. It has no turn between two attempts.
func isRetrying(p *process.Process) bool {
	return p.Task() != nil && p.Status() == process.Running
}

func (r *recorder) turnTo(p *process.Process, outcome string) {
	a := r.actorOf(p)
	if a.span.Kind == suspended { // it is being resumed, and the recorder is about to hear of that
		return
	}
	r.endSpan(a, r.now(), outcome)
	r.beginDoing(a, r.now())
}
