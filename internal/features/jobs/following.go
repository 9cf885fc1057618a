package jobs

import (
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

func followVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{
		Name: "next_ended", Result: "job or nil", Effects: vocab.NeedsProcess,
		Help: "Waits for any job to end, a replayed one too, and returns it. From its first call on, a process misses none. Returns nil after a time-out or an interrupt.",
	})
	timeout := verb.Timeout()

	verb.Does(func(j *Jobs, call entry.Call) (value.Value, error) { return j.follower().next(call.Value(timeout)) })
}

// A follower is a process that has asked for the jobs that end. It is that process's task while it waits for one.
type follower struct {
	all     *Jobs
	process *process.Process // nil once that has ended
	unseen  []value.Value
}

func (j *Jobs) follower() *follower {
	p := j.run.Processes.Current
	own := process.Find[*follower](p)
	if own == nil {
		own = &follower{all: j}
		p.Attach(own)
	}
	if own.process == nil {
		own.process = p
		j.followers = append(j.followers, own)
	}
	return own
}

func (f *follower) next(timeout value.Value) (value.Value, error) {
	if len(f.unseen) == 0 {
		return f.process.Block(f, timeout, value.Nil())
	}
	f.process.Begin()
	job := f.unseen[0]
	f.unseen[0] = value.Value{}
	f.unseen = f.unseen[1:]
	return job, nil
}

func (j *Jobs) tellFollowers(job *grid.Job) {
	if len(j.followers) == 0 {
		return
	}

	own, isHeld := job.Owner.(*held)
	if !isHeld {
		own = &held{Job: job, all: j}
		own.handle = value.Handle(own)
	}
	own.Job = job // it may have been rejected before its submission returned
	for _, f := range j.followers {
		f.tell(own.handle)
	}
	j.lingerForFollowers()
}

func (f *follower) tell(job value.Value) {
	if f.process.Task() == process.Task(f) {
		f.process.Wake(job)
	} else if f.all.run.Memory.MayTake(value.Growth(f.unseen)) {
		f.unseen = append(f.unseen, job)
	}
}

// lingerForFollowers keeps the run going to the end of the instant, so that a service sees the last job too.
func (j *Jobs) lingerForFollowers() {
	if j.linger.Pending() {
		return
	}
	run := j.run
	run.Processes.Foreground++
	run.Clock.Set(&j.linger, run.Clock.Now(), engine.Timeout, kernel.Action(func() { run.Processes.Foreground-- }))
}

func (f *follower) Release(*process.Process) {
	if f.process != nil {
		f.all.followers = slices.DeleteFunc(f.all.followers, func(other *follower) bool { return other == f })
	}
	f.process = nil
	f.unseen = nil
}

func (*follower) Abandon(*process.Process) {}

func (*follower) Interrupted(*process.Process) value.Value { return value.Nil() }

func (*follower) State(*process.Process) process.State {
	return process.State{Doing: "following", Crowd: "a job to end"}
}

func (*follower) Plight(*process.Process) (what, mend string) {
	return "a job to end", "give next_ended a timeout; if it should follow all jobs, declare a service in place of an activity"
}

// Prospect errs towards hope, since any process or log may yet submit a job.
func (f *follower) Prospect(*process.Process) process.Prospect {
	prospect := f.all.world.Prospect()
	prospect.MayChange = prospect.MayChange || len(f.all.grid.LiveJobs()) == 0
	return prospect
}
