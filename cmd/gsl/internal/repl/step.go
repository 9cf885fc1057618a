package repl

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/internal/features/processes"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/interp"
)

const (
	stepCommand = ":step"
	// lookBoost is how much more often than a run a step looks for a deadlock: after every event, if processes are few.
	lookBoost = 64
)

func (r *REPL) step(ctx context.Context, argument string) error {
	word, count := cutCount(argument)
	n, err := strconv.ParseInt(count, 10, 64)
	switch {
	case count == "":
		n = 1
	case (err != nil || n < 1) && word == "":
		return usage("%s is not a number of events", count).Mendf("write :step, or :step 100; :run takes a time")
	case err != nil || n < 1:
		return usage("%s is not a number of turns", count).Mendf("write it like :step %s 3", word)
	}
	if word == "" {
		return r.advance(ctx, interp.Goal{Events: n})
	}

	one, err := r.pick(word)
	if err != nil {
		return err
	}
	return r.stepProcess(ctx, one, n)
}

// cutCount takes off a last word that starts as a number does. No name of a process ends in one, unless within its brackets.
func cutCount(argument string) (word, count string) {
	count = regexp.MustCompile(`(^|\s)[-+.\d][^\s\]]*$`).FindString(argument)
	return strings.TrimSpace(strings.TrimSuffix(argument, count)), strings.TrimSpace(count)
}

// A stepper pauses a run when one process has had some turns, or can have no more.
type stepper struct {
	run      *kernel.Run
	process  *process.Process
	handle   value.Value // which outlasts a spawned process
	turns    int64       // still to come
	awaited  bool        // the run had an end to come to
	nextLook int64       // in events
	hopeless bool
}

func (s *stepper) latest() *process.Process { return s.run.Processes.Of(s.handle) }

// arrived comes after each event.
func (s *stepper) arrived() bool {
	if s.run.Processes.TookTurn(s.process) {
		s.turns--
	}
	// A pause just before the end would let the next step pass it.
	if s.awaited && !s.run.Awaits() {
		return false
	}
	return s.turns <= 0 || !s.latest().Alive() || s.givesUp()
}

func (s *stepper) givesUp() bool {
	events := s.run.Clock.Events()
	if events >= s.nextLook {
		s.nextLook = events + s.run.Deadlocks.Gap()/lookBoost
		s.hopeless = s.run.Deadlocks.Hopeless(s.process)
	}
	return s.hopeless
}

func (r *REPL) stepProcess(ctx context.Context, one processes.Listed, turns int64) error {
	run, title := r.core(), one.Title()
	if !one.Alive() {
		return usage("%s %s", title, fateOf(one.Process)).Mendf("step one of those that :processes lists")
	}
	s := &stepper{run: run, process: one.Process, handle: one.Handle(), turns: turns, awaited: run.Awaits()}
	if !run.Halted() && s.givesUp() {
		return neverAgain(one)
	}

	before := framesOf(run, one.Process)
	run.Processes.TookTurn(one.Process) // an earlier one does not count
	run.Breakpoint = s.arrived
	pause, err := r.move(ctx, interp.Goal{Events: math.MaxInt64})
	run.Breakpoint = nil

	// A session keeps the events, which any version can replay. It takes one more to meet the same end or deadlock.
	if pause.Ended || err != nil {
		r.entry = fmt.Sprint(stepCommand, " ", pause.Events+1)
	} else {
		r.entry = fmt.Sprint(stepCommand, " ", pause.Events)
	}
	if err != nil {
		return err
	}

	if !pause.Ended {
		r.sayPaused(pause)
	}
	switch {
	case !s.latest().Alive():
		r.tell("%s %s.", title, fateOf(s.latest()))
	case s.hopeless:
		return neverAgain(one)
	default:
		r.showStep(one, before)
	}
	if pause.Ended {
		return r.summarise(ctx, true)
	}
	if pause.Interrupted {
		r.say("It was interrupted after %d of its %d turns.", turns-s.turns, turns)
	}
	return nil
}

func (r *REPL) showStep(one processes.Listed, before []frame) {
	r.tell("%s", r.headline(one))
	r.showFrames(framesOf(r.core(), one.Process), func(depth int, v variable) string { return changeOf(before, depth, v) })
}

func neverAgain(one processes.Listed) error {
	what, mend := one.Plight()
	return usage("%s will never run again: it %s", one.Title(), strings.TrimSuffix(what, ", and has been blocked")).Mendf("%s", mend)
}
