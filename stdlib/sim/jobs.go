package sim

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/gsl-sim/gsl/stdlib/internal/facts"
)

// A Job is a piece of work that has been submitted. Its true run time cannot be seen.
type Job facts.Handle[facts.Job[Site, File]]

func (j *Job) facts() *facts.Job[Site, File] {
	return facts.Of((*facts.Handle[facts.Job[Site, File]])(j))
}

// ID returns the job's number, which for a replayed job is that of its log.
func (j *Job) ID() int { return int(j.facts().ID) }

// Cores returns how many cores it needs.
func (j *Job) Cores() int { return j.facts().Cores }

// Memory returns how much memory it needs, over all its cores.
func (j *Job) Memory() Data { return Data(j.facts().Memory) }

// GPUs returns how many it needs, over all its hosts.
func (j *Job) GPUs() int { return j.hosts().GPUs }

// User returns who has submitted it, or "".
func (j *Job) User() string { return j.hosts().Terms.User }

// Group returns the account that it is charged to, or "".
func (j *Job) Group() string { return j.hosts().Terms.Group }

// Name returns what its submitter calls it, or "".
func (j *Job) Name() string { return j.hosts().Terms.Name }

// Partition returns the one that it is in, or on a farm with none the one that it names.
func (j *Job) Partition() string { return cmp.Or(j.hosts().Partition, j.hosts().Terms.Partition) }

// Limit returns how long it may have cores. That is infinite if it has no limit.
func (j *Job) Limit() Time { return Time(cmp.Or(j.hosts().Limit, math.Inf(1))) }

// Started returns when it last got cores, or NaN if it has had none.
func (j *Job) Started() Time { return Time(j.facts().Started) }

// Finished returns when it ended, or NaN if it has not.
func (j *Job) Finished() Time { return Time(j.hosts().Finished) }

// Hosts returns those that it has cores on now.
func (j *Job) Hosts() (hosts []*Host) {
	seen := map[int]bool{}
	for _, share := range j.hosts().Held {
		if !seen[share.Host] {
			hosts = append(hosts, j.World().own().FarmHost(j.hosts().Farm, share.Host))
		}
		seen[share.Host] = true
	}
	return hosts
}

// Priority returns what its submitter gave it; higher is more urgent.
func (j *Job) Priority() float64 { return j.facts().Priority }

// Estimate returns how long it is expected to hold its cores.
func (j *Job) Estimate() Time { return Time(j.facts().Estimate) }

// Submitted returns when it was submitted.
func (j *Job) Submitted() Time { return Time(j.facts().Submitted) }

// Due returns when a running job is expected to end: its start plus its estimate.
func (j *Job) Due() Time { return Time(j.facts().Started + j.facts().Estimate) }

// Spans reports whether its cores may be on several hosts.
func (j *Job) Spans() bool { return j.facts().Spans }

// Origin returns the site that it was submitted to.
func (j *Job) Origin() *Site { return j.facts().Origin }

// Inputs returns the files that it reads.
func (j *Job) Inputs() []*File { return slices.Clone(j.facts().Inputs) }

// Promise notes a start time for a queued job. It is for the scheduler's own use, and binds nothing.
func (j *Job) Promise(start Time) { j.facts().Promised = float64(start) }

// Promised returns what Promise last noted, if anything, since the job was queued.
func (j *Job) Promised() (start Time, ok bool) {
	return Time(j.facts().Promised), !math.IsNaN(j.facts().Promised)
}

// World returns the run.
func (j *Job) World() *World { return j.Origin().World() }

func (j *Job) String() string { return "job " + strconv.Itoa(j.ID()) }
