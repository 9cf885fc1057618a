package main

import (
	"github.com/gsl-sim/gsl/cmd/gsl/internal/report"
	"github.com/gsl-sim/gsl/interp"
)

// A reporter gathers what the report of a run needs, for gsl run --out and for :report alike.
type reporter struct {
	recorder *report.Recorder
}

// newReporter adds itself to the options of the run to come.
func newReporter(options *interp.Options) *reporter {
	recorder := report.NewRecorder()
	options.OnOverview = recorder.AddOverview
	options.OnTransfer = both(recorder.AddTransfer, options.OnTransfer)
	options.OnJob = both(recorder.AddJob, options.OnJob)
	options.OnSample = both(recorder.AddSample, options.OnSample)
	return &reporter{recorder}
}

// watch comes when the run is made, before its first event.
func (r *reporter) watch(run *interp.Run, trace *traceFlags) {
	r.recorder.Warmup = run.Warmup()
	r.recorder.Recording = trace.startTrace(run)
}

// both takes a write that may be nil.
func both[T any](note func(T), write func(T) error) func(T) error {
	return func(x T) error {
		note(x)
		if write == nil {
			return nil
		}
		return write(x)
	}
}
