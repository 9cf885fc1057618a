package sim

import (
	"math"

	"github.com/gsl-sim/gsl/stdlib/internal/facts"
)

// FirstFit is the Placement that takes the first host with room.
func FirstFit(job *Job, hosts []*Host) *Host { return firstFit(job, hosts, 0) }

// NextFit is the round-robin Placement: it takes the first host with room after the one last used.
func NextFit(job *Job, hosts []*Host) *Host {
	if len(hosts) > 0 && hosts[0].Farm() != nil {
		host := firstFit(job, hosts, hosts[0].Farm().facts().LastPlaced+1)
		if host != nil {
			return host
		}
	}
	return firstFit(job, hosts, 0)
}

// LeastLoaded is the Placement that takes the host with room whose load is least.
func LeastLoaded(job *Job, hosts []*Host) *Host {
	return bestFit(job, hosts, 0, func(r facts.Range, _ int) float64 { return r.Load })
}

// Fastest is the Placement that takes the host with room on which the job would run fastest now.
func Fastest(job *Job, hosts []*Host) *Host {
	return bestFit(job, hosts, 0, func(r facts.Range, cores int) float64 {
		return -r.Speed / max(1, r.Load+float64(job.Cores())/float64(cores))
	})
}

// indexed returns the farm whose own list of hosts this is, or nil. Only then do its indexes apply.
func indexed(hosts []*Host) *facts.Farm[Job, Host] {
	if len(hosts) == 0 || hosts[0].Farm() == nil {
		return nil
	}

	farm := hosts[0].Farm().facts()
	// On a time-shared farm, the index reckons a host's load with the cores of the widest.
	if len(hosts) == len(farm.Hosts) && &hosts[0] == &farm.Hosts[0] && (!farm.TimeShared || !facts.BatchOf(farm).Mixed) {
		return farm
	}
	return nil
}

func firstFit(job *Job, hosts []*Host, from int) *Host {
	farm := indexed(hosts)
	if farm != nil {
		i := farm.Open.Next(from)
		if i < 0 {
			return nil
		} else if hosts[i].Fits(job) {
			return hosts[i]
		}
	}
	return bestFit(job, hosts, from, func(facts.Range, int) float64 { return 0 })
}

func bestFit(job *Job, hosts []*Host, from int, cost func(r facts.Range, cores int) float64) *Host {
	farm := indexed(hosts)
	if farm == nil {
		return least(hosts[min(from, len(hosts)):], func(h *Host) float64 {
			if !h.Fits(job) {
				return math.NaN()
			}
			return cost(facts.RangeOf(h.facts(), true), h.Cores())
		})
	}
	if farm.Tree == nil {
		farm.Tree = facts.NewTree(len(hosts))
		for i, h := range hosts {
			farm.Tree.Set(i, facts.RangeOf(h.facts(), farm.TimeShared))
		}
	}
	cores := facts.BatchOf(farm).Most.Cores
	costOf := func(r facts.Range) float64 { return cost(r, cores) }
	suits := func(i int) bool { return hosts[i].Fits(job) }
	i := farm.Tree.Least(from, job.Cores(), float64(job.Memory()), costOf, suits)
	if i >= 0 {
		return hosts[i]
	}
	return nil
}
