package sim

import (
	"math"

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
func (j *Job) Inputs() []*File { return j.facts().Inputs }

// Promise notes a start time for a queued job. It is for the scheduler's own use, and binds nothing.
func (j *Job) Promise(start Time) { j.facts().Promised = float64(start) }

// Promised returns what Promise last noted, if anything, since the job was queued.
func (j *Job) Promised() (start Time, ok bool) {
	return Time(j.facts().Promised), !math.IsNaN(j.facts().Promised)
}

// A Host is a machine of a farm.
type Host facts.Handle[facts.Host[Farm]]

func (h *Host) facts() *facts.Host[Farm] { return facts.Of((*facts.Handle[facts.Host[Farm]])(h)) }

// Name returns the host's name.
func (h *Host) Name() string { return h.Farm().facts().HostName(h.facts().Index) }

// Farm returns the farm that it belongs to.
func (h *Host) Farm() *Farm { return h.facts().Farm }

// Up reports whether it works.
func (h *Host) Up() bool { return !h.facts().Down }

// Cores returns how many cores it has.
func (h *Host) Cores() int { return h.facts().Cores }

// FreeCores returns how many cores no job has. A host that is down has none.
func (h *Host) FreeCores() int {
	if f := h.facts(); !f.Down {
		return max(0, f.Cores-f.Used)
	}
	return 0
}

// FreeMemory returns the memory that no job has.
func (h *Host) FreeMemory() Data { return Data(h.facts().FreeMemory) }

// Speed returns the present speed of each core.
func (h *Host) Speed() Speed { return Speed(h.facts().Speed) }

// Load returns the cores that jobs have, over those that there are. It passes 1 only on a time-shared farm.
func (h *Host) Load() float64 { return float64(h.facts().Used) / float64(h.facts().Cores) }

// Fits reports whether a job could be placed on the host now.
func (h *Host) Fits(job *Job) bool {
	host, wants := h.facts(), job.facts()
	cores := host.Cores
	if !host.Farm.facts().TimeShared {
		cores -= host.Used
	}
	return !host.Down && wants.Cores <= cores && wants.Memory <= host.FreeMemory
}

// A Farm is a set of hosts with a queue of jobs.
type Farm facts.Handle[facts.Farm[Job, Host]]

func (f *Farm) facts() *facts.Farm[Job, Host] {
	return facts.Of((*facts.Handle[facts.Farm[Job, Host]])(f))
}

// Name returns the farm's name.
func (f *Farm) Name() string { return f.facts().Name }

// Now returns the simulated time.
func (f *Farm) Now() Time { return Time(f.facts().Now()) }

// Hosts returns all of its hosts.
func (f *Farm) Hosts() []*Host { return f.facts().Hosts }

// Cores returns the cores of its hosts that are up.
func (f *Farm) Cores() int { return f.facts().Cores }

// FreeCores returns how many of those no job has.
func (f *Farm) FreeCores() int { return f.facts().Free }

// Running returns the jobs that have cores, in the order that they are due. Start changes the slice.
func (f *Farm) Running() []*Job { return f.facts().Running }

// Start gives a queued job its cores, if the farm's Placement finds room, and
// reports whether it did. Only the farm's Scheduler may call it.
func (f *Farm) Start(job *Job) bool { return f.facts().Start(job) }

// A Site is a regional centre, as the directory lists it.
type Site facts.Handle[facts.Site]

func (s *Site) facts() *facts.Site { return facts.Of((*facts.Handle[facts.Site])(s)) }

// Name returns the site's name.
func (s *Site) Name() string { return s.facts().Name }

// Cores returns the cores of its farms' hosts that are up.
func (s *Site) Cores() int { return s.facts().Cores }

// Load returns the cores that running and queued jobs ask for, over Cores. With no cores it is infinite.
func (s *Site) Load() float64 {
	if f := s.facts(); f.Cores > 0 {
		return float64(f.Used+f.Queued) / float64(f.Cores)
	}
	return math.Inf(1)
}

// ExportAbove returns the load from which the site would rather send its jobs elsewhere.
func (s *Site) ExportAbove() float64 { return s.facts().ExportAbove }
