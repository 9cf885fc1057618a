package process

import (
	"iter"
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
)

// Join blocks the running process until another has ended. It gives false after a time-out.
func (p *Process) Join(target *Process, timeout value.Value) (value.Value, error) {
	if !target.Alive() {
		p.Begin()
		return value.Bool(true), nil
	}
	more := target.extras()
	p.extras().slot = int32(len(more.joiners))
	more.joiners = append(more.joiners, p)
	return p.Block((*ending)(target), timeout, value.Bool(false))
}

// Joiners gives the processes that wait for its end.
func (p *Process) Joiners() iter.Seq[*Process] {
	return func(yield func(*Process) bool) {
		for i := 0; p.more != nil && i < len(p.more.joiners); i++ {
			joiner := p.more.joiners[i]
			if joiner != nil && !yield(joiner) {
				return
			}
		}
		if p.more != nil {
			p.more.finish.joiners(yield)
		}
	}
}

func (p *Process) wakeJoiners() {
	for _, joiner := range p.more.joiners {
		if joiner != nil {
			joiner.Wake(value.Bool(true))
		}
	}
	p.more.finish.Cross()
	p.more.joiners = p.more.joiners[:0]
	p.more.left = 0
}

// ending is a process as the task of those who join it.
type ending Process

// Abandon leaves a gap, and closes the gaps once they are half of the list.
func (e *ending) Abandon(joiner *Process) {
	more := e.more
	more.joiners[joiner.more.slot] = nil
	more.left++
	if 2*int(more.left) < len(more.joiners) {
		return
	}

	more.joiners = slices.DeleteFunc(more.joiners, func(p *Process) bool { return p == nil })
	more.left = 0
	for slot, p := range more.joiners {
		p.more.slot = int32(slot)
	}
}

func (*ending) Interrupted(*Process) value.Value { return value.Bool(false) }

func (*ending) State(*Process) State { return State{Doing: "joining", Crowd: "others to end"} }

func (e *ending) Plight(*Process) (what, mend string) {
	return "the end of " + (*Process)(e).Name(), "let that process end, or give join a timeout"
}

func (e *ending) Prospect(*Process) Prospect { return Prospect{Passive: true, Target: (*Process)(e)} }

// IsAwaited reports whether it holds a unit or another process joins it.
func (p *Process) IsAwaited() bool { return p.more != nil && p.holdsOrIsJoined() }

func (p *Process) holdsOrIsJoined() bool {
	for range p.Holdings() {
		return true
	}
	for range p.Joiners() {
		return true
	}
	return false
}
