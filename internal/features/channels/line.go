package channels

import (
	"container/heap"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
)

// A line is the processes that wait to put into a buffer, or those that wait to take from it.
// Nothing is handed to one of them: the first is called, and moves its load in its own turn. So there is never anything to undo.
type line struct {
	buffer   *buffer
	ready    waiters // those that are not suspended
	waiting  int     // with those that are
	arrivals uint64
	call     engine.Timer // the turn of the first
	lastMove float64
	statistics
}

func (l *line) takes() bool { return l == &l.buffer.takes }

func (l *line) verb() string {
	if l.takes() {
		return "take"
	}
	return "put"
}

// refusal is what the verb gives when it has moved nothing.
func (l *line) refusal() value.Value {
	if l.takes() && l.buffer.isChannel() {
		return value.Nil()
	}
	return value.Bool(false)
}

func (l *line) canMove(amount float64) bool {
	if l.takes() {
		return l.buffer.level.has(amount)
	}
	return l.buffer.level.hasRoom(amount, l.buffer.limit())
}

func (l *line) askAmount(amount float64, timeout value.Value) (value.Value, error) {
	b := l.buffer
	if !b.couldHold(amount) {
		return value.Value{}, say.Errorf("%s holds at most %s, so a %s of %s can never succeed", b.name, b.show(b.capacity), l.verb(), b.show(amount)).
			Mendf("%s it in smaller parts, or raise the capacity", l.verb())
	}
	return l.ask(load{amount: amount}, timeout)
}

// ask is the verb, for the running process.
func (l *line) ask(what load, timeout value.Value) (value.Value, error) {
	p := l.buffer.all.run.Processes.Current
	if what.amount == 0 || len(l.ready) == 0 && l.canMove(what.amount) {
		p.Begin()
		return l.move(what), nil
	}

	w := waiterOf(p)
	l.arrivals++
	*w = waiter{process: p, line: l, load: what, arrival: l.arrivals}
	heap.Push(&l.ready, w)
	l.count(p, 1)
	l.buffer.settle()
	return p.Block(w, timeout, l.refusal())
}

func (l *line) move(what load) (result value.Value) {
	b := l.buffer
	if l.takes() {
		result = b.take(what)
	} else {
		result = b.put(what)
	}

	l.served++
	l.lastMove = b.now()
	b.held.Set(b.now(), b.level.amount)
	b.settle()
	return result
}

// callFirst sees that the first has a turn to come just if it can move its load.
func (l *line) callFirst() {
	clock := l.buffer.all.run.Clock
	due := len(l.ready) > 0 && l.canMove(l.ready[0].amount)
	switch {
	case due && !l.call.Pending():
		clock.Set(&l.call, clock.Now(), engine.Act, l)
	case !due && l.call.Pending():
		clock.Cancel(&l.call)
	}
}

// Fire is that turn.
func (l *line) Fire() {
	first := l.ready[0]
	p, what := first.process, first.load
	first.leave()
	l.waited += l.buffer.now() - p.Since()
	p.Proceed(l.move(what))
}

// AwaitsWork is true of those who take.
func (l *line) AwaitsWork() bool { return l.takes() }
