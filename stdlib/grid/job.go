package grid

import (
	"fmt"
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/slurm"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// A JobSpec is what a submitter asks for.
type JobSpec struct {
	Cause
	ID       int64
	Site     *Site
	Farm     *Farm          // if set, no broker is asked
	From     netmodels.Node // where InputSize comes from and OutputSize goes
	Work     float64        // over all cores; seconds if Logged
	Logged   bool           // it takes its time whatever the hosts' speed
	Overruns bool           // it is killed at the end of that time
	Cores    int
	Spans    bool
	Memory   float64
	Priority float64
	Weight   float64
	Estimate float64 // NaN for the time that the work takes on the farm's slowest cores

	Inputs, Outputs       []*File
	InputSize, OutputSize float64
	After                 []*Job
	Retries               int
	RetryAfter            float64

	hiddenJobSpec
}

// A Phase is a stage in a job's life.
type Phase uint8

// The phases. A job's times in all but the last add up to its whole.
const (
	Held Phase = iota // for other jobs, or before a retry
	Queued
	StagingIn
	Running
	StagingOut
	Ended
)

func (p Phase) String() string {
	return [...]string{"held", "queued", "stage_in", "run", "stage_out", "ended"}[p]
}

// A Status says how a job ended.
type Status uint8

// The statuses.
const (
	Unfinished Status = iota
	Done
	Failed
	Killed
	Rejected
)

func (s Status) String() string {
	return [...]string{"unfinished", "done", "failed", "killed", "rejected"}[s]
}

// A Job goes from its submission to one of four ends.
type Job struct {
	jobFacts
	Serial   int64 // counts submissions from 0
	Status   Status
	Reason   string
	Farm     *Farm          // nil until one is chosen
	Host     netmodels.Node // the first of its latest attempt
	Attempts int
	Finished float64
	// Owner is for the submitter's use.
	Owner any

	public     sim.Job
	grid       *Grid
	spec       JobSpec
	phase      Phase
	entered    float64
	times      [Ended]float64
	index      int    // among the live jobs
	awaiting   int    // jobs that must end first
	arrival    uint64 // orders the queue
	start      uint64 // orders the jobs on a host
	dependents []*Job
	step       int // the next of its inputs or outputs
	timer      engine.Timer
	flow       engine.Flow
	halted     bool
	fullSpeed  float64 // of its cores, were they its own
	errand     *Errand
	ends       float64 // of a logged job's computing
	course     *course
	stream     *stream
	inSlurm    *slurm.Job

	preemptions, inARow int32 // in all, and at one instant
}

// JobCounts counts jobs by their status. Submitted is counted on its own, and equals the sum of the rest.
type JobCounts struct {
	Submitted int64
	ByStatus  [Rejected + 1]int64
}

type jobTable struct {
	live   []*Job
	serial int64
	counts JobCounts
	able   []*sim.Site

	shortlist []*Site
}

func jobBehind(public *sim.Job) *Job { return owner[Job]((*facts.Handle[jobFacts])(public)) }

// JobCounts returns the counts since the statistics started.
func (g *Grid) JobCounts() JobCounts {
	counts := g.jobs.counts
	counts.ByStatus[Unfinished] = int64(len(g.jobs.live))
	return counts
}

// LiveJobs returns the jobs that have not ended. The slice is the grid's own.
func (g *Grid) LiveJobs() []*Job { return g.jobs.live }

// Submit takes a job, which may be rejected at once.
func (g *Grid) Submit(spec JobSpec, owner any) *Job {
	now := g.clock.Now()
	j := &Job{grid: g, spec: spec, Owner: owner, Serial: g.jobs.serial, Host: netmodels.NoNode, Finished: math.NaN(), entered: now, index: len(g.jobs.live)}
	j.jobFacts = jobFacts{
		ID: spec.ID, Cores: spec.Cores, Memory: spec.Memory, Priority: spec.Priority, Estimate: spec.Estimate,
		Submitted: now, Started: math.NaN(), Spans: spec.Spans, Origin: &spec.Site.Public,
	}
	terms := &hidden.Of(&j.spec).Terms
	*j.hosts() = facts.JobHosts{Terms: terms, GPUs: terms.GPUs, Limit: terms.Limit, Finished: math.NaN()}
	j.public = sim.Job(facts.New(&j.jobFacts, j))
	for _, f := range spec.Inputs {
		j.Inputs = append(j.Inputs, &f.public)
	}
	g.jobs.live = append(g.jobs.live, j)
	g.jobs.serial++
	g.jobs.counts.Submitted++
	if spec.Awaited {
		g.Awaited++
	}

	for _, earlier := range spec.After {
		if earlier.phase != Ended {
			earlier.dependents, j.awaiting = append(earlier.dependents, j), j.awaiting+1
		}
	}
	if j.awaiting == 0 {
		j.admit()
	}
	return j
}

// Spec returns what the job was submitted with.
func (j *Job) Spec() *JobSpec { return &j.spec }

func (j *Job) terms() *batch.Terms { return j.hosts().Terms }

// Site returns where the job was last queued, or nil.
func (j *Job) Site() *Site {
	if j.Farm == nil {
		return nil
	}
	return j.Farm.Site
}

// Phase returns where the job is in its life.
func (j *Job) Phase() Phase { return j.phase }

// Time returns how long the job has spent in a phase, over all its attempts.
func (j *Job) Time(phase Phase) float64 {
	if phase == j.phase {
		return j.times[phase] + j.grid.clock.Now() - j.entered
	}
	return j.times[phase]
}

func (j *Job) enter(phase Phase) {
	now := j.grid.clock.Now()
	j.times[j.phase] += now - j.entered
	j.phase, j.entered, j.step = phase, now, 0
	j.notePause()
}

// admit sends a job whose wait is over to a queue.
func (j *Job) admit() {
	after := j.spec.After
	j.spec.After = nil // so that a chain of jobs does not keep all of its past alive
	for _, earlier := range after {
		if earlier.Status != Done {
			j.end(Failed, fmt.Sprintf("it waits for job %d, which has the status %v", earlier.ID, earlier.Status))
			return
		}
	}

	early := j.terms().Eligible > j.grid.clock.Now()
	switch {
	case j.Suspended():
		j.course.parked = true
		return
	case early:
		j.resumeAt(j.terms().Eligible)
		return
	}

	farm, reason := j.grid.chooseFarm(j)
	if reason != "" {
		j.end(Rejected, reason)
		return
	}
	j.queueAt(farm)
}

func (j *Job) queueAt(farm *Farm) {
	j.Farm = farm
	j.hosts().Farm = farm.known().Number
	farm.adopt(j)

	farm.tidy() // while the job's last stay in this queue, if any, still shows as over
	j.enter(Queued)
	farm.enqueue(j)
}

// Kill ends a job, unless it has ended.
func (j *Job) Kill(reason string) {
	if j.phase != Ended {
		j.end(Killed, reason)
	}
}

// setback ends an attempt. The job goes back to its broker if it has retries left.
func (j *Job) setback(failure Failure) {
	switch {
	case j.phase == Ended || j.phase == Held:
		// It had several shares of the host that failed.
	case j.Attempts-int(j.preemptions) > j.spec.Retries:
		j.end(Failed, failure.String())
	default:
		j.withdraw(Held)
		j.resume(j.spec.RetryAfter)
	}
}

// resume admits a held job after a delay, in an event of its own.
func (j *Job) resume(delay float64) { j.resumeAt(j.grid.clock.Now() + delay) }

func (j *Job) resumeAt(time float64) {
	g := j.grid
	g.active++
	g.clock.Set(&j.timer, time, engine.Act, action(func() {
		g.active--
		j.admit()
	}))
}

// withdraw stops whatever the job is doing, and moves it to a phase in which it has no place on a farm.
func (j *Job) withdraw(next Phase) {
	g, was := j.grid, j.phase
	j.setHalted(false)
	if was > Queued || was == Held && j.timer.Pending() {
		g.active--
	}
	g.clock.Cancel(&j.timer)
	j.stopCourse()
	j.stream = nil
	if j.flow.Running() {
		g.cores.Stop(&j.flow)
	}
	if j.errand != nil {
		j.errand.Cancel()
		j.errand = nil
	}
	j.enter(next)
	if was == Queued {
		j.Farm.dequeue(j)
		j.Farm.wake()
	} else if was > Queued {
		j.Farm.release(j)
	}
}

func (j *Job) end(status Status, reason string) {
	g := j.grid
	j.withdraw(Ended)
	j.Status, j.Reason, j.Finished = status, reason, g.clock.Now()
	j.forgetHosts()
	last := g.jobs.live[len(g.jobs.live)-1]
	g.jobs.live[j.index], last.index = last, j.index
	g.jobs.live[len(g.jobs.live)-1], g.jobs.live = nil, g.jobs.live[:len(g.jobs.live)-1]
	g.jobs.counts.ByStatus[status]++
	if j.spec.Awaited {
		g.Awaited--
	}

	if j.Attempts > 0 {
		j.Farm.stats.add(j)
	}
	if j.Farm != nil {
		j.Farm.noteEnd(j)
	}
	for _, later := range j.dependents {
		later.awaiting--
		if later.awaiting == 0 && later.phase == Held {
			later.resume(0)
		}
	}
	j.dependents = nil
	g.world.JobEnded(j)
}

// forgetHosts lets go of all that a script which keeps the job has no use for.
func (j *Job) forgetHosts() {
	hosts := j.hosts()
	hosts.Finished = j.Finished
	hosts.Held = nil
	hosts.Booked = backfill.Booking{}
}
