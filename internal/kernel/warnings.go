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

// interrupted reports whether the run's context has ended it.
func (r *Run) interrupted() bool {
	return errors.Is(r.failure, context.Canceled) || errors.Is(r.failure, context.DeadlineExceeded)
}

// An Ending says how a run has come to stand.
type Ending struct {
	Interrupted bool
	// Faulty says that it has failed for another reason, so that what it leaves behind is no surprise.
	Faulty bool
}

// WarnOfEnding is called when the run has ended, or is interrupted.
func (r *Run) WarnOfEnding(interrupted bool) {
	ending := Ending{Interrupted: interrupted, Faulty: r.failure != nil && !interrupted}
	var closing []warning.Warning
	for _, warn := range r.Hooks.Closing {
		closing = append(closing, warn(ending)...)
	}
	if !ending.Faulty {
		closing = append(closing, r.Deadlocks.Stuck(deadlock.Ending{Stopped: r.halted && !interrupted, Interrupted: interrupted})...)
	}
	r.Warnings.closing = closing
}
