package recording

import (
	"strconv"

	"github.com/gsl-sim/gsl/internal/features/outcomes"
	"github.com/gsl-sim/gsl/internal/features/states"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/lang/source"
)

// awaitingData is the kind of an operation on a store or a file, whose transfers have rows of their own.
const awaitingData = "waiting for data"

// A detailed task has more to say than its state.
type detailed interface{ Detail() string }

func (r *recorder) followProcesses() {
	r.run.Processes.Watcher = r
	kernel.State[states.States](r.run).Changed.Add(r.stateChanged)
}

// actorOf returns nil for a spawned process that has ended. Any other keeps its actor, and so its row when it restarts.
func (r *recorder) actorOf(p *process.Process) *actor {
	if p.Spawned() && !p.Alive() {
		return nil
	}
	missing := p.ID() + 1 - len(r.processes)
	if missing > 0 {
		r.processes = append(r.processes, make([]*actor, missing)...)
	}
	a := r.processes[p.ID()]
	if a != nil {
		return a
	}

	a = r.newActor(familyName{Processes, p.Name(), topology.HostOf(p)})
	a.process = p
	if p.Spawned() {
		a.who = "process " + strconv.Itoa(a.members)
	}
	r.processes[p.ID()] = a
	return a
}

// TurnBegins ends the span in which the process was blocked.
func (r *recorder) TurnBegins(p *process.Process) {
	if !r.following() {
		return
	}
	a := r.actorOf(p)
	outcome := a.outcomeIfCut(timedOut)
	if p.Blocked() && p.Task() == nil {
		outcome = "" // it has waited for just this
	}
	r.endSpan(a, r.now(), outcome)
}

// TurnEnded begins the next.
func (r *recorder) TurnEnded(p *process.Process) {
	if r.following() && p.Blocked() {
		r.beginDoing(r.actorOf(p), r.now())
	}
}

// Switched ends one span and begins another.
func (r *recorder) Switched(p *process.Process) {
	if !r.following() {
		return
	}
	a := r.actorOf(p)
	if p.Status() == process.Suspended {
		r.endSpan(a, r.now(), a.outcomeIfCut(suspended))
		a.at = source.Span{}
		r.beginSpan(a, r.now(), suspended, "")
		return
	}

	r.endSpan(a, r.now(), "")
	if p.Blocked() {
		r.beginDoing(a, r.now())
	}
}

// Staged leaves the change to the end of the instant, by which it may have been undone.
func (r *recorder) Staged(p *process.Process) {
	if r.following() {
		r.staged = append(r.staged, r.actorOf(p))
	}
}

// lookAtStaged begins a new span for each process that has gone over to something else.
func (r *recorder) lookAtStaged() {
	for _, a := range r.staged {
		p := a.process
		waits := !a.gone && p.Status() == process.Running && p.Blocked()
		if waits && doingOf(p) != a.span.Kind {
			r.endSpan(a, r.now(), "")
			r.beginDoing(a, r.now())
		}
	}
	r.staged = r.staged[:0]
}

// TimedOut ends its span.
func (r *recorder) TimedOut(p *process.Process) {
	if r.following() {
		r.endSpan(r.actorOf(p), r.now(), timedOut)
	}
}

// Ends ends its span and its state.
func (r *recorder) Ends(p *process.Process, how process.Status) {
	if !r.following() {
		return
	}
	a := r.actorOf(p)
	r.endSpan(a, r.now(), a.outcomeIfCut(how.String()))
	r.endState(a, r.now())
	if p.Spawned() {
		r.leave(a)
		r.processes[p.ID()] = nil
	}
}

func (r *recorder) stateChanged(p *process.Process) {
	if !r.following() {
		return
	}
	a := r.actorOf(p)
	r.endState(a, r.now())
	a.state = State{Start: r.now(), Name: shorten(p.Label(), longestText)}
	if r.inWindow() {
		r.rowOf(a)
	}
}

// beginDoing is for a process that is blocked.
func (r *recorder) beginDoing(a *actor, at float64) {
	if !a.chosen {
		return
	}
	p := a.process
	a.at = p.Where()
	r.beginSpan(a, at, doingOf(p), detailOf(p))
}

func doingOf(p *process.Process) string {
	doing := p.State().Doing
	_, isDetailed := p.Task().(detailed)
	if doing == transferring && !isDetailed {
		return awaitingData
	}
	return doing
}

func detailOf(p *process.Process) string {
	task, isDetailed := p.Task().(detailed)
	state := p.State()
	switch {
	case isDetailed:
		return task.Detail()
	case state.Shared:
		return state.Crowd
	}
	return ""
}

// outcomeIfCut returns how the open span ends if something cuts it now. A process that has been woken is beyond that, and has its own outcome.
func (a *actor) outcomeIfCut(cause string) string {
	p, kind := a.process, a.span.Kind
	switch {
	case p == nil || kind == suspended || p.Blocked():
		return cause
	case p.Interrupted():
		return "interrupted"
	case IsWork(kind) || kind == awaitingData:
		return outcomes.Status(p.Result())
	}
	return ""
}
