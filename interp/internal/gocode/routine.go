package gocode

import (
	"errors"
	"iter"

	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/interp/internal/snippet"
	"github.com/gsl-sim/gsl/lang/source"
)

// maxRoutines bounds the processes that are in Go code at once, each with a stack of its own.
const maxRoutines = 200_000

var errProcessEnded = errors.New("the process has ended")

// A routine is a call of a Go function that can block. It runs as a coroutine.
type routine struct {
	instance *Instance
	body     func() (value.Value, error)
	next     func() (struct{}, bool)
	stop     func()
	yield    func(struct{}) bool
	snippets *snippet.Machine // that it began in, which a reload does not change
	at       source.Span      // of the call, which stands for all its verbs
	result   value.Value      // of the verb that it is blocked in, and in the end its own
	err      error
	quits    bool // it has killed its own process, which cannot unwind it from within
}

func (in *Instance) startRoutine(at source.Span, body func() (value.Value, error)) (value.Value, error) {
	r, err := in.newRoutine(at, in.snippets, body)
	if err != nil {
		return value.Value{}, err
	}
	return in.run.Processes.Current.Enter(r)
}

// newRoutine returns one that has no coroutine until its first turn.
func (in *Instance) newRoutine(at source.Span, snippets *snippet.Machine, body func() (value.Value, error)) (*routine, error) {
	in.routines++
	if in.routines > maxRoutines {
		return nil, say.Errorf("more than %d processes are in Go code at once", maxRoutines).
			Mendf("write their loop in the script, and call Go for its steps")
	}
	return &routine{instance: in, snippets: snippets, at: at, body: body}, in.run.Memory.Afford(process.RoutineBytes)
}

func (r *routine) run(yield func(struct{}) bool) {
	r.yield = yield
	r.result, r.err = r.body()
	r.instance.routines--
}

func (r *routine) Resume(result value.Value) (value.Value, error) {
	if r.next == nil {
		r.next, r.stop = iter.Pull(r.run)
	}
	r.result = result
	r.instance.routine = r
	_, blocked := r.next()
	r.instance.routine = nil

	switch {
	case r.quits:
		r.instance.run.Processes.Current.Kill()
		return value.Value{}, vm.ErrBlocked
	case blocked:
		return r.result, vm.ErrBlocked
	case isDiagnostic(r.err):
		return value.Value{}, source.Place(r.err, r.at)
	}
	return r.result, r.err
}

// Stop makes whatever the code still tries fail.
func (r *routine) Stop() {
	if r.next == nil {
		r.instance.routines--
		return
	}
	running := r.instance.routine
	r.instance.routine = nil
	r.stop()
	r.instance.routine = running
}

// pause leaves the Go code until the process has its next turn, and returns the result of its verb.
func (r *routine) pause(timedOut value.Value) (value.Value, error) {
	r.result = timedOut
	alive := true
	r.aside(func() { alive = r.yield(struct{}{}) })
	if !alive {
		return r.result, errProcessEnded
	}
	return r.result, nil
}

// aside does something in which the Go code of other processes may run.
func (r *routine) aside(do func()) {
	if r.snippets == nil {
		do()
		return
	}
	r.snippets.Aside(do)
}

func isDiagnostic(err error) bool {
	_, is := errors.AsType[*source.Diagnostic](err)
	return is
}

func (in *Instance) stopRoutines() {
	for _, p := range in.run.Processes.All() {
		if in.routines == 0 {
			return
		}
		p.StopRoutine()
	}
}
