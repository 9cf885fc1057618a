// Package explain says where the time of a run went. It looks at what everything waits for after each instant, and books the time until the next to that.
package explain

import (
	"fmt"

	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/partition"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// A Question names a job or a transfer by its id, or with neither the whole run.
type Question struct{ Job, Transfer *int64 }

// Each event pays for a look at so many jobs and transfers. A packet is a much smaller event than a flow's start.
// So is a block of a stream or a cache, but a run with those has some looks at the full rate first, so that a small one is exact.
const (
	looksPerEvent  = 300
	looksPerPacket = 4
	looksPerBlock  = 10
	firstLooks     = 2_000_000
)

// ownTime stands for a phase where a transfer is counted for itself, and not as a part of a job.
const ownTime = grid.Ended

// An Explainer watches one run.
type Explainer struct {
	run      *kernel.Run
	model    *platform.Model
	network  *netmodels.Network
	grid     *grid.Grid
	question Question
	job      *grid.Job
	transfer *transfers.Transfer
	subject  string

	looks   []look
	since   float64
	events  int64
	looked  int64
	streams bool // a job has been seen to
	sampled bool
	times   map[cause]float64
	// Exact totals: by phase, and of the time queued by farm.
	totals        [ownTime + 1]float64
	queued        map[string]float64
	jobs, carried int64
}

// Watch starts to watch a run, which it halts once the question's subject has ended.
func Watch(run *kernel.Run, question Question) *Explainer {
	t := kernel.State[topology.Topology](run)
	e := &Explainer{
		run: run, model: t.Model, network: t.Network, grid: kernel.State[world.World](run).Grid,
		question: question, times: map[cause]float64{}, queued: map[string]float64{},
	}

	carried := kernel.State[transfers.Transfers](run)
	carried.Began.Add(e.transferBegan)
	carried.Ended.Add(e.transferEnded)

	submitted := kernel.State[jobs.Jobs](run)
	submitted.Began.Add(e.jobBegan)
	submitted.Ended.Add(e.jobEnded)

	run.Memory.Suspect("the history that explains it", "explain a shorter run")
	run.Watch(func(next kernel.Advance) kernel.Advance {
		return func(limit float64) bool {
			e.observe()
			return next(limit)
		}
	})
	return e
}

func (e *Explainer) whole() bool { return e.question == Question{} }

func (e *Explainer) transferBegan(t *transfers.Transfer) {
	if e.question.Transfer != nil && t.ID == *e.question.Transfer {
		e.transfer = t
	}
}

func (e *Explainer) asksFor(job *grid.Job) bool {
	return e.question.Job != nil && job.ID == *e.question.Job
}

func (e *Explainer) jobBegan(job *grid.Job) {
	e.streams = e.streams || hidden.Of(job.Spec()).Stream
	if e.asksFor(job) && e.job == nil {
		e.job = job
	}
}

func (e *Explainer) transferEnded(t *transfers.Transfer, status transfers.Status) {
	if !e.whole() && t != e.transfer {
		return
	}
	now := e.run.Clock.Now()
	began := min(t.Begins(), now)
	e.totals[ownTime] = e.totals[ownTime] + now - began
	e.carried++
	if e.whole() {
		return
	}

	e.subject = fmt.Sprintf("transfer %d, of %s from %s to %s: started at %s, %s", t.ID, say.Data(t.Size), e.model.Name(t.From), e.model.Name(t.To), say.Seconds(began), status)
	if t.Failure == partition.Failure {
		e.subject += " (" + partition.Reason + ")"
	}
	e.transfer = nil
	e.run.Halt()
}

func (e *Explainer) jobEnded(job *grid.Job) {
	if !e.whole() && (!e.asksFor(job) || e.subject != "") {
		return
	}
	for phase := range grid.Ended {
		e.totals[phase] += job.Time(phase)
	}
	e.jobs++
	if job.Farm != nil {
		e.queued[job.Farm.Name] += job.Time(grid.Queued)
	}
	if e.whole() {
		return
	}

	e.subject = fmt.Sprintf("job %d at %s: submitted at %s, %v", job.ID, jobs.SiteName(job), say.Seconds(job.Submitted), job.Status)
	if job.Reason != "" {
		e.subject += " (" + job.Reason + ")"
	}
	e.run.Halt()
}
