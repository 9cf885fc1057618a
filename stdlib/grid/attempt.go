package grid

import (
	"cmp"
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/netmodels"
)

// An attempt is what a job does while it has cores: it stages in, runs and stages out.

func (j *Job) begin() {
	j.grid.active++
	j.Attempts++
	j.Host = j.Farm.hosts[j.shares()[0].Host].node
	j.enter(StagingIn)
	j.tell(batch.TookCores)
	j.startLimit()
	j.startStretch()
	j.stage(NoFailure)
}

// stage takes the next step of staging, once the last has ended: first the plain bytes, then each file.
func (j *Job) stage(failure Failure) {
	j.errand = nil
	if failure != NoFailure {
		j.setback(failure)
		return
	}

	g, spec, in := j.grid, &j.spec, j.phase == StagingIn
	here, submitter := Place{Node: j.Host}, Place{Node: spec.From}
	files := spec.Outputs
	if in {
		files = spec.Inputs
	}
	for j.errand == nil && j.step <= len(files) {
		j.step++
		switch {
		case j.step > 1 && in && j.streams():
			j.startStream()
		case j.step > 1 && in:
			j.errand = g.fetch(spec.Cause, j.inputPart(j.step-2), j.Host, j.stage)
		case j.step > 1:
			j.errand = g.Store(spec.Cause, files[j.step-2], j.Host, Place{Site: j.Farm.Site}, j.stage)
		case in && spec.InputSize > 0:
			j.errand = g.Move(spec.Cause, spec.InputSize, 1, netmodels.Service{}, submitter, here, j.stage)
		case !in && spec.OutputSize > 0:
			j.errand = g.Move(spec.Cause, spec.OutputSize, 1, netmodels.Service{}, here, submitter, j.stage)
		}
	}
	switch {
	case j.errand != nil:
	case in:
		j.run()
	default:
		j.end(Done, "")
	}
}

func (j *Job) inputPart(i int) part {
	f := j.spec.Inputs[i]
	return part{file: f, end: f.Size * cmp.Or(hidden.Of(&j.spec).InputShare, 1)}
}

// compute runs what is left of the work. All cores of a job keep step, so the slowest sets the pace.
func (j *Job) compute(work float64) {
	g := j.grid
	if j.spec.Logged {
		j.ends = g.clock.Now() + work
		g.clock.Set(&j.timer, j.ends, engine.Release, (*computed)(j))
		return
	}
	cores, held, slowest := float64(j.Cores), float64(j.hosts().Cores), math.Inf(1)
	j.flow.Reset(len(j.shares()))
	for _, share := range j.shares() {
		resource, speed := g.world.Cores(j.Farm.hosts[share.Host].node)
		j.flow.Use(resource, float64(share.Cores)/held)
		slowest = min(slowest, speed)
	}
	j.fullSpeed = slowest * cores
	j.setHalted(slowest == 0 && work > 0 && !j.hosts().Enforced) // a limit ends it in time
	g.cores.Start(&j.flow, work, j.spec.Weight*cores, j.fullSpeed, (*computed)(j))
}

func (j *Job) retune() {
	if j.flow.Running() {
		j.compute(j.grid.cores.Stop(&j.flow))
	}
}

// computed is a job as the end of its work sees it.
type computed Job

func (c *computed) Fire() {
	j := (*Job)(c)
	if j.spec.Overruns {
		j.end(Killed, "it overran its request")
		return
	}
	if j.course != nil {
		j.course.stretch.stop(j.grid.clock)
	}
	j.tell(batch.StoppedComputing)
	if j.stream != nil {
		j.blocksComputed()
		return
	}
	j.enter(StagingOut)
	j.stage(NoFailure)
}

// setHalted keeps a job whose hosts have no speed out of the count of what needs only time.
func (j *Job) setHalted(halted bool) {
	switch {
	case halted && !j.halted:
		j.grid.active--
	case j.halted && !halted:
		j.grid.active++
	}
	j.halted = halted
}
