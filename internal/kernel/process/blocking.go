package process

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/source"
)

// Block stops the running process until Wake, or for at most a time-out that may be absent. After that, the verb gives timedOut.
// The code of the verb returns what Block does.
func (p *Process) Block(task Task, timeout, timedOut value.Value) (value.Value, error) {
	p.Begin()
	p.task = task
	if timeout.Given() {
		p.setTimer(timeout.Num)
	}
	return timedOut, vm.ErrBlocked
}

// Await is Block with no time-out.
func (p *Process) Await(task Task) (value.Value, error) {
	p.Begin()
	p.task = task
	return value.Value{}, vm.ErrBlocked
}

// Begin starts a verb that could have blocked the running process, but ends at once.
func (p *Process) Begin() {
	p.since = p.origin.table.Clock.Now()
	p.interrupted = false
}

// Sleep blocks the running process for a time. It is Block, spelt out for the commonest verb.
func (t *Table) Sleep(delay float64) {
	p, now := t.Current, t.Clock.Now()
	p.asleep = true
	p.since = now
	p.interrupted = false
	t.Clock.Set(&p.timer, now+delay, engine.Act, p)
}

// Wake gives a blocked process the result of its verb, and a turn at this instant.
func (p *Process) Wake(result value.Value) {
	t := p.origin.table
	t.Machine.Deliver(&p.thread, result)
	p.task = nil
	p.asleep = false
	if p.status == Suspended {
		p.more.rest = 0
		return
	}
	t.Clock.Set(&p.timer, t.Clock.Now(), engine.Act, p)
}

// Proceed is Wake with the turn at once, so that nothing can come between a task's effect and the process's learning of it.
// It is for a timer of the task to call last, while the process is not suspended.
func (p *Process) Proceed(result value.Value) {
	p.Wake(result)
	p.origin.table.Clock.Cancel(&p.timer)
	p.Fire()
}

// A time-out comes after all else of its instant, which may yet end the task.
func (p *Process) setTimer(delay float64) {
	phase := engine.Act
	if p.task != nil {
		phase = engine.Timeout
	}
	clock := p.origin.table.Clock
	clock.Set(&p.timer, clock.Now()+delay, phase, p)
}

// Blocked reports whether it waits for anything but its turn.
func (p *Process) Blocked() bool { return p.asleep || p.task != nil }

// Since returns when it last blocked.
func (p *Process) Since() float64 { return p.since }

// HasTimer reports whether it has a turn or a time-out to come.
func (p *Process) HasTimer() bool { return p.timer.Pending() }

// Fire gives the process its turn.
func (p *Process) Fire() {
	watcher := p.origin.table.Watcher
	if watcher != nil {
		watcher.TurnBegins(p)
	}
	_, err := p.turn()
	if watcher != nil {
		watcher.TurnEnded(p)
	}

	switch {
	case err == nil:
		p.End(Done)
	case !vm.Blocked(err):
		p.origin.table.Fail(p.Name(), source.Span{}, err)
	}
}

func (p *Process) turn() (value.Value, error) {
	t := p.origin.table
	if p.task != nil { // its time is up, and it already has the result for that
		p.abandon()
	}
	p.asleep = false
	p.started = true
	t.Current = p
	t.Draws.Current = &p.stream

	if p.InRoutine() {
		result, err := p.resumeRoutine(t.Machine.Delivered(&p.thread))
		if !p.Alive() { // it has killed itself
			return result, err
		}
		t.Machine.Deliver(&p.thread, result)
		if err != nil || p.more.allRoutine {
			return result, err
		}
	}
	return t.Machine.Run(&p.thread)
}

func (p *Process) abandon() {
	if p.task != nil {
		p.task.Abandon(p)
	}
	p.task = nil
	p.asleep = false
}

// CarryOn ends a verb that may have ended or suspended the process that called it.
func (t *Table) CarryOn() error {
	if t.Current.status != Running {
		return vm.ErrBlocked
	}
	return nil
}
