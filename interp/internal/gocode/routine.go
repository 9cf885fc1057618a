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
	next     func() (struct{}, bool)
	stop     func()
	yield    func(struct{}) bool
	snippets *snippet.Machine // that it began in, which a reload does not change
	at       source.Span      // of the call, which stands for all its verbs
	result   value.Value      // of the verb that it is blocked in, and in the end its own
	err      error
}

func (in *Instance) startRoutine(at source.Span, body func() (value.Value, error)) (value.Value, error) {
	in.routines++
	if in.routines > maxRoutines {
		return value.Value{}, say.Errorf("more than %d processes are in Go code at once", maxRoutines).
			Mendf("write their loop in the script, and call Go for its steps")
	}
	err := in.run.Memory.Afford(process.RoutineBytes)
	if err != nil {
		return value.Value{}, err
	}

	r := &routine{instance: in, snippets: in.snippets, at: at}
	r.next, r.stop = iter.Pull(func(yield func(struct{}) bool) {
		r.yield = yield
		r.result, r.err = body()
		in.routines--
	})
	return in.run.Processes.Current.Enter(r)
}

func (r *routine) Resume(result value.Value) (value.Value, error) {
	r.result = result
	r.instance.routine = r
	_, blocked := r.next()
	r.instance.routine = nil

	switch {
	case blocked:
		return r.result, vm.ErrBlocked
	case isDiagnostic(r.err):
		return value.Value{}, source.Place(r.err, r.at)
	}
	return r.result, r.err
}

// Stop makes whatever the code still tries fail.
func (r *routine) Stop() {
	running := r.instance.routine
	r.instance.routine = nil
	r.stop()
	r.instance.routine = running
}

// pause leaves the Go code until the process has its next turn, and returns the result of its verb.
func (r *routine) pause(timedOut value.Value) (value.Value, error) {
	r.result = timedOut
	alive := true
	leave := func() { alive = r.yield(struct{}{}) }
	if r.snippets != nil {
		r.snippets.Aside(leave)
	} else {
		leave()
	}
	if !alive {
		return r.result, errProcessEnded
	}
	return r.result, nil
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
