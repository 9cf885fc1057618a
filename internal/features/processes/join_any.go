package processes

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
)

func joinAnyVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{
		Name: "join_any", Result: "process of T or nil", Effects: vocab.NeedsProcess,
		Help: "Waits for the first of some processes to end, and returns it. Returns nil after a time-out or an interrupt, and for an empty list.",
	})
	others := verb.Takes("processes", "sequence of process of T")
	timeout := verb.Timeout()

	verb.Does(func(p *Processes, call entry.Call) (value.Value, error) {
		handles, err := call.Arg(others).Items()
		if err != nil {
			return value.Value{}, err
		}
		return p.JoinAny(handles, call.Value(timeout))
	})
}

// JoinAny is that verb. Its time-out may be absent.
func (p *Processes) JoinAny(handles []value.Value, timeout value.Value) (value.Value, error) {
	joiner := p.table.Current
	if slices.Contains(handles, joiner.Handle()) {
		return value.Value{}, say.Errorf("a process cannot join itself").Mendf("leave it out of the list")
	}
	return joiner.Race(handles, timeout, p.finishOf, func(r *process.Race) process.Task { return race{r, p.table} })
}

func (p *Processes) finishOf(handle value.Value) *process.Finish {
	target := p.table.Of(handle)
	if !target.Alive() {
		return nil
	}
	return target.Finish()
}

// A race is the task of a process in join_any.
type race struct {
	*process.Race
	table *process.Table
}

func (r race) Plight(*process.Process) (what, mend string) {
	first, others := r.First()
	what = "the end of " + r.table.Of(first).Name()
	if others > 0 {
		what += " or " + say.Count(others, "other process", "other processes")
	}
	return what, "let one of them end, or give join_any a timeout"
}

func (r race) Prospect(*process.Process) process.Prospect {
	return process.Prospect{Passive: true, Targets: r.targets}
}

func (r race) targets(yield func(*process.Process) bool) {
	for handle := range r.Handles() {
		if !yield(r.table.Of(handle)) {
			return
		}
	}
}
