package check

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

// An extender keeps the checker of an open program, so that one more late input costs only its own check.
// It gives up, for good, wherever a check of the whole could answer differently: at any
// error, when an input decides an earlier type, and when a last pass has had to guess.
type extender struct {
	*checker
	frozen infer.Watch
	heads  []*ir.Program // those that the checker's state is true of
}

// tally counts what an input can leave behind for those after it.
type tally struct{ names, instances, recorders int }

func (c *checker) tally() tally {
	return tally{c.names, c.instances, len(c.metrics.recorders) + len(c.metrics.computedRecorded)}
}

// guesses reports whether the last passes will make assumptions that a later input could overturn.
func (c *checker) guesses() bool {
	for _, s := range c.globals {
		if s.isUnusedFunc() {
			return true
		}
	}
	for _, m := range c.metrics.named {
		if m.recorder == nil {
			return true
		}
	}
	return len(c.metrics.computedRead) > 0
}

func (e *extender) offer(program *ir.Program) {
	e.heads = append(e.heads, program)
	hidden.Of(program).Extend = func(input *source.File) *ir.Program { return e.extend(program, input) }
}

func (e *extender) extend(program *ir.Program, input *source.File) *ir.Program {
	current := slices.Contains(e.heads, program)
	e.heads = nil
	if !current {
		return nil
	}
	block, _, errors := e.Parser.Input(input)
	if block == nil || len(errors) > 0 {
		return nil
	}

	for _, typed := range e.typed {
		e.frozen.Add(typed.t)
	}
	e.funcs, e.typed, e.notes, e.confined, e.unordered = nil, nil, nil, nil, nil
	before := e.tally()
	e.late = append(slices.Clip(program.Late), e.lateInput(block))
	if e.guesses() || e.frozen.Changed() {
		return nil
	}
	e.checkGoRecords()
	e.arrange()
	extended, _ := e.finish() // the check of the whole reports the errors
	if extended == nil {
		return nil
	}

	extended.Scripts = program.Scripts
	if e.tally() == before { // so the input may be dropped, as one that only reads is
		e.heads = append(e.heads, program)
	}
	e.offer(extended)
	return extended
}
