// Package kernel runs a checked script: it makes the declarations, and then fires events until the processes have ended.
// It knows no link, job or file. Those come from features, which give it their entries and add to its hooks.
package kernel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/kernel/deadlock"
	"github.com/gsl-sim/gsl/internal/kernel/draws"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/memory"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

// A Run is one simulation, as its features see it. One goroutine uses it.
type Run struct {
	Script  *Script
	Options Options
	// Context is that of the call which is under way.
	Context context.Context
	// Until is when the run ends at the latest, and Warmup when its statistics start.
	Until, Warmup float64
	// Breakpoint, if set, is asked after each event of a session whether to pause.
	Breakpoint func() bool

	Clock     *engine.Clock
	Machine   *vm.Machine
	Draws     *draws.Source
	Memory    *quota.Quota
	Processes *process.Table
	Deadlocks *deadlock.Detector
	Policies  policy.Slots
	Setup     Setup
	Warnings  Warnings
	Hooks     Hooks

	states  []any // by feature
	steps   stepBudget
	advance Advance // nil unless the run is watched
	endless bool    // there are only services to run, so until is the one end that can be meant
	halted  bool
	closed  bool
	failure error
}

// Draft returns a run whose features have started, but whose declarations are not yet made.
func (s *Script) Draft(ctx context.Context, options Options) *Run {
	r := &Run{Script: s, Options: options, Context: ctx, Until: math.Inf(1), Clock: engine.NewClock(), Machine: vm.New()}
	r.steps.limit = defaultSteps
	r.Draws = draws.New(*cmp.Or(options.Seed, new(uint64(defaultSeed))))
	r.Memory = quota.New(memory.From(ctx), r.refuse)
	r.Memory.Weigh(r.valueHog)
	r.Processes = process.NewTable(process.Config{
		Clock: r.Clock, Machine: r.Machine, Draws: r.Draws, Memory: r.Memory, Fail: r.FailIn, IndexedName: r.indexedName,
	})
	r.Deadlocks = deadlock.New(r.Clock, r.Processes, r.Memory)
	r.Warnings.script = s

	r.Machine.Poll = r.poll
	r.Machine.Afford = r.Memory.Afford
	r.Machine.Wait = r.Processes.Sleep
	r.Machine.Show = r.ShowQuoted

	r.states = make([]any, len(s.Registry.features))
	for feature := range r.states {
		r.state(feature)
	}
	r.Compile(s.Program.Setup)
	return r
}

// Fail ends the run with an error, if there is one.
func (r *Run) Fail(err error) {
	if err != nil && r.failure == nil {
		r.failure = err
		r.halted = true
	}
}

// FailIn is Fail with an error that says when it happened, and in what.
func (r *Run) FailIn(what string, at source.Span, err error) {
	var d *source.Diagnostic
	if r.failure == nil && errors.As(err, &d) {
		source.Place(d, at).Message += fmt.Sprintf(" (%s, at %s)", what, say.Seconds(r.Clock.Now()))
	}
	r.Fail(err)
}

// Failure returns the error that has ended the run, or nil.
func (r *Run) Failure() error { return r.failure }

// Halt ends the run after this event, as a success.
func (r *Run) Halt() { r.halted = true }

// Halted reports whether Fail or Halt has ended the run.
func (r *Run) Halted() bool { return r.halted }

// Close releases what the run holds outside its own memory. It cannot go on after that.
func (r *Run) Close() {
	r.closed = true
	r.Hooks.Closed.Fire()
}

// Closed reports whether it has been.
func (r *Run) Closed() bool { return r.closed }

// Write prints some text for the script.
func (r *Run) Write(text string) error {
	if r.Options.Print == nil {
		return nil
	}
	_, err := io.WriteString(r.Options.Print, text)
	return err
}

// Path returns that of a file which the run is about to read.
func (r *Run) Path(text value.Value, usedAt *ir.Node) string {
	path := r.Machine.Path(text, usedAt)
	if r.Options.OnRead != nil {
		r.Options.OnRead(path)
	}
	return path
}

// A Handle is a run with nothing to show. interp.Run is one, so the command can reach what lies behind that, and other programs cannot.
type Handle struct{ run *Run }

// Handle returns a new one.
func (r *Run) Handle() *Handle { return &Handle{r} }

// Run returns the one behind a handle.
func (h *Handle) Run() *Run { return h.run }
