package sim

import (
	"slices"

	"github.com/gsl-sim/gsl/stdlib/internal/facts"
)

// A Host is a node of the network. If it is in no farm, its load counts the computations on it.
type Host facts.Handle[facts.Host[Farm]]

func (h *Host) facts() *facts.Host[Farm] {
	f := facts.Of((*facts.Handle[facts.Host[Farm]])(h))
	if f.Farm == nil {
		h.own().Refresh()
	}
	return f
}

type host interface {
	inhabitant
	Name() string
	Site() *Site
	Refresh() // the facts of a host in no farm, which no one keeps up to date
}

func (h *Host) own() host { return behind[host]((*facts.Handle[facts.Host[Farm]])(h)) }

// World returns the run.
func (h *Host) World() *World { return h.own().World() }

// Site returns the site that it is in, or nil.
func (h *Host) Site() *Site { return h.own().Site() }

func (h *Host) String() string { return h.Name() }

// Name returns the host's name.
func (h *Host) Name() string { return h.own().Name() }

// Farm returns the farm that it is in, or nil.
func (h *Host) Farm() *Farm { return h.facts().Farm }

// Up reports whether it works.
func (h *Host) Up() bool { return !h.facts().Down }

// Cores returns how many cores it has.
func (h *Host) Cores() int { return h.facts().Cores }

// FreeCores returns how many cores no job has. A host that is down has none.
func (h *Host) FreeCores() int {
	f := h.facts()
	if !f.Down {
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

// GPUs returns how many it has.
func (h *Host) GPUs() int { return h.facts().Empty.GPUs }

// FreeGPUs returns how many of those no job has.
func (h *Host) FreeGPUs() int { return h.facts().FreeGPUs }

// Fits reports whether a job could be placed on the host now: the host has room, is in the job's partition, and is not reserved before the job is due.
func (h *Host) Fits(job *Job) bool {
	host, wants := h.facts(), job.facts()
	cores := host.Cores
	if host.Farm == nil || !host.Farm.facts().TimeShared {
		cores -= host.Used
	}
	if host.Down || wants.Cores > cores || wants.Memory > host.FreeMemory || job.GPUs() > host.FreeGPUs {
		return false
	}
	return host.Farm == nil || host.Farm.batch().IsPlain() || h.suits(job)
}

func (h *Host) suits(job *Job) bool {
	host, need := h.facts(), &job.hosts().Need
	if job.hosts().Farm != host.Farm.batch().Number {
		return true // its partition and its estimate are those of another farm, or of none yet
	}
	if !need.Hosts.Has(host.Index) || need.Whole && host.Used > 0 {
		return false
	}
	for closure := range host.Farm.batch().Closures.During(host.Farm.facts().Now(), job.facts().Estimate) {
		if closure.Hosts.Has(host.Index) {
			return false
		}
	}
	return true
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
func (f *Farm) Hosts() []*Host { return slices.Clone(f.facts().Hosts) }

// Cores returns the cores of its hosts that are up.
func (f *Farm) Cores() int { return f.facts().Cores }

// FreeCores returns how many of those no job has.
func (f *Farm) FreeCores() int { return f.facts().Free }

// Running returns the jobs that have cores, in the order that they are due. Start changes the slice.
func (f *Farm) Running() []*Job { return slices.Clone(f.running()) }

// running may return the farm's own slice.
func (f *Farm) running() []*Job {
	many := &f.batch().Due
	if many.Len() == 0 {
		return f.facts().Running
	}
	return slices.AppendSeq(make([]*Job, 0, many.Len()), many.All())
}

// Start gives a queued job its cores, if the farm's Placement finds room, and
// reports whether it did. Only the farm's Scheduler may call it.
func (f *Farm) Start(job *Job) bool { return f.facts().Start(job) }

type farm interface {
	PublicSite() *Site
	Queue() []*Job
}

func (f *Farm) own() farm { return behind[farm]((*facts.Handle[facts.Farm[Job, Host]])(f)) }

// Queue returns the jobs that wait for cores.
func (f *Farm) Queue() []*Job { return f.own().Queue() }

// Site returns the site that it is in.
func (f *Farm) Site() *Site { return f.own().PublicSite() }

// World returns the run.
func (f *Farm) World() *World { return f.Site().World() }

func (f *Farm) String() string { return f.Name() }
