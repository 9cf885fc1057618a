package kernel

import (
	"cmp"
	"context"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

// Evaluate calls a closure, with its draws taken from a stream.
func (r *Run) Evaluate(closure value.Value, stream *engine.Stream, args ...value.Value) (value.Value, error) {
	outer := r.Draws.Current
	r.Draws.Current = stream
	result, err := r.Machine.Call(closure, args...)
	r.Draws.Current = outer
	return result, err
}

// Afresh evaluates a key that is drawn each time that it is needed. After an error, the run has failed.
func (r *Run) Afresh(key entry.Arg, stream *engine.Stream) float64 {
	v, err := r.Evaluate(key.Value, stream)
	expression, bound := key.Node.Func.Body.Args[0], key.Param.Bound
	switch {
	case err != nil:
		r.Fail(err)
	case v.Missing():
		r.Fail(vm.Missing(v, expression))
	case !bound.Holds(v.Num):
		r.Fail(source.Place(bound.Explain(key.Param.Name, v.Num, expression.Type.Dim), key.Node.Span))
	default:
		return v.Num
	}
	return 0
}

// Aside does something for a person who looks into the run, also after that has failed. It returns the error that it has failed the run with, if any.
func (r *Run) Aside(ctx context.Context, do func()) error {
	earlier := r.failure
	r.failure = nil
	r.Context = ctx
	r.NewInstant()
	do()

	fresh := r.failure
	r.failure = cmp.Or(earlier, fresh)
	return fresh
}

const promptName = "the prompt"

// AtPrompt reports whether the code that is running is an input of Prompt.
func (r *Run) AtPrompt() bool {
	p := r.Processes.Current
	return p != nil && p.Alive() && !p.Blocked() && p.Name() == promptName
}

// Prompt runs an input at once, as an activity with no host. If it blocks, it stays in the run.
func (r *Run) Prompt(ctx context.Context, input *ir.Func) (result value.Value, err error) {
	code := r.Compile(input)
	failure := r.Aside(ctx, func() { result, err = r.Processes.RunAtOnce(promptName, code) })
	return result, cmp.Or(failure, err)
}

// Reading compiles an input that only reads the run, to be evaluated outside any process.
func (r *Run) Reading(ctx context.Context, input *ir.Func) func() (value.Value, error) {
	code, stream := r.Compile(input), r.Draws.For("conditions", 0)
	var thread vm.Thread
	return func() (value.Value, error) {
		r.Context = ctx
		r.Draws.Current = stream
		r.NewInstant()
		thread.Start(code, nil)
		return r.Machine.Run(&thread)
	}
}

// ResultOf returns the expression that an input ends with, or nil. If statements come before that, it has only its type.
func ResultOf(input *ir.Func) *ir.Node {
	statements := input.Body.Args
	if len(statements) == 0 {
		return nil
	}
	last := statements[len(statements)-1]
	switch {
	case last.Op != ir.Return:
		return nil
	case len(statements) > 1:
		return &ir.Node{Op: ir.Call, Type: last.Args[0].Type}
	}
	return last.Args[0]
}
