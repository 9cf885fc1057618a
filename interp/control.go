package interp

import (
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// The verbs by which processes control each other.

func (r *Run) processNatives() natives {
	field := func(get func(*process) value.Value) vm.Native {
		return query(func(args []value.Value) value.Value { return get(r.process(args[0])) })
	}
	var statuses [failed + 1]value.Value
	for s := range statuses {
		statuses[s] = value.String(status(s).String())
	}
	return natives{
		"self":        query(func([]value.Value) value.Value { return r.current.handle() }),
		"interrupted": query(func([]value.Value) value.Value { return value.Bool(r.current.interrupted) }),
		"interrupt":   query(func(args []value.Value) value.Value { return value.Bool(r.interrupt(r.process(args[0]))) }),
		"join":        r.join,
		"suspend":     r.control(r.suspend),
		"resume":      r.control(r.resume),
		"kill":        r.kill,
		"stop": func(*vm.Site, []value.Value) (value.Value, error) {
			r.halted = true
			return nothing(vm.ErrBlocked)
		},
		"process.name":     field(func(p *process) value.Value { return value.String(p.name()) }),
		"process.status":   field(func(p *process) value.Value { return statuses[p.status] }),
		"process.host":     field(func(p *process) value.Value { return nodeValue(p.host) }),
		"process.messages": field(func(p *process) value.Value { return value.Number(p.messages()) }),
	}
}

// control makes a native of something that is done to a live process.
func (r *Run) control(do func(*process)) vm.Native {
	return func(_ *vm.Site, args []value.Value) (value.Value, error) {
		if p := r.process(args[0]); p.alive() {
			do(p)
		}
		return r.carryOn()
	}
}

func (r *Run) kill(_ *vm.Site, args []value.Value) (value.Value, error) {
	if p := r.process(args[0]); p.alive() {
		r.end(p, killed)
	} else if mayRestart(p) {
		p.status = killed // so that it does not come back with its host
	}
	return r.carryOn()
}

// carryOn ends a verb that may have ended or suspended the process that called it.
func (r *Run) carryOn() (value.Value, error) {
	if r.current.status != running {
		return nothing(vm.ErrBlocked)
	}
	return nothing(nil)
}

// wait serves Go routines. In a script it is an instruction, for which the machine calls sleep.
func (r *Run) wait(_ *vm.Site, args []value.Value) (value.Value, error) {
	r.sleep(args[0].Num)
	return value.Bool(true), vm.ErrBlocked
}

// sleep is block, spelt out for the commonest verb.
func (r *Run) sleep(delay float64) {
	p, now := r.current, r.clock.Now()
	p.blocked, p.since, p.interrupted = sleeping, now, false
	r.clock.Set(&p.timer, now+delay, engine.Act, p)
}

func (r *Run) join(_ *vm.Site, args []value.Value) (value.Value, error) {
	target := r.process(args[0])
	if target == r.current {
		return nothing(problem("a process cannot join itself").Mendf("join the process that spawn returned"))
	}
	if !target.alive() {
		r.current.interrupted = false
		return value.Bool(true), nil
	}
	r.current.extras().slot = len(target.extras().joiners)
	target.extras().joiners = append(target.extras().joiners, r.current)
	return r.block(joining, (*ending)(target), args[1], value.Bool(false))
}

// ending is a process as those who join it see it.
type ending process

func (e *ending) abandon(joiner *process) {
	more := e.more
	more.joiners[joiner.more.slot] = nil
	if more.left++; 2*more.left < len(more.joiners) {
		return
	}
	more.joiners, more.left = slices.DeleteFunc(more.joiners, func(p *process) bool { return p == nil }), 0
	for slot, p := range more.joiners {
		p.more.slot = slot
	}
}

func (*ending) setPaused(bool) {}

func (r *Run) interrupt(p *process) bool {
	result := value.Bool(false)
	switch p.blocked {
	case ready:
		return false
	case receiving:
		result = value.Nil()
	case submitting:
		held, _ := p.task.(*job)
		result = held.handle
	case computing, transferring:
		result = r.outcome(p, grid.Interrupted)
	}
	p.abandon()
	p.interrupted = true
	r.wake(p, result)
	return true
}

func (r *Run) suspend(p *process) {
	if p.status == suspended {
		return
	}
	switch more := p.extras(); {
	case p.blocked == ready:
		more.rest, p.since = 0, r.clock.Now()
	case p.timer.Pending():
		more.rest = p.timer.When() - r.clock.Now()
	default:
		more.rest = -1
	}
	p.more.suspendedAt = r.clock.Now()
	r.clock.Cancel(&p.timer)
	if p.status = suspended; p.task != nil {
		p.task.setPaused(true)
	}
}

func (r *Run) resume(p *process) {
	if p.status != suspended {
		return
	}
	if p.more.rest >= 0 {
		r.setTimer(p, p.more.rest)
	}
	if p.status = running; p.task != nil {
		p.task.setPaused(false)
	}
}
