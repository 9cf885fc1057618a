package process

import (
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
)

// A Watcher follows all the processes of a run, and changes nothing.
type Watcher interface {
	// TurnBegins comes while a process whose time is up still has its task.
	TurnBegins(*Process)
	// TurnEnded comes when it has blocked, met an error or come to the end of its code.
	TurnEnded(*Process)
	// Switched comes when it has been suspended or resumed.
	Switched(*Process)
	// Staged comes when its task goes from one stage to another, with no turn of its own.
	Staged(*Process)
	// TimedOut comes when a task that keeps its own time gives up, before that wakes it.
	TimedOut(*Process)
	// Ends comes while it still has its task.
	Ends(p *Process, how Status)
}

// NoteStage is for a task whose State changes.
func (p *Process) NoteStage() {
	watcher := p.origin.table.Watcher
	if watcher != nil {
		watcher.Staged(p)
	}
}

// NoteTimeout is for a task that has a time-out of its own.
func (p *Process) NoteTimeout() {
	watcher := p.origin.table.Watcher
	if watcher != nil {
		watcher.TimedOut(p)
	}
}

// Call returns the call in the script that a process is making or is blocked in. It must have started.
func (p *Process) Call() *ir.Node { return p.origin.table.Machine.BlockedAt(&p.thread) }

// Result returns what a process that has been woken will get from its verb.
func (p *Process) Result() value.Value { return p.origin.table.Machine.Delivered(&p.thread) }
