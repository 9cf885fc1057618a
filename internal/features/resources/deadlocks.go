package resources

import (
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel/deadlock"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/lang/vocab"
)

func (r *resource) Plight(p *process.Process) (what, mend string) {
	verb, first := "acquire", r.pool.First()
	if holderOf(p).using() {
		verb = "use"
	}
	orGiveUp := "; or give " + verb + " a timeout"

	switch {
	case r.capacity == 0:
		return r.name + " (whose capacity is 0)", "raise its capacity, in its profile or from a process" + orGiveUp
	case first.Units > r.capacity:
		return fmt.Sprintf("%s (whose capacity is %d, while the first in its queue asks for %d)", r.name, r.capacity, first.Units),
			"raise its capacity, or ask for fewer" + orGiveUp
	}
	return r.name, "see that its holder releases it, and that all acquire resources in one order" + orGiveUp
}

func (r *resource) Prospect(p *process.Process) process.Prospect {
	mayChange := r.profileWillServe()
	return process.Prospect{Passive: !mayChange, MayChange: mayChange, Queue: &r.pool, Queued: true, Moving: r.lastGrant > p.Since()}
}

// profileWillServe reports whether a capacity to come has room for the first in the queue, even if no holder releases.
func (r *resource) profileWillServe() bool {
	return r.course != nil && r.course.Peak() >= float64(r.capacity+r.shortfall(r.first()))
}

// powers goes by the text of a process's activity.
func (r *Resources) powers(p *process.Process) deadlock.Powers {
	origin := p.Origin()
	preempts, known := r.preemptors[origin]
	if !known {
		preempts = slices.ContainsFunc(usage.CallsWithin(origin.Code.Func, "acquire", "use"), mayPreempt)
		r.preemptors[origin] = preempts
	}
	effects := p.Effects()
	return deadlock.Powers{
		Preempts:  preempts || effects&deadlock.MayPreempt != 0,
		AddsUnits: effects&vocab.Controls != 0 && r.assignsCapacity() || effects&deadlock.MayAddUnits != 0,
	}
}

func mayPreempt(call usage.Use) bool { return call.Gives("preempt") }
