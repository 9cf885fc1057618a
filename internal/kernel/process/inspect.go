package process

import (
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
)

// Frames returns the body of a live process, and then the calls that it is in.
func (p *Process) Frames() []vm.Frame {
	frames := p.origin.table.Machine.Frames(&p.thread, p.started)
	if p.spawned || !p.index.Given() || p.origin.Node.Args[0].Op != ir.Load {
		return frames
	}

	// A body has no copy of an index that it does not use.
	index, body := p.origin.Node.Args[0].Var, &frames[0]
	if !slices.ContainsFunc(body.Locals, func(l vm.Local) bool { return l.Var.Name == index.Name }) {
		body.Locals = slices.Insert(body.Locals, 0, vm.Local{Var: index, Value: p.index})
	}
	return frames
}

// Timer returns the one that ends the wait of a blocked process if it is pending, and whether that is a time-out.
func (p *Process) Timer() (timer *engine.Timer, isTimeout bool) {
	task, keepsTime := p.task.(Timekeeper)
	if keepsTime {
		return task.Timer()
	}
	return &p.timer, p.task != nil
}

// TookTurn reports whether the last turn was that of a process, once for each turn. It is for use between events.
func (t *Table) TookTurn(p *Process) bool {
	if t.Current != p {
		return false
	}
	t.Current = nil
	return true
}
