package interp

import (
	"context"
	"math"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Goal says how far a session should run. With no field set, that is to the end.
type Goal struct {
	For    string // an expression of time
	Until  string // a condition, tested when all of an instant's events are over
	Events int64
}

// A Pause says where a session has stopped.
type Pause struct {
	Now    float64
	Events int64 // since the last pause
	// Ended is set if the run has nothing left to wait for, and Interrupted if the context has stopped it.
	Ended, Interrupted bool
}

// Advance runs towards a goal. A context that is cancelled pauses it after the next event.
func (s *Session) Advance(ctx context.Context, goal Goal) (Pause, error) {
	r := s.run
	limit, holds := r.until, func() (bool, error) { return false, nil }
	if goal.For != "" {
		read, err := s.reading(ctx, goal.For, ir.Type{Kind: ir.Number, Dim: units.Dim{Time: 1}}, "a time, such as 10s")
		var length value.Value
		if err == nil {
			length, err = read()
		}
		if err == nil && !vocab.NotNegative.Holds(length.Num) {
			err = vocab.NotNegative.Explain("the time to run", length.Num, units.Dim{Time: 1})
		}
		if err != nil {
			return Pause{}, err
		}
		limit = min(limit, r.clock.Now()+length.Num)
	}
	if goal.Until != "" {
		read, err := s.reading(ctx, goal.Until, ir.Type{Kind: ir.Bool}, "a condition, such as now > 10s")
		if err != nil {
			return Pause{}, err
		}
		holds = func() (bool, error) {
			v, err := read()
			return v.Num == 1, err
		}
	}
	if r.failure != nil {
		return Pause{}, problem("the run has failed, so it cannot go on").Mendf("look into it, or start again with :reset")
	}
	s.changes++
	r.nextCycleLook, r.doubts.closing = 0, nil
	before := r.clock.Events()
	pause, err := r.advance(ctx, goal, limit, holds)
	if pause.Ended && !r.halted && err == nil {
		err = r.cycleError()
	}
	if pause.Ended && err == nil || pause.Interrupted {
		r.warnOfEnding(pause.Interrupted)
	}
	pause.Now, pause.Events = r.clock.Now(), r.clock.Events()-before
	return pause, err
}

// reading compiles an expression of a type, to be evaluated outside any process.
func (s *Session) reading(ctx context.Context, text string, want ir.Type, wanted string) (func() (value.Value, error), error) {
	m, r := s.clone(), s.run
	m.late = append(m.late, s.newInput(text))
	_, fn, err := s.checkLate(ctx, m)
	if err != nil {
		return nil, err
	}
	if n := resultOf(fn); n == nil || len(fn.Body.Args) > 1 || n.Type.Kind != want.Kind || n.Type.Dim != want.Dim || fn.Effects&vocab.NeedsProcess != 0 {
		return nil, source.Errorf(fn.Span, "this must be %s", wanted).Mendf("it may read the run, but not wait or act")
	}
	code, stream, thread := r.machine.Compile(fn, r.linker()), r.ownStream("conditions", 0), new(vm.Thread)
	return func() (value.Value, error) {
		r.ctx, r.stream, r.instant = context.WithoutCancel(ctx), stream, r.machine.Steps
		thread.Start(code, nil)
		return r.machine.Run(thread)
	}, nil
}

// advance is loop with more ways to stop. An error that is not the run's failure, such as a deadlock, leaves the run able to go on.
func (r *Run) advance(ctx context.Context, goal Goal, limit float64, holds func() (bool, error)) (Pause, error) {
	r.ctx, r.instant = context.WithoutCancel(ctx), r.machine.Steps
	// Whoever asks for more of a run that has ended wants its services to go on.
	endless := r.endless || r.foreground+r.grid.Awaited == 0 && goal != Goal{}
	first, nextOutlook := r.clock.Events(), int64(0)
	for {
		for counted := r.clock.Events(); !r.halted && r.clock.Step(); counted = r.clock.Events() {
			switch events := r.clock.Events(); {
			case events == counted || r.halted:
			case events-first == goal.Events:
				return Pause{}, nil
			case ctx.Err() != nil:
				return Pause{Interrupted: true}, nil //nolint:nilerr // a pause is no error
			case events%pollEvents == 0:
				r.fail(r.heartbeat())
				err := r.lookForCycle()
				if err != nil && goal.For == "" && goal.Events == 0 {
					return Pause{}, err
				}
			}
		}
		if r.halted || r.foreground+r.grid.Awaited == 0 && !endless {
			return Pause{Ended: r.failure == nil}, r.failure
		}
		if met, err := holds(); met || err != nil {
			return Pause{}, err
		}
		if events := r.clock.Events(); !endless && goal.For == "" && (events >= nextOutlook || r.clock.Idle()) {
			if nextOutlook = events + r.outlookGap(); r.deadlocked() {
				return Pause{}, r.deadlock()
			}
		}
		if !r.advanceClock(limit) {
			return Pause{Ended: limit == r.until || math.IsInf(limit, 1)}, nil
		}
		r.instant = r.machine.Steps
	}
}

// Result summarises the run so far. If it has ended, that includes its expects, and the error names those that are false.
func (s *Session) Result(ctx context.Context, ended bool) (*Result, error) {
	r := s.run
	result := r.result()
	for _, live := range r.network.Live() {
		if accounted(live).id != noID {
			result.Transfers.Unfinished++
		}
	}
	if result.Partial = !ended; !ended {
		return result, nil
	}
	r.ctx = ctx
	return result, r.checkExpects(&result.Expects)
}
