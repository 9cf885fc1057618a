package jobs

import (
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

func joinAnyVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{
		Name: "join_any", Result: "job or nil", Effects: vocab.NeedsProcess,
		Help: "Waits for the first of some jobs to end, and returns it. Returns nil after a time-out or an interrupt, and for an empty list.",
	})
	awaited := verb.Takes("jobs", "sequence of job")
	timeout := verb.Timeout()

	verb.Does(func(j *Jobs, call entry.Call) (value.Value, error) {
		handles, err := call.Arg(awaited).Items()
		if err != nil {
			return value.Value{}, err
		}
		return j.JoinAny(handles, call.Value(timeout))
	})
}

// JoinAny is that verb. Its time-out may be absent.
func (j *Jobs) JoinAny(handles []value.Value, timeout value.Value) (value.Value, error) {
	return j.run.Processes.Current.Race(handles, timeout, finishOf, func(r *process.Race) process.Task { return race{r} })
}

func finishOf(handle value.Value) *process.Finish {
	job := value.Owner[held](handle)
	if job.Phase() == grid.Ended {
		return nil
	}
	return &job.finish
}

// A race is the task of a process in join_any.
type race struct{ *process.Race }

func (r race) Plight(p *process.Process) (what, mend string) {
	first, others := r.First()
	what, mend = value.Owner[held](first).Plight(p)
	if others > 0 {
		what += " or " + say.Count(others, "other job", "other jobs")
	}
	return what, mend
}

// Prospect is that of all jobs, and stands still if each of its own does.
func (r race) Prospect(p *process.Process) (prospect process.Prospect) {
	for handle := range r.Handles() {
		prospect = value.Owner[held](handle).Prospect(p)
		if !prospect.StandsStill {
			break
		}
	}
	return prospect
}
