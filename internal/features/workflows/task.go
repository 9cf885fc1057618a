package workflows

import (
	"fmt"
	"math"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

type status uint8

const (
	unfinished status = iota
	done
	failed
	skipped
	statuses // their number
)

func (s status) String() string { return [...]string{"unfinished", "done", "failed", "skipped"}[s] }

// A task waits for its parents, the delay, its turn in a plan and the dispatcher, in that order, and is then a job.
type task struct {
	workflow          *workflow
	name              string
	cause             grid.Cause
	work              float64 // over all its cores; seconds if it is recorded
	isRecorded        bool    // it takes its time whatever the hosts' speed
	cores             int
	inputs, outputs   []*grid.File
	parents, children []*task

	status  status
	missing int        // parents that are not done
	farm    *grid.Farm // where it is planned or has run
	turn    *turn      // nil unless it is planned

	// When its parents were done, it came to the dispatcher and left that, and it ended.
	ready, dispatching, submitted, finished float64
	times                                   [grid.Ended]float64 // of its job
}

// add enters a task. It is released with all others of this instant, so that a plan sees them together.
func (w *workflow) add(t *task) {
	if w.released == len(w.tasks) {
		w.schedule(w.run.Clock.Now(), w.release)
	}
	t.workflow = w
	t.finished = math.NaN()
	w.tasks = append(w.tasks, t)
	w.counts[unfinished]++
	if t.cause.Awaited {
		w.awaited++
	}
}

func (w *workflow) release() {
	if w.released == 0 {
		w.began = w.run.Clock.Now()
	}
	added := w.tasks[w.released:]
	w.released = len(w.tasks)
	if w.mapping.Name() == "heft" && !w.mapping.InGo() {
		w.plan(added)
	}

	var orphans []*task
	for _, t := range added {
		for _, parent := range t.parents {
			if parent.status != done {
				t.missing++
				parent.children = append(parent.children, t)
			}
			if parent.status > done {
				orphans = append(orphans, t)
			}
		}
	}
	for _, t := range added {
		if t.missing == 0 {
			t.becomeReady()
		}
	}
	skip(orphans)
}

func (t *task) becomeReady() {
	w := t.workflow
	t.ready = w.run.Clock.Now()
	w.schedule(t.ready+w.delay, func() {
		if t.turn == nil {
			t.dispatch()
		} else {
			t.turn.arrive()
		}
	})
}

func (t *task) dispatch() {
	w := t.workflow
	t.dispatching = w.run.Clock.Now()
	w.dispatcherFree = max(w.dispatcherFree, t.dispatching) + w.gap
	w.schedule(w.dispatcherFree, t.submit)
}

func (t *task) submit() {
	w := t.workflow
	t.submitted = w.run.Clock.Now()
	if t.farm == nil {
		t.farm = w.askMapping(t)
	}

	spec := w.like
	spec.ID = w.jobs.NextID()
	spec.Cause = t.cause
	hidden.Of(&spec).Terms.Name = t.name
	spec.Work = t.work
	spec.Cores = t.cores
	spec.Inputs = t.inputs
	spec.Outputs = t.outputs
	if t.isRecorded {
		spec.Logged = true
		spec.Estimate = t.work
	}
	if t.farm != nil {
		spec.Farm = t.farm
	}
	w.jobs.Enter(spec, t)
}

// WarnsOfItsJobs tells the jobs that the workflow gives its own warnings.
func (*task) WarnsOfItsJobs() {}

func (t *task) JobEnded(job *grid.Job) {
	w := t.workflow
	w.last = t
	t.farm = job.Farm
	for phase := range grid.Ended {
		t.times[phase] = job.Time(phase)
	}

	if job.Status != grid.Done {
		if w.firstFailure == "" {
			w.firstFailure = fmt.Sprintf("%q, whose job %d has the status %v: %s", t.name, job.ID, job.Status, job.Reason)
		}
		t.end(failed)
		skip(t.children)
		return
	}
	t.end(done)
	for _, child := range t.children {
		child.missing--
		if child.missing == 0 {
			child.becomeReady()
		}
	}
}

// skip ends some tasks and all that come after them.
func skip(tasks []*task) {
	tasks = append([]*task(nil), tasks...)
	for i := 0; i < len(tasks); i++ {
		t := tasks[i]
		if t.status != unfinished {
			continue
		}
		t.end(skipped)
		if t.turn != nil {
			t.turn.arrive()
		}
		tasks = append(tasks, t.children...)
	}
}

func (t *task) end(how status) {
	w := t.workflow
	t.status = how
	t.finished = w.run.Clock.Now()
	w.ended = t.finished
	w.counts[unfinished]--
	w.counts[how]++
	if t.cause.Awaited {
		w.awaited--
	}
	if w.counts[unfinished] == 0 {
		w.wakeJoiners()
	}
}
