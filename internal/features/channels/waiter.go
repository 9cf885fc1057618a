package channels

import (
	"container/heap"
	"fmt"

	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/value"
)

// A waiter is a part of a process, and its task while it is in a line.
type waiter struct {
	process *process.Process
	line    *line
	load
	arrival   uint64
	index     int // among those that are ready
	suspended bool
}

func waiterOf(p *process.Process) *waiter {
	own := process.Find[*waiter](p)
	if own == nil {
		own = new(waiter)
		p.Attach(own)
	}
	return own
}

func (w *waiter) leave() {
	if !w.suspended {
		heap.Remove(&w.line.ready, w.index)
	}
	w.line.count(w.process, -1)
	w.load = load{}
}

func (*waiter) Release(*process.Process) {}

func (w *waiter) Abandon(*process.Process) {
	w.leave()
	w.line.buffer.settle()
}

// SetPaused lets the others pass, until it has its old place again.
func (w *waiter) SetPaused(paused bool) {
	w.suspended = paused
	if paused {
		heap.Remove(&w.line.ready, w.index)
	} else {
		heap.Push(&w.line.ready, w)
	}
	w.line.buffer.settle()
}

func (w *waiter) Interrupted(*process.Process) value.Value { return w.line.refusal() }

func (w *waiter) State(*process.Process) process.State {
	doing := "putting"
	if w.line.takes() {
		doing = "taking"
	}
	return process.State{Doing: doing, Crowd: w.line.buffer.name, Shared: true}
}

func (w *waiter) Plight(*process.Process) (what, mend string) {
	b, takes := w.line.buffer, w.line.takes()
	mend = "let another process take from it, raise its capacity, or give put a timeout"
	if takes {
		mend = "let another process put into it, or give take a timeout; if it should wait for ever, declare a service in place of an activity"
	}

	switch {
	case b.isChannel() && takes:
		return "a value from " + b.name, mend
	case b.isChannel():
		return "room in " + b.name, mend
	case takes:
		what = fmt.Sprintf("%s from %s, which has %s,", b.show(w.amount), b.name, b.show(b.level.amount))
	default:
		what = fmt.Sprintf("room for %s in %s, which has %s of %s,", b.show(w.amount), b.name, b.show(b.level.amount), b.show(b.capacity))
	}

	first := w.line.ready[0]
	if first != w {
		what += " behind " + first.process.Name() + ","
	}
	return what, mend
}

func (w *waiter) Prospect(p *process.Process) process.Prospect {
	isCalled := w.line.call.Pending() && !w.suspended
	return process.Prospect{Advances: isCalled, Passive: !isCalled, Line: w.line, Moving: w.line.lastMove > p.Since()}
}

// waiters are a heap by arrival, so that one which is resumed finds its place.
type waiters []*waiter

func (q *waiters) Len() int { return len(*q) }

func (q *waiters) Less(i, j int) bool { return (*q)[i].arrival < (*q)[j].arrival }

func (q *waiters) Swap(i, j int) {
	all := *q
	all[i], all[j] = all[j], all[i]
	all[i].index = i
	all[j].index = j
}

func (q *waiters) Push(x any) {
	w, _ := x.(*waiter)
	w.index = len(*q)
	*q = append(*q, w)
}

func (q *waiters) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}
