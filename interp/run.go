package interp

import (
	"context"
	"errors"
	"iter"

	"github.com/gsl-sim/gsl/internal/features/links"
	"github.com/gsl-sim/gsl/internal/features/settings"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/interp/internal/gocode"
)

// A Run is one simulation of a scenario.
type Run kernel.Handle

func (r *Run) core() *kernel.Run { return (*kernel.Handle)(r).Run() }

// NewRun makes a scenario's declarations. An error means that its input was refused.
func (s *Scenario) NewRun(ctx context.Context, options Options) (*Run, error) {
	own := kernel.Options{Seed: options.Seed, Print: options.Print, OnRead: options.OnRead}
	if options.OnProgress != nil {
		own.OnProgress = func(now, until float64, events int64) { options.OnProgress(Progress{now, until, events}) }
	}
	own.Prepare = func(run *kernel.Run) error {
		options.keepHistories(run)
		settings.CaptureParams[Number](kernel.State[settings.Settings](run))
		return kernel.State[gocode.Instance](run).Start(s.code)
	}

	run, err := s.script.NewRun(ctx, own)
	if err != nil {
		return nil, err
	}
	return (*Run)(run.Handle()), nil
}

// Execute runs the simulation, once. There are results even with an error: a
// false expect, a deadlock, a fault in the script, or that of a cancelled context.
func (r *Run) Execute(ctx context.Context) (*Result, error) {
	run := r.core()
	if run.Closed() {
		return summarise(run), errors.New("this run is over; make another with NewRun")
	}
	defer run.Close()
	run.Finish(ctx)

	result := summarise(run)
	if run.Failure() != nil {
		result.Partial = true
		return result, run.Failure()
	}
	falseExpects := result.checkExpects(run)
	err := result.takeMeasures(run)
	if err != nil {
		result.Partial = true
		return result, err
	}
	return result, falseExpects
}

// Close releases the files that the run reads, and its processes that are in Go code. Execute does so too.
func (r *Run) Close() { r.core().Close() }

// Seed returns the one that the run has.
func (r *Run) Seed() uint64 { return r.core().Draws.Seed }

// Warmup returns when its statistics start.
func (r *Run) Warmup() float64 { return r.core().Warmup }

// Params returns what Result.Params will hold.
func (r *Run) Params() map[string]any { return kernel.State[settings.Settings](r.core()).Params }

// ParamUnits returns the base unit, such as "B/s", of each param that is a number.
func (r *Run) ParamUnits() map[string]string {
	return kernel.State[settings.Settings](r.core()).ParamUnits()
}

// Diagnostics returns the warnings so far, but for those that the script allows.
func (r *Run) Diagnostics() []Warning { return warning.Convert[Warning](r.core().Warnings.All()) }

// Warnings returns the same as messages.
func (r *Run) Warnings() []string {
	var messages []string
	for _, w := range r.Diagnostics() {
		messages = append(messages, w.String())
	}
	return messages
}

// Links gives the name and the use of every link, named in the script or not.
func (r *Run) Links() iter.Seq2[string, Link] {
	return func(yield func(string, Link) bool) {
		for name, use := range kernel.State[links.Links](r.core()).All {
			if !yield(name, linkOf(use)) {
				return
			}
		}
	}
}
