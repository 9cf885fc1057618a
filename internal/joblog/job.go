// Package joblog streams the jobs of a log: SWF, the output of Slurm's sacct, a workload of Batsim, or any table.
package joblog

import (
	"math"
	"strings"
)

// A Job is a record of a log, after the rules have been applied.
type Job struct {
	Number int64  // the log's id where that is a number, else the raw id if it is known, else one that no other job has
	Label  string // the id as the log writes it, such as 12_3; empty if that is just Number

	Name, User, Group, Partition string // an account is the group, and SWF's queue the partition

	Submit, Eligible float64 // in the time of the run; Eligible is not before Submit
	Run, Estimate    float64
	Limit            float64 // as the log has it; infinite if there is none
	Killed           bool    // it ends because its time is up

	Cores, GPUs, Hosts int     // Hosts is 0 if it is unknown
	Memory             float64 // bytes over the whole job; 0 if it is unknown
	RealWait           float64 // the log's own start - submit; NaN if it has none
}

// A Format is a kind of log.
type Format string

// The formats.
const (
	SWF    Format = "swf"
	Sacct  Format = "sacct" // as text or as JSON
	Batsim Format = "batsim"
	Table  Format = "table"
)

// The reasons for which a record is skipped.
const (
	NoSubmit     = "no_submit"
	NoRuntime    = "no_runtime"
	NoSize       = "no_size"
	TooWide      = "too_wide"
	NeverStarted = "never_started"
	StillRunning = "still_running"
	StillPending = "still_pending"
)

// An Overrun says what becomes of a job that ran past its limit.
type Overrun uint8

// ByFormat lets a job of sacct run for as long as it did, and kills any other.
const (
	ByFormat Overrun = iota
	Kill
	Extend
)

// Rules say how to read a log.
type Rules struct {
	Cores   int // of the machine; wider jobs are skipped
	Overrun Overrun
	Speedup float64 // divides the submit times
	// Dependencies makes a job that names a preceding one its follower.
	Dependencies bool
	// Rebase makes the first submission time 0. If it is nil, that is done for calendar dates.
	Rebase  *bool
	Columns Columns
}

// An entry is what is kept of a job while it is sorted, with the log's own times. What is unknown is NaN, or 0 for a count.
type entry struct {
	number             int64
	label, name        string
	owner              *owner
	submit, eligible   float64
	run, limit         float64
	wait, memory       float64
	cores              int
	gpus, hosts        int32
	numbered, timedOut bool
}

type owner struct{ user, group, partition string }

// owners keeps each once, and apart from the line that it was read in.
type owners map[owner]*owner

func (all owners) intern(who owner) *owner {
	kept := all[who]
	if kept == nil {
		kept = &owner{strings.Clone(who.user), strings.Clone(who.group), strings.Clone(who.partition)}
		all[*kept] = kept
	}
	return kept
}

// A record is all that a reader says of a job. Its strings may be parts of a line.
type record struct {
	entry
	who        owner
	size       float64 // its cores, which may be more than an int holds
	start, end float64
	unrun      string // why it is skipped, if it has not started or not ended
	lost       losses

	preceding int64 // these two are SWF's
	think     float64

	identity identity // the rest are sacct's
	state    state
	cluster  string
	part     int // of a file that joins several dumps
}

func blankRecord() record {
	nan := math.NaN()
	return record{entry: entry{submit: nan, eligible: nan, run: nan, limit: nan, wait: nan}, start: nan, end: nan}
}

// A reader is one reading of a log. It fills in a blank record, or returns io.EOF.
type reader interface {
	read(*record) error
	Close()
}

func known(x float64) bool { return !math.IsNaN(x) }

// deriveTimes gives a record the run time and the wait that its start and end imply.
func (r *record) deriveTimes() {
	if !known(r.run) {
		r.run = r.end - r.start
	}
	if !known(r.wait) {
		r.wait = max(0, r.start-r.submit) // the clocks may have been put back in between
	}
}

// progressByTimes is for a log with no states. It goes by which of its columns for the start and the end are empty.
func (r *record) progressByTimes(hasStart, hasEnd bool) (unrun string) {
	switch {
	case hasStart && !known(r.start) && !(r.run > 0) && hasEnd && !known(r.end):
		return StillPending
	case hasStart && !known(r.start) && !(r.run > 0):
		return NeverStarted
	case hasEnd && !known(r.end) && known(r.start):
		return StillRunning
	}
	return ""
}

func (rules *Rules) reasonToSkip(r *record) string {
	switch {
	case r.unrun != "":
		return r.unrun
	case !(r.submit >= 0):
		return NoSubmit
	case !(r.run > 0):
		return NoRuntime
	case !(r.size > 0):
		return NoSize
	case r.size > float64(rules.Cores):
		return TooWide
	}
	return ""
}

// job applies the rule for overruns, and leaves the times as they are.
func (e *entry) job(overrun Overrun) Job {
	job := Job{
		Number: e.number, Label: e.label, Name: e.name, User: e.owner.user, Group: e.owner.group, Partition: e.owner.partition,
		Submit: e.submit, Eligible: e.submit, Run: e.run, Estimate: e.run, Limit: math.Inf(1), Killed: e.timedOut,
		Cores: e.cores, GPUs: int(e.gpus), Hosts: int(e.hosts), Memory: e.memory, RealWait: e.wait,
	}
	if e.eligible > e.submit {
		job.Eligible = e.eligible
	}
	if e.limit > 0 {
		job.Limit = e.limit
		job.Estimate = e.limit
	}

	switch overrun {
	case Extend:
		job.Estimate = max(job.Estimate, job.Run)
		job.Killed = false
	case Kill:
		job.Killed = job.Killed || job.Run > job.Estimate
		job.Run = min(job.Run, job.Estimate)
	}
	return job
}
