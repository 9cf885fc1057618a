package process

import (
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
)

// Interrupt ends early what a process is blocked in, and reports whether it was blocked.
func (p *Process) Interrupt() bool {
	if !p.Blocked() {
		return false
	}
	result := value.Bool(false)
	if p.task != nil {
		result = p.task.Interrupted(p)
	}

	p.abandon()
	p.interrupted = true
	p.Wake(result)
	return true
}

// Interrupted reports whether an interrupt ended its last verb that could block.
func (p *Process) Interrupted() bool { return p.interrupted }

// Suspend freezes a running process, with its timer and its work.
func (p *Process) Suspend() {
	if p.status != Running {
		return
	}
	clock, more := p.origin.table.Clock, p.extras()
	switch {
	case !p.Blocked():
		more.rest = 0
		p.since = clock.Now()
	case p.timer.Pending():
		more.rest = p.timer.When() - clock.Now()
	default:
		more.rest = -1
	}
	more.suspendedAt = clock.Now()

	clock.Cancel(&p.timer)
	p.status = Suspended
	p.setPaused(true)
}

// SuspendedAt is for a process that is suspended.
func (p *Process) SuspendedAt() float64 { return p.more.suspendedAt }

// Resume lets a suspended process go on from where it was.
func (p *Process) Resume() {
	if p.status != Suspended {
		return
	}
	if p.more.rest >= 0 {
		p.setTimer(p.more.rest)
	}
	p.status = Running
	p.setPaused(false)

	waiting := Find[resumer](p)
	if waiting != nil {
		waiting.Resumed()
	}
}

func (p *Process) setPaused(paused bool) {
	work, pauses := p.task.(Pauser)
	if pauses {
		work.SetPaused(paused)
	}
	watcher := p.origin.table.Watcher
	if watcher != nil {
		watcher.Switched(p)
	}
}

// Kill ends a process for good.
func (p *Process) Kill() {
	switch {
	case p.Alive():
		p.End(Killed)
	case p.MayRestart():
		p.status = Killed
	}
}

// End ends a live process, with what it is blocked in.
func (p *Process) End(how Status) {
	t := p.origin.table
	if t.Watcher != nil {
		t.Watcher.Ends(p, how)
	}
	p.abandon()
	t.Clock.Cancel(&p.timer)
	p.status = how
	t.leaveHost(p)
	t.Endings[how]++
	if !p.IsService() {
		t.Foreground--
	}

	if p.more != nil {
		p.releaseExtras()
	}
	if p.spawned {
		t.spare = append(t.spare, p)
	} else {
		p.thread = vm.Thread{}
	}
}

func (p *Process) releaseExtras() {
	p.StopRoutine()
	p.wakeJoiners()
	for _, part := range p.more.parts {
		part.Release(p)
	}
	p.leaveRemains()
	if p.spawned {
		p.more.spawns = 0
		p.more.allRoutine = false
	}
}
