package transfers

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/features/outcomes"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/retry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// A series is the task of a process whose transfer may be tried again. Each attempt is a transfer of its own, of what is left.
type series struct {
	all     *Transfers
	sender  *process.Process
	at      source.Span
	request Request
	rule    retry.Rule

	attempt *Transfer // nil between two
	timer   engine.Timer
	pause   retry.Delay
	paused  bool // its process is suspended

	arrived   float64 // by the attempts that have ended
	losses    int64
	firstLoss float64
}

// Await blocks the running process in a transfer, and in its retries if it has any.
func (t *Transfers) Await(request *Request, at source.Span) (value.Value, error) {
	if request.Retry.Times == 0 {
		return t.New(request).Await()
	}

	s := &series{all: t, sender: t.run.Processes.Current, at: at, request: *request, rule: request.Retry}
	err := s.try()
	if err != nil {
		return value.Value{}, err
	}
	return s.sender.Await(s)
}

func (s *series) try() error {
	rest := s.request
	rest.Size = max(0, rest.Size-s.arrived)
	s.attempt = s.all.New(&rest)
	s.attempt.sender = s.sender
	s.attempt.series = s

	err := s.attempt.begin(s.all.nextID)
	if err != nil {
		return topology.ExplainRoute(err)
	}
	s.all.nextID++
	return nil
}

// attemptEnded wakes the process, or starts the pause before the next attempt.
func (s *series) attemptEnded(failure grid.Failure) {
	s.arrived += s.attempt.Delivered()
	losses, first := s.attempt.Losses()
	if s.losses == 0 {
		s.firstLoss = first
	}
	s.losses += losses
	s.attempt = nil

	if failure == grid.NoFailure {
		s.arrived = s.request.Size // the sum may be a rounding off
	}
	if failure == grid.NoFailure || s.rule.Times == 0 {
		s.sender.Wake(s.outcome(failure))
		return
	}

	clock := s.all.run.Clock
	s.rule = s.rule.Spent()
	s.pause = retry.Delay{Cause: retry.Pause, Object: s.all.topology.Model.Name(s.request.To), Since: clock.Now()}
	clock.Set(&s.timer, clock.Now()+s.rule.After, engine.Timeout, s) // last in its instant, to find a link that comes back then
}

func (s *series) outcome(failure grid.Failure) value.Value {
	outcome := s.all.outcomes.OfData(s.sender, failure, s.delivered)
	if s.losses > 0 {
		return outcomes.WithLosses(outcome, s.losses, s.firstLoss)
	}
	return outcome
}

// Fire ends the pause. A process that is suspended makes its attempt when it is resumed.
func (s *series) Fire() {
	s.all.Delayed(s.pause)
	if !s.paused {
		s.tryAgain()
	}
}

func (s *series) tryAgain() {
	err := s.try()
	if err != nil {
		s.all.run.Fail(source.Place(err, s.at))
	}
}

func (s *series) SetPaused(paused bool) {
	s.paused = paused
	switch {
	case s.attempt != nil:
		s.attempt.SetPaused(paused)
	case !paused && !s.timer.Pending():
		s.tryAgain()
	}
}

func (s *series) Abandon(p *process.Process) {
	switch {
	case s.attempt != nil:
		s.attempt.Abandon(p)
	case s.timer.Pending():
		s.all.run.Clock.Cancel(&s.timer)
		s.all.Delayed(s.pause)
	}
}

func (s *series) delivered() float64 {
	if s.attempt == nil {
		return s.arrived
	}
	return s.arrived + s.attempt.Delivered()
}

func (s *series) Interrupted(*process.Process) value.Value { return s.outcome(grid.Interrupted) }

func (s *series) State(*process.Process) process.State {
	if s.attempt != nil {
		return Transferring()
	}
	return process.State{Doing: "waiting to retry", Crowd: "their retries"}
}

func (s *series) Timer() (timer *engine.Timer, isTimeout bool) { return &s.timer, false }

func (s *series) Plight(p *process.Process) (what, mend string) {
	if s.attempt != nil {
		return s.attempt.Plight(p)
	}
	return "a retry of its transfer to " + s.pause.Object, "give it a shorter retry_after"
}

func (s *series) Prospect(p *process.Process) process.Prospect {
	if s.attempt != nil {
		return s.attempt.Prospect(p)
	}
	return process.Prospect{Advances: true}
}
