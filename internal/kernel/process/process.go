// Package process holds the processes of a run, and how they block, wake and end.
// A process is no goroutine, but a few registers and a timer: a verb blocks it by returning.
package process

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Host is the number of the machine that a process runs on. The kernel knows no more of it.
type Host int32

// NoHost is that of a process which is placed nowhere.
const NoHost Host = -1

// A Status says whether a process is alive, or how it has ended.
type Status uint8

// The statuses. A process has failed if its host did.
const (
	Running Status = iota
	Suspended
	Done
	Killed
	Failed
	Statuses // their number
)

func (s Status) String() string {
	return [...]string{"running", "suspended", "done", "killed", "failed"}[s]
}

// A Process has what each of its turns needs first.
type Process struct {
	timer  engine.Timer // for its next turn, or its time-out
	thread vm.Thread
	origin *Origin
	task   Task // what it is blocked in, if that is more than a timer
	more   *extras
	since  float64 // when it blocked

	status       Status
	asleep       bool
	spawned      bool
	started      bool
	interrupted  bool
	effects      vocab.Effects // of its code
	id           int32
	host         Host
	older, newer int32 // on its host
	stream       engine.Stream
	index        value.Value
}

// extras holds what most processes never need.
type extras struct {
	parts       []Part
	onePart     [1]Part // what parts starts out as
	routine     Routine
	allRoutine  bool // it ends with that
	spawns      uint64
	joiners     []*Process    // nil where one has left
	left        int32         // how many have
	slot        int32         // its own place among the joiners of another
	finish      Finish        // of the races that it is in
	ticket      *value.Object // tells a spawned process's handles from those of its slot's next user
	captured    []value.Value // to restart a service with
	rest        float64       // of its timer while it is suspended; negative if there is none
	suspendedAt float64
}

func (p *Process) extras() *extras {
	if p.more == nil {
		p.more = new(extras)
	}
	return p.more
}

// ID returns its index in the table, which a spawned process passes on when it ends.
func (p *Process) ID() int { return int(p.id) }

// Origin returns the activity or the service that it comes from.
func (p *Process) Origin() *Origin { return p.origin }

// Host returns where it runs.
func (p *Process) Host() Host { return p.host }

// Status returns its present one.
func (p *Process) Status() Status { return p.status }

// Alive reports whether it has yet to end.
func (p *Process) Alive() bool { return p.status <= Suspended }

// IsService reports whether the run ends without waiting for it.
func (p *Process) IsService() bool { return p.origin.Node.Op == ir.Service }

// Spawned reports whether another process has started it.
func (p *Process) Spawned() bool { return p.spawned }

// Effects returns those of all the code that it can reach.
func (p *Process) Effects() vocab.Effects { return p.effects | p.origin.table.Gained }

// Name returns one such as "worker[3]".
func (p *Process) Name() string {
	name := p.origin.Prefix + p.origin.table.IndexedName(p.origin.Node, p.index)
	if p.spawned {
		return "spawned by " + name
	}
	return name
}

// Where returns the verb that it is blocked in, or its declaration if it has yet to start.
func (p *Process) Where() source.Span {
	if p.started {
		return p.origin.table.Machine.BlockedAt(&p.thread).Span
	}
	return p.origin.Node.Span
}

// Registers returns all the values that its code holds on to.
func (p *Process) Registers() []value.Value { return p.thread.Registers() }

// Warm reads its memory shortly before its turn. It keeps something of that, or the compiler would not read it.
func (p *Process) Warm() { p.origin.table.warmth = p.thread.Touch() + p.since + p.index.Num }
