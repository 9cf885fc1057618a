package jobs

import (
	"fmt"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// A held job is one that a script has submitted, and refers to by a handle. It is the task of the processes that wait for it.
type held struct {
	*grid.Job
	all       *Jobs
	handle    value.Value
	submitter *process.Process // blocked in submit
	joiners   []*process.Process
	finish    process.Finish
}

func heldAt(_ *Jobs, v value.Value) *held { return value.Owner[held](v) }

// Of returns the job that a value stands for.
func Of(v value.Value) *grid.Job { return value.Owner[held](v).Job }

// launch submits a job for the running process.
func (j *Jobs) launch(spec grid.JobSpec, at source.Span) (value.Value, error) {
	if spec.InputSize+spec.OutputSize > 0 {
		_, err := j.transfers.OwnHost()
		if err != nil {
			return value.Value{}, err
		}
	}
	err := vm.TooMany(float64(len(j.grid.LiveJobs()) + 1))
	if err != nil {
		return value.Value{}, err
	}

	spec.ID = j.NextID()
	spec.Cause = j.world.Cause(at)
	spec.From = topology.HostOf(j.run.Processes.Current)

	job := &held{all: j}
	job.handle = value.Handle(job)
	job.Job = j.Enter(spec, job)
	return job.handle, nil
}

// Submit is that verb.
func (j *Jobs) Submit(spec grid.JobSpec, at source.Span) (value.Value, error) {
	p := j.run.Processes.Current
	p.Begin()
	handle, err := j.launch(spec, at)
	if err != nil || Of(handle).Phase() == grid.Ended {
		return handle, err
	}
	job := heldAt(j, handle)
	job.submitter = p
	return p.Await(job)
}

func (h *held) join(timeout value.Value) (value.Value, error) {
	p := h.all.run.Processes.Current
	if h.Phase() == grid.Ended {
		p.Begin()
		return value.Bool(true), nil
	}
	h.joiners = append(h.joiners, p)
	return p.Block(h, timeout, value.Bool(false))
}

func (h *held) duration() float64 {
	if h.Phase() == grid.Ended {
		return h.Finished - h.Submitted
	}
	return h.all.run.Clock.Now() - h.Submitted
}

func (h *held) JobEnded(*grid.Job) {
	if h.submitter != nil {
		h.submitter.Wake(h.handle)
	}
	for _, p := range h.joiners {
		p.Wake(value.Bool(true))
	}
	h.finish.Cross()
	h.submitter = nil
	h.joiners = nil
}

func (h *held) Abandon(p *process.Process) {
	if p != h.submitter {
		h.joiners = slices.DeleteFunc(h.joiners, func(joiner *process.Process) bool { return joiner == p })
		return
	}
	h.submitter = nil
	h.Kill("its submitter was interrupted, or has ended")
}

func (h *held) Interrupted(p *process.Process) value.Value {
	if p == h.submitter {
		return h.handle
	}
	return value.Bool(false)
}

func (h *held) State(p *process.Process) process.State {
	if p == h.submitter {
		return process.State{Doing: "submitting", Crowd: "their jobs"}
	}
	return process.State{Doing: "joining", Crowd: "others to end"}
}

func (h *held) Plight(*process.Process) (what, mend string) {
	return fmt.Sprint("job ", h.ID), h.all.stuckMend(h.Job)
}

func (h *held) Prospect(*process.Process) process.Prospect {
	prospect := h.all.world.Prospect()
	isEndless := math.IsInf(float64(h.Public().Limit()), 1)
	prospect.StandsStill = h.Phase() == grid.Running && !h.Suspended() && isEndless && h.all.compute.StandsStill(h.Host)
	return prospect
}
