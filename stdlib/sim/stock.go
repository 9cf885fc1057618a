package sim

import (
	"math"
	"slices"
)

// least returns the first of the items with the least cost, or nil if every cost is NaN.
func least[T any](items []*T, cost func(*T) float64) (best *T) {
	lowest := math.NaN()
	for _, item := range items {
		if c := cost(item); !math.IsNaN(c) && !(c >= lowest) {
			best, lowest = item, c
		}
	}
	return best
}

// firstFit searches from an index on. Given all of a farm's hosts, it skips the full ones without looking at them.
func firstFit(job *Job, hosts []*Host, from int) *Host {
	if len(hosts) == 0 {
		return nil
	}
	next := func(i int) int { return i }
	if farm := hosts[0].Farm().facts(); len(hosts) == len(farm.Hosts) && &hosts[0] == &farm.Hosts[0] {
		next = farm.Open.Next
	}
	for i := next(from); i >= 0 && i < len(hosts); i = next(i + 1) {
		if hosts[i].Fits(job) {
			return hosts[i]
		}
	}
	return nil
}

// FirstFit is the Placement that takes the first host with room.
func FirstFit(job *Job, hosts []*Host) *Host { return firstFit(job, hosts, 0) }

// NextFit is the round-robin Placement: it takes the first host with room after the one last used.
func NextFit(job *Job, hosts []*Host) *Host {
	if len(hosts) > 0 {
		if host := firstFit(job, hosts, hosts[0].Farm().facts().LastPlaced+1); host != nil {
			return host
		}
	}
	return firstFit(job, hosts, 0)
}

func bestFit(job *Job, hosts []*Host, cost func(*Host) float64) *Host {
	return least(hosts, func(h *Host) float64 {
		if h.Fits(job) {
			return cost(h)
		}
		return math.NaN()
	})
}

// LeastLoaded is the Placement that takes the host with room whose load is least.
func LeastLoaded(job *Job, hosts []*Host) *Host { return bestFit(job, hosts, (*Host).Load) }

// Fastest is the Placement that takes the host with room on which the job would run fastest now.
func Fastest(job *Job, hosts []*Host) *Host {
	return bestFit(job, hosts, func(h *Host) float64 {
		return -float64(h.Speed()) / max(1, h.Load()+float64(job.Cores())/float64(h.Cores()))
	})
}

// Local is the Broker that keeps a job at the site that it was submitted to.
func Local(job *Job, sites []*Site) *Site {
	if slices.Contains(sites, job.Origin()) {
		return job.Origin()
	}
	return nil
}

// Distributed is MONARC's Broker: a site keeps a job while its load is below its threshold, and otherwise acts as Central.
func Distributed(job *Job, sites []*Site) *Site {
	if home := Local(job, sites); home != nil && home.Load() < home.ExportAbove() {
		return home
	}
	return Central(job, sites)
}

// Central is the Broker that takes the least loaded site. The job's own wins a tie.
func Central(job *Job, sites []*Site) *Site {
	best := least(sites, (*Site).Load)
	if home := Local(job, sites); home != nil && home.Load() <= best.Load() {
		return home
	}
	return best
}

// NearestData is the Broker that takes the site whose disks lack least of the job's inputs, and among those acts as Central.
func NearestData(job *Job, sites []*Site) *Site {
	var nearest []*Site
	lowest := Data(math.Inf(1))
	for _, site := range sites {
		var lacking Data
		for _, file := range job.Inputs() {
			if !file.OnDiskAt(site) {
				lacking += file.Size()
			}
		}
		if lacking < lowest {
			nearest, lowest = nearest[:0], lacking
		}
		if lacking == lowest {
			nearest = append(nearest, site)
		}
	}
	return Central(job, nearest)
}

// Closest is the Source with the least latency. It takes a tape only if no disk has the file.
func Closest(_ *File, offers []*Offer) *Offer {
	onDisk := slices.ContainsFunc(offers, func(o *Offer) bool { return !o.Replica().OnTape() })
	return least(offers, func(o *Offer) float64 {
		if onDisk && o.Replica().OnTape() {
			return math.NaN()
		}
		return float64(o.Latency())
	})
}

// Best is the Source with the shortest forecast.
func Best(_ *File, offers []*Offer) *Offer {
	return least(offers, func(o *Offer) float64 { return float64(o.Forecast()) })
}

// NoReplication is the Replication that makes no copies.
func NoReplication(Event, *File, *Site, []*Site) []*Site { return nil }

// RoundRobin is the Replication that sends a dataset's first file to the first other site, its second to the second, and so on.
func RoundRobin(event Event, file *File, at *Site, sites []*Site) []*Site {
	others := slices.DeleteFunc(slices.Clone(sites), func(s *Site) bool { return s == at })
	if event != Stored || len(others) == 0 {
		return nil
	}
	return []*Site{others[file.Number()%len(others)]}
}

// Everywhere is the Replication that sends each new file to all the sites.
func Everywhere(event Event, _ *File, _ *Site, sites []*Site) []*Site {
	if event != Stored {
		return nil
	}
	return sites
}

// OnAccess is the Replication that keeps a copy where a file is read.
func OnAccess(event Event, _ *File, at *Site, sites []*Site) []*Site {
	if event != Accessed || !slices.Contains(sites, at) {
		return nil
	}
	return []*Site{at}
}

// LRU is the Eviction that gives up what was read longest ago.
func LRU(r *Replica) float64 { return float64(r.Accessed()) }

// LFU is the Eviction that gives up what was read least often. As always, ties go by least recent use.
func LFU(r *Replica) float64 { return float64(r.Accesses()) }

// Oldest is the Eviction that gives up what was made first.
func Oldest(r *Replica) float64 { return float64(r.Made()) }
