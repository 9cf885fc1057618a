package process

import (
	"iter"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/pool"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Task is what a process is blocked in, if that is more than a wait for time.
type Task interface {
	// Abandon ends it early, without waking the process: at a time-out, an interrupt or the end of the process.
	Abandon(p *Process)
	// Interrupted returns what the verb gives after an interrupt. It comes before Abandon.
	Interrupted(p *Process) value.Value
	// State names it in the REPL, and when such tasks have filled the memory. It must not allocate.
	State(p *Process) State
	// Plight says, for a deadlock, what the process "waits for", and how to mend that.
	Plight(p *Process) (what, mend string)
	// Prospect says what could end it.
	Prospect(p *Process) Prospect
}

// A Pauser is a task that stands still while its process is suspended. Others go on.
type Pauser interface{ SetPaused(paused bool) }

// A Timekeeper is a task with a timer of its own.
type Timekeeper interface {
	// Timer returns that, and whether it is for a time-out.
	Timer() (timer *engine.Timer, isTimeout bool)
}

// A State names a task.
type State struct {
	Doing string // as in "computing"
	Crowd string // what many processes "wait for", as in "their computations"
	// Shared says that the processes of all activities form one crowd.
	Shared bool
}

// A Prospect is what the search for deadlocks knows of a task.
type Prospect struct {
	// Work ends in time if it Advances. If it does not, a change that is scheduled may set it going, or it StandsStill for good.
	Advances, MayChange, StandsStill bool

	// Passive marks a task that is no work: only another process or a time-out ends it.
	Passive bool
	// Queue is where it has units or, if it is Queued, waits for some. Moving says that others have been served since it came.
	Queue          *pool.Pool
	Queued, Moving bool
	// Target is the process whose end it waits for. Of Targets, any one will do.
	Target  *Process
	Targets iter.Seq[*Process]
	// Line is where it waits for any other process to put or to take.
	Line Line
	// Signal is what another process must do to it.
	Signal *Signal
}

// A Line is a queue that moves when a process which holds nothing of it uses some verb.
type Line interface {
	// ServedBy reports whether some code, with all that it calls and spawns, may use that verb for this line, and whether it plainly does.
	ServedBy(code *ir.Func) (maybe, plainly bool)
	// AwaitsWork reports whether to wait here is what a service is for.
	AwaitsWork() bool
}

// A Signal is a verb that ends the wait of the process which it names.
type Signal struct {
	Verb, Param string
	OtherVerb   string        // if another does the same
	Effects     vocab.Effects // that code has if it can reach the verb
}

// Task returns what it is blocked in, or nil.
func (p *Process) Task() Task { return p.task }

// Prospect returns that of its task, if it has one.
func (p *Process) Prospect() Prospect {
	if p.task == nil {
		return Prospect{}
	}
	return p.task.Prospect(p)
}

// State returns that of its task, or says that it has none.
func (p *Process) State() State {
	switch {
	case p.task != nil:
		return p.task.State(p)
	case p.asleep:
		return State{Doing: "waiting", Crowd: "time to pass"}
	}
	return State{Doing: "ready"}
}

// Plight says what it waits for in vain, and how to mend that.
func (p *Process) Plight() (what, mend string) {
	switch {
	case p.status == Suspended:
		return "is suspended, and has been blocked", "let another process resume it"
	case p.task == nil:
		return "waits for longer than the clock can count", "wait for less"
	}
	what, mend = p.task.Plight(p)
	return "waits for " + what, mend
}
