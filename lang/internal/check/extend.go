package check

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

// An extender keeps the checker of an open program, so that it need check only the next input.
// It gives up, for good, wherever a check of the whole could answer differently: at any
// error, when an input decides an earlier type or name, and when a last pass has had to guess.
type extender struct {
	*checker
	frozen  infer.Watch
	written []*ir.Node    // the declarations, before they are put in order
	heads   []*ir.Program // those that the checker's state is true of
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
	hidden.Of(program).Extend = func(input *source.File, late bool) *ir.Program {
		current := slices.Contains(e.heads, program)
		e.heads = nil
		if !current {
			return nil
		}

		for _, typed := range e.typed {
			e.frozen.Add(typed.t)
		}
		e.funcs, e.typed, e.notes, e.confined, e.unordered = nil, nil, nil, nil, nil
		e.late = slices.Clip(program.Late)
		if late {
			return e.addLate(program, input)
		}
		return e.addEarly(program, input)
	}
}

func (e *extender) addLate(program *ir.Program, input *source.File) *ir.Program {
	block, _, errors := e.Parser.Input(input)
	if block == nil || len(errors) > 0 {
		return nil
	}
	before := e.tally()
	e.late = append(e.late, e.lateInput(block))
	extended := e.conclude(program)
	if extended != nil && e.tally() == before { // so the input may be dropped, as one that only reads is
		e.heads = append(e.heads, program)
	}
	return extended
}

func (e *extender) addEarly(program *ir.Program, input *source.File) *ir.Program {
	tree, errors := e.Parser.File(input)
	if tree == nil || len(errors) > 0 || len(e.late) > 0 || tree.Has(syntax.Import) || tree.Has(syntax.Go) {
		return nil
	}
	e.collect(tree, false)
	for name := range e.missed {
		if e.globals[name] != nil {
			return nil
		}
	}

	before := e.tally()
	e.setup = &ir.Func{Name: e.setup.Name, Span: e.setup.Span}
	e.place = e.enter(e.setup, e.fn.mailbox)
	e.written = append(e.written, lowerBlock(tree, e.declaration).Args...)
	e.resolve()
	if e.tally().recorders != before.recorders { // their order is that of one pass
		return nil
	}
	e.setup.Body = statement(ir.Block, program.Setup.Body.Span, slices.Clone(e.written)...)
	e.unordered = append(e.unordered, e.setup.Body)
	e.confineSetup()
	return e.conclude(program)
}

// conclude makes the last passes over what has been added to a program.
func (e *extender) conclude(program *ir.Program) *ir.Program {
	if e.guesses() || e.frozen.Changed() {
		return nil
	}
	e.checkGoRecords()
	e.arrange()
	extended, _ := e.finish() // the check of the whole reports the errors
	if extended != nil {
		extended.Scripts = program.Scripts
		e.offer(extended)
	}
	return extended
}
