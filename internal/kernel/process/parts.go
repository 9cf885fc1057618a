package process

import (
	"iter"

	"github.com/gsl-sim/gsl/internal/pool"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
)

// A Part is what a feature keeps for one process, such as its mailbox.
type Part interface {
	// Release is called when the process ends. The part then serves the next process that has its place.
	Release(p *Process)
}

// A Holder is a part that has units for which other processes may queue.
type Holder interface {
	Part
	Queues() iter.Seq[*pool.Pool]
}

// A resumer is the part that has something to tell a process once it is no longer suspended.
type resumer interface {
	Part
	Resumed()
}

// A labeller is the part that knows what a process has said that it is.
type labeller interface {
	Part
	Label() string
}

// Label returns what it has last named with the verb state, or "".
func (p *Process) Label() string {
	own := Find[labeller](p)
	if own == nil {
		return ""
	}
	return own.Label()
}

// Find returns a process's part of some type, or nil.
func Find[P Part](p *Process) (none P) {
	if p.more == nil {
		return none
	}
	for _, part := range p.more.parts {
		own, found := part.(P)
		if found {
			return own
		}
	}
	return none
}

// Attach gives a process a part of a type that it lacks.
func (p *Process) Attach(part Part) {
	more := p.extras()
	if more.parts == nil {
		more.parts = more.onePart[:0]
	}
	more.parts = append(more.parts, part)
}

// Holdings gives the queues of all that it holds.
func (p *Process) Holdings() iter.Seq[*pool.Pool] {
	return func(yield func(*pool.Pool) bool) {
		for i := 0; p.more != nil && i < len(p.more.parts); i++ {
			holder, holds := p.more.parts[i].(Holder)
			if !holds {
				continue
			}
			for queue := range holder.Queues() {
				if !yield(queue) {
					return
				}
			}
		}
	}
}

// A Routine is Go code that a process is in. To the script it is one verb, which wakes many times before it ends.
type Routine interface {
	// Resume goes on with the result of the verb that blocked it. It returns vm.ErrBlocked until it has ended.
	Resume(result value.Value) (value.Value, error)
	// Stop unwinds it.
	Stop()
}

// Enter runs a routine for the running process, until that blocks or ends.
func (p *Process) Enter(r Routine) (value.Value, error) {
	p.extras().routine = r
	return p.resumeRoutine(value.Value{})
}

// SpawnRoutine starts a child of the running process that runs a routine and no more. Its place in the script is that of its parent.
func (t *Table) SpawnRoutine(host Host, r Routine) (*Process, error) {
	parent := t.Current
	child, err := t.Spawn(parent.origin.Code, host, nil)
	if err != nil {
		return nil, err
	}
	t.Machine.StandAt(&child.thread, &parent.thread)
	child.effects = parent.effects
	child.extras().routine = r
	child.more.allRoutine = true
	return child, nil
}

// InRoutine reports whether it is in Go code.
func (p *Process) InRoutine() bool { return p.more != nil && p.more.routine != nil }

func (p *Process) resumeRoutine(result value.Value) (value.Value, error) {
	result, err := p.more.routine.Resume(result)
	if !vm.Blocked(err) {
		p.more.routine = nil
	}
	return result, err
}

// StopRoutine unwinds its Go code, if it is in any.
func (p *Process) StopRoutine() {
	if p.InRoutine() {
		routine := p.more.routine
		p.more.routine = nil
		routine.Stop()
	}
}
