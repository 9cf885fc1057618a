package kernel

import (
	"context"
	"errors"
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel/deadlock"
	"github.com/gsl-sim/gsl/internal/warning"
)

// Warnings are those of one run.
type Warnings struct {
	// Allowed are the codes that the script silences.
	Allowed []string
	// OfInput, if set, returns what the files that it imports hold in vain.
	OfInput func() []warning.Warning

	script  *Script
	raised  []warning.Warning // before or during the run
	closing []warning.Warning // when it last ended, or was interrupted
}

// Add says that a result is likely not what the user meant.
func (w *Warnings) Add(doubt warning.Warning) { w.raised = append(w.raised, doubt) }

// All returns those so far, but for the ones that the script allows.
func (w *Warnings) All() []warning.Warning {
	var ofInput []warning.Warning
	if w.OfInput != nil {
		ofInput = w.OfInput()
	}
	w.script.Usage()
	return warning.Sift(slices.Concat(ofInput, w.script.warnings, w.raised, w.closing), w.Allowed)
}

// Interrupted reports whether the run's context has ended it.
func (r *Run) Interrupted() bool {
	return errors.Is(r.failure, context.Canceled) || errors.Is(r.failure, context.DeadlineExceeded)
}

// WarnOfEnding is called when the run has ended, or is interrupted.
func (r *Run) WarnOfEnding(interrupted bool) {
	var closing []warning.Warning
	if r.Clock.Now() < r.Warmup && !interrupted {
		closing = append(closing, warning.At(r.Setup.singles["run"], warning.Warmup, "the run ended during its warm-up, so its statistics are empty").
			Mendf("shorten the warm-up, or give the run more to do"))
	}
	if r.failure == nil || interrupted {
		ending := deadlock.Ending{Stopped: r.halted && !interrupted, Interrupted: interrupted}
		closing = append(closing, r.Deadlocks.Stuck(ending)...)
	}
	r.Warnings.closing = append(closing, Gather(r.Hooks.Closing)...)
}
