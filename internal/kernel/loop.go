package kernel

import (
	"context"
	"slices"
)

const pollEvents = 1 << 12

// A Goal says how far Advance should run.
type Goal struct {
	Limit float64 // a time
	// Endless lets services go on when the run has nothing left to wait for.
	Endless bool
	// AfterEvent and AfterInstant, if set, report whether to pause.
	AfterEvent   func() bool
	AfterInstant func() (bool, error)
	// These let the run go on when it is deadlocked as a whole, and when some of its processes are.
	BearsDeadlock, BearsCycles bool
}

// A Stop says why Advance has returned.
type Stop uint8

// The stops.
const (
	Paused  Stop = iota
	AtLimit      // or past the last event, if there is no limit
	Over         // it has been halted, or has nothing left to wait for
)

// An Advance moves the clock to the next event and reports true, or to a limit if that comes first.
type Advance func(limit float64) bool

// Watch lets an observer see the run between its instants, by wrapping the way that the clock advances. A run that nobody watches pays nothing.
func (r *Run) Watch(wrap func(next Advance) Advance) {
	if r.advance == nil {
		r.advance = r.Clock.Advance
	}
	r.advance = wrap(r.advance)
}

// Awaits reports whether the run has anything left to wait for.
func (r *Run) Awaits() bool {
	return r.Processes.Foreground > 0 || slices.ContainsFunc(r.Hooks.Awaited, func(count func() int) bool { return count() > 0 })
}

// Finish runs to the end, and has the features write out what is left.
func (r *Run) Finish(ctx context.Context) {
	r.Context = ctx
	stop, err := r.Advance(Goal{Limit: r.Until})
	if stop == AtLimit && !r.endless {
		err = r.Deadlocks.Look()
	}
	r.Fail(err)

	r.Hooks.Ended.Fire()
	if !r.halted {
		r.Fail(r.Deadlocks.Cycle())
	}
	r.WarnOfEnding(r.interrupted())
}

// Advance is the event loop. An error that it returns, such as a deadlock, is not yet the run's failure, and leaves that able to go on.
func (r *Run) Advance(goal Goal) (Stop, error) {
	l := r.newLoop(goal)
	for {
		l.fireEvents()
		if l.untilCheck == 0 {
			paused, err := l.check()
			if paused || err != nil {
				return Paused, err
			}
			continue
		}

		if r.halted || !l.Endless && !r.Awaits() {
			return Over, nil
		}
		paused, err := l.closeInstant()
		if paused || err != nil {
			return Paused, err
		}

		more := l.advance(l.Limit)
		if !more {
			return AtLimit, nil
		}
		r.NewInstant()
	}
}

// A loop is one call of Advance.
type loop struct {
	Goal
	run        *Run
	advance    Advance
	leaps      bool  // nobody needs to see each instant
	stride     int   // steps of the clock between two checks
	untilCheck int   // what is left of that
	counted    int64 // the events at the last check
	nextLook   int64 // the events at which to look for a deadlock
}

func (r *Run) newLoop(goal Goal) loop {
	l := loop{Goal: goal, run: r, advance: r.advance, stride: pollEvents, counted: r.Clock.Events()}
	l.Endless = l.Endless || r.endless
	l.leaps = r.advance == nil && goal.AfterEvent == nil && goal.AfterInstant == nil
	if r.advance == nil {
		l.advance = r.Clock.Advance
	}
	if goal.AfterEvent != nil {
		l.stride = 1
	}
	l.untilCheck = l.stride

	r.Warnings.closing = nil
	r.Deadlocks.LookSoon()
	r.NewInstant()
	return l
}

// fireEvents goes on until a check is due, the run is halted, or an instant is over that needs a look.
func (l *loop) fireEvents() {
	r, clock := l.run, l.run.Clock
	for ; l.untilCheck > 0 && !r.halted; l.untilCheck-- {
		fired := clock.Due() && clock.Step()
		if fired {
			continue
		}

		r.NewInstant()
		needsNoLook := l.Endless || r.Processes.Foreground > 0 && clock.Events() < l.nextLook
		fired = l.leaps && needsNoLook && clock.Leap(l.Limit)
		if !fired {
			return
		}
	}
}

// check comes after each stride.
func (l *loop) check() (paused bool, err error) {
	r, events := l.run, l.run.Clock.Events()
	l.untilCheck = l.stride
	if l.AfterEvent != nil {
		if events == l.counted || r.halted { // a solver's bookkeeping is no event
			return false, nil
		}
		l.counted = events
		paused = l.AfterEvent()
		if paused || events%pollEvents != 0 {
			return paused, nil
		}
	}

	r.Fail(r.Heartbeat())
	if r.halted || l.BearsCycles {
		return false, nil
	}
	return false, r.Deadlocks.LookForCycle()
}

// closeInstant comes when all the events of one are over.
func (l *loop) closeInstant() (paused bool, err error) {
	if l.AfterInstant != nil {
		paused, err = l.AfterInstant()
		if paused || err != nil {
			return paused, err
		}
	}

	r, events := l.run, l.run.Clock.Events()
	if l.Endless || l.BearsDeadlock || events < l.nextLook && !r.Clock.Idle() {
		return false, nil
	}
	l.nextLook = events + r.Deadlocks.Gap()
	return false, r.Deadlocks.Look()
}
