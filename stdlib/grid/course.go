package grid

import (
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/lang/source"
)

// A course is what can stop a job's computing before its end: a limit, checkpoints and suspension. Most jobs have none.
type course struct {
	limit   countdown
	stretch countdown // up to the next checkpoint, or to the end of the one that is being written
	kept    float64   // work that no new attempt has to do
	left    float64   // of the work, while it does not compute

	saving, suspended bool
	parked            bool // it is held until it is resumed

	paused, noted float64 // its time in the phase Running with no computing, and when that was last added up
	isPaused      bool
}

// A countdown is a timer that can be stopped and go on.
type countdown struct {
	timer engine.Timer
	ends  float64
	left  float64 // while it is stopped
}

func (c *countdown) run(clock *engine.Clock, phase engine.Phase, handler engine.Handler) {
	c.ends = clock.Now() + c.left
	clock.Set(&c.timer, c.ends, phase, handler)
}

func (c *countdown) stop(clock *engine.Clock) {
	if c.timer.Pending() {
		c.left = c.ends - clock.Now()
		clock.Cancel(&c.timer)
	}
}

func (j *Job) ownCourse() *course {
	if j.course == nil {
		j.course = new(course)
	}
	return j.course
}

func (j *Job) workLeft() float64 {
	if j.course == nil {
		return j.spec.Work
	}
	return j.spec.Work - j.course.kept
}

// withCheckpoints adds their cost to a time of running. None is written at its very end.
func (j *Job) withCheckpoints(running float64) float64 {
	terms := j.terms()
	if terms.Checkpoint == 0 {
		return running
	}
	count := max(0, math.Ceil(running/terms.Checkpoint*(1-negligible))-1)
	return running + count*terms.CheckpointCost
}

// negligible is a share of a job's work.
const negligible = 1e-12

func (j *Job) startLimit() {
	if j.hosts().Enforced {
		j.ownCourse().limit.left = j.hosts().Limit
		j.runLimit()
	}
}

// A limit comes after the job's own end at one instant, and before any scheduler.
func (j *Job) runLimit() {
	if j.hosts().Enforced {
		j.course.limit.run(j.grid.clock, engine.Act, (*limitReached)(j))
	}
}

type limitReached Job

func (l *limitReached) Fire() {
	j := (*Job)(l)
	if j.phase == Running && j.isComputing() && j.isNegligible(j.pause()) {
		(*computed)(j).Fire()
	}
	j.Kill("it reached its limit")
}

// isNegligible reports whether some work is left by rounding alone.
func (j *Job) isNegligible(work float64) bool {
	now := j.grid.clock.Now()
	return work <= negligible*j.spec.Work || backfill.By(now+work/j.pace(), now)
}

func (j *Job) startStretch() {
	if j.terms().Checkpoint > 0 {
		j.ownCourse().stretch.left = j.terms().Checkpoint
	}
}

// run begins the computing of an attempt, or of the blocks that a stream has ready.
func (j *Job) run() {
	j.enter(Running)
	if j.course == nil {
		j.tell(batch.BeganComputing)
		j.compute(j.takeWork())
		return
	}

	c := j.course
	c.left = j.takeWork()
	c.saving = false
	j.notePause()
	if c.suspended {
		j.setHalted(true)
		return
	}
	j.goOn()
}

// goOn lets a job in the phase Running do what it did when it was stopped.
func (j *Job) goOn() {
	j.setHalted(false)
	j.tell(batch.BeganComputing)
	if !j.course.saving {
		j.compute(j.course.left)
	}
	j.runStretch()
}

func (j *Job) runStretch() {
	stretch, now := j.terms().Checkpoint, j.grid.clock.Now()
	switch {
	case stretch == 0:
	case now+stretch == now:
		j.grid.world.Fail(source.Errorf(j.spec.At, "the checkpoints of job %d are too close together for the clock to tell apart", j.ID).Mendf("give a longer checkpoint"))
	default:
		j.course.stretch.run(j.grid.clock, engine.Release, (*stretchOver)(j))
	}
}

func (j *Job) isComputing() bool { return j.flow.Running() || j.spec.Logged && j.timer.Pending() }

// pause stops the computing, and returns the work that is left.
func (j *Job) pause() float64 {
	g := j.grid
	if j.spec.Logged {
		g.clock.Cancel(&j.timer)
		return j.ends - g.clock.Now()
	}
	return g.cores.Stop(&j.flow)
}

type stretchOver Job

func (s *stretchOver) Fire() {
	j := (*Job)(s)
	c, terms := j.course, j.terms()
	if c.saving {
		c.kept = j.workBegun() - c.left
		c.saving = false
		j.notePause()
		c.stretch.left = terms.Checkpoint
		j.compute(c.left)
		j.runStretch()
		return
	}

	c.left = j.pause()
	if j.isNegligible(c.left) {
		c.stretch.left = 0 // so a stream writes the checkpoint as it goes on
		(*computed)(j).Fire()
		return
	}
	c.saving = true
	j.notePause()
	c.stretch.left = terms.CheckpointCost
	j.runStretch()
}

// pace returns the work that it does in a second, at best.
func (j *Job) pace() float64 {
	if j.spec.Logged {
		return 1
	}
	return j.fullSpeed
}

func (j *Job) stopCourse() {
	if j.course != nil {
		j.grid.clock.Cancel(&j.course.limit.timer)
		j.grid.clock.Cancel(&j.course.stretch.timer)
	}
}

// Suspended reports whether the job has been suspended, and has not yet been resumed or ended.
func (j *Job) Suspended() bool { return j.course != nil && j.course.suspended && j.phase != Ended }

// Suspend freezes a job's computing and its limit. It keeps its cores, and its staging goes on. One that has no cores is held.
func (j *Job) Suspend() {
	if j.phase == Ended || j.Suspended() {
		return
	}
	c := j.ownCourse()
	c.suspended = true
	j.notePause()
	c.limit.stop(j.grid.clock)
	c.stretch.stop(j.grid.clock)

	switch j.phase {
	case Queued:
		j.withdraw(Held)
		j.Farm.tidy() // before the job shows as queued again, on another farm
		c.parked = true
	case Running:
		if j.isComputing() {
			c.left = j.pause()
		}
		j.setHalted(true)
		j.tell(batch.StoppedComputing)
	}
}

// Resume lets a suspended job go on. One that was held joins the end of a queue.
func (j *Job) Resume() {
	if !j.Suspended() {
		return
	}
	c := j.course
	c.suspended = false
	j.notePause()
	if c.parked {
		c.parked = false
		j.resume(0)
	}
	if j.phase > Queued {
		j.runLimit()
	}
	if j.phase == Running {
		j.goOn()
	}
}
