package interp

import (
	"context"

	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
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
	run := s.run.core()
	towards, err := s.goalOf(ctx, goal)
	if err != nil {
		return Pause{}, err
	}
	if run.Failure() != nil {
		return Pause{}, say.Errorf("the run has failed, so it cannot go on").Mendf("look into it, or start again with :reset")
	}

	var pause Pause
	before := run.Clock.Events()
	towards.AfterEvent = func() bool {
		reached := run.Clock.Events()-before == goal.Events || run.Breakpoint != nil && run.Breakpoint()
		pause.Interrupted = !reached && ctx.Err() != nil
		return reached || pause.Interrupted
	}
	s.changes++
	run.Context = context.WithoutCancel(ctx)
	stop, err := run.Advance(towards)

	switch stop {
	case kernel.Over:
		err = run.Failure()
		pause.Ended = err == nil
	case kernel.AtLimit:
		pause.Ended = towards.Limit == run.Until
	}
	if pause.Ended && !run.Halted() {
		err = run.Deadlocks.Cycle()
	}
	if pause.Ended && err == nil || pause.Interrupted {
		run.WarnOfEnding(pause.Interrupted)
	}

	pause.Now = run.Clock.Now()
	pause.Events = run.Clock.Events() - before
	return pause, err
}

func (s *Session) goalOf(ctx context.Context, goal Goal) (kernel.Goal, error) {
	run := s.run.core()
	towards := kernel.Goal{Limit: run.Until, BearsDeadlock: goal.For != "", BearsCycles: goal.For != "" || goal.Events != 0}
	// Whoever asks for more of a run that has ended wants its services to go on.
	towards.Endless = goal != Goal{} && !run.Awaits()

	if goal.For != "" {
		length, err := s.duration(ctx, goal.For)
		if err != nil {
			return towards, err
		}
		towards.Limit = min(towards.Limit, run.Clock.Now()+length)
	}
	if goal.Until != "" {
		read, err := s.reading(ctx, goal.Until, ir.Type{Kind: ir.Bool}, "a condition, such as now > 10s")
		if err != nil {
			return towards, err
		}
		towards.AfterInstant = func() (bool, error) {
			holds, err := read()
			return holds.Num == 1, err
		}
	}
	return towards, nil
}

func (s *Session) duration(ctx context.Context, text string) (float64, error) {
	dim := units.Dim{Time: 1}
	read, err := s.reading(ctx, text, ir.Type{Kind: ir.Number, Dim: dim}, "a time, such as 10s")
	if err != nil {
		return 0, err
	}
	length, err := read()
	if err == nil && !vocab.NotNegative.Holds(length.Num) {
		return 0, vocab.NotNegative.Explain("the time to run", length.Num, dim)
	}
	return length.Num, err
}

// reading compiles an expression of a type, to be evaluated outside any process.
func (s *Session) reading(ctx context.Context, text string, want ir.Type, wanted string) (func() (value.Value, error), error) {
	m := s.clone()
	m.late = append(m.late, s.newInput(text))
	_, input, err := s.checkLate(ctx, m)
	if err != nil {
		return nil, err
	}
	n := kernel.ResultOf(input)
	if n == nil || len(input.Body.Args) > 1 || n.Type.Kind != want.Kind || n.Type.Dim != want.Dim || input.Effects&vocab.NeedsProcess != 0 {
		return nil, source.Errorf(input.Span, "this must be %s", wanted).Mendf("it may read the run, but not wait or act")
	}
	return s.run.core().Reading(context.WithoutCancel(ctx), input), nil
}

// Result summarises the run so far. If it has ended, that includes its expects, and the error names those that are false.
func (s *Session) Result(ctx context.Context, ended bool) (*Result, error) {
	run := s.run.core()
	result := summarise(run)
	result.Transfers.Unfinished += kernel.State[transfers.Transfers](run).UnderWay()
	result.Partial = !ended
	if !ended {
		return result, nil
	}
	run.Context = ctx
	return result, result.checkExpects(run)
}

// A Table shows part of a run's present state to a person. Its columns may change in any version.
type Table struct {
	Header []string
	Rows   int
	Row    func(int) []string
}

// Table returns "hosts", "links", "flows", "queues", "jobs", "waits", "processes", "posts", "partitions" or "energy", or nil for another name.
func (s *Session) Table(name string) *Table { return (*Table)(s.run.core().Hooks.Table(name)) }
