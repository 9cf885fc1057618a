// Package workflows is the kind workflow: a graph of tasks, from a file or a script, which run as jobs once their parents are done.
package workflows

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/features/sites"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, workflowKind, newTaskVerb, joinVerb, workflowFields, taskFields)
}

const taskBytes = 400 // roughly

// Workflows are those of one run. A script refers to one by its index, and to a task by a handle.
type Workflows struct {
	run      *kernel.Run
	topology *topology.Topology
	world    *world.World
	grid     *grid.Grid
	sites    *sites.Sites
	jobs     *jobs.Jobs
	all      []*workflow
	awaited  int // tasks that the run must wait for
	timers   int // that are pending
	shapes   []shape
}

// A workflow is also the task of the processes that join it.
type workflow struct {
	*Workflows
	name       string
	at         source.Span
	like       grid.JobSpec // what the jobs of its tasks have in common
	delay, gap float64
	movesData  bool
	mapping    *policy.Slot
	custom     policy.Policy[sim.Mapping]

	tasks    []*task
	released int // those after so many have been added in this instant
	writers  map[*grid.File]*task
	counts   [statuses]int
	joiners  []*process.Process

	began, ended   float64
	dispatcherFree float64
	last           *task // of those whose jobs have ended
	firstFailure   string
}

func start(run *kernel.Run) *Workflows {
	all := &Workflows{
		run:      run,
		topology: kernel.State[topology.Topology](run),
		world:    kernel.State[world.World](run),
		sites:    kernel.State[sites.Sites](run),
		jobs:     kernel.State[jobs.Jobs](run),
	}
	all.grid = all.world.Grid
	return all
}

// hook waits for the first workflow, so that a run with none pays nothing.
func (all *Workflows) hook() {
	run := all.run
	run.Hooks.Awaited.Add(func() int { return all.awaited })
	run.Hooks.Figures.Add(all.figures)
	run.Hooks.Closing.Add(all.warnings)
	run.Deadlocks.AddHope(all.mayGoOn)
	run.Memory.Weigh(all.hog)
}

func (all *Workflows) workflowAt(v value.Value) *workflow { return all.all[int(v.Num)] }

// A step is something to be done in an event of its own.
type step struct {
	timer engine.Timer
	all   *Workflows
	act   func()
}

func (all *Workflows) schedule(time float64, act func()) {
	all.timers++
	s := &step{all: all, act: act}
	all.run.Clock.Set(&s.timer, time, engine.Act, s)
}

func (s *step) Fire() {
	s.all.timers--
	s.act()
}

func (all *Workflows) prospect() process.Prospect {
	prospect := all.world.Prospect()
	prospect.Advances = prospect.Advances || all.timers > 0
	return prospect
}

func (all *Workflows) mayGoOn() bool {
	prospect := all.prospect()
	return all.awaited > 0 && (prospect.Advances || prospect.MayChange)
}

func (all *Workflows) hog() quota.Hog {
	count := 0
	for _, w := range all.all {
		count += len(w.tasks)
	}
	return quota.Hog{Bytes: count * taskBytes, What: "the workflows have " + say.Rounded(count) + " tasks", Mend: "make fewer and larger ones"}
}

func (w *workflow) makespan() float64 {
	if w.counts[unfinished] > 0 {
		return math.NaN()
	}
	return w.ended - w.began
}

func (w *workflow) join(timeout value.Value) (value.Value, error) {
	p := w.run.Processes.Current
	if w.counts[unfinished] == 0 {
		p.Begin()
		return value.Bool(true), nil
	}
	w.joiners = append(w.joiners, p)
	return p.Block(w, timeout, value.Bool(false))
}

func (w *workflow) wakeJoiners() {
	for _, p := range w.joiners {
		p.Wake(value.Bool(true))
	}
	w.joiners = nil
}

func (w *workflow) Abandon(p *process.Process) {
	w.joiners = slices.DeleteFunc(w.joiners, func(joiner *process.Process) bool { return joiner == p })
}

func (*workflow) Interrupted(*process.Process) value.Value { return value.Bool(false) }

func (*workflow) State(*process.Process) process.State {
	return process.State{Doing: "joining", Crowd: "others to end"}
}

func (w *workflow) Plight(*process.Process) (what, mend string) {
	return "the workflow " + w.name, "its jobs cannot go on; restore their farm's hosts, or give their data some bandwidth"
}

func (w *workflow) Prospect(*process.Process) process.Prospect { return w.prospect() }
