package slurm

import (
	"slices"
	"sort"

	"github.com/gsl-sim/gsl/internal/backfill"
)

// usage is which jobs are running, and what they leave free.
type usage struct {
	empty, free []backfill.Amount // by host
	cores       freeCores
	running     []*Job // in the order that they are due
}

func emptyUsage(hosts []backfill.Amount) usage {
	u := usage{empty: make([]backfill.Amount, len(hosts))}
	u.cores = freeCores{byHost: make([]int, len(hosts)), hosts: backfill.NoHosts(len(hosts))}
	for i, host := range hosts {
		u.empty[i] = host.Roomy()
		u.cores.add(i, host.Cores)
	}
	u.free = slices.Clone(u.empty)
	return u
}

func (u *usage) become(other *usage) {
	u.empty = other.empty
	u.free = append(u.free[:0], other.free...)
	u.cores.become(&other.cores)
	u.running = append(u.running[:0], other.running...)
}

func (u *usage) occupy(job *Job) {
	for _, share := range job.shares {
		u.free[share.Host] = u.free[share.Host].Plus(share.Times(-1))
		u.cores.add(share.Host, -share.Cores)
	}
	at := sort.Search(len(u.running), func(i int) bool { return u.running[i].due > job.due })
	u.running = slices.Insert(u.running, at, job)
}

func (u *usage) release(job *Job) {
	for _, share := range job.shares {
		free := u.free[share.Host].Plus(share.Amount)
		if free.Cores == u.empty[share.Host].Cores {
			free = u.empty[share.Host] // so that rounding does not add up
		}
		u.free[share.Host] = free
		u.cores.add(share.Host, share.Cores)
	}
	at := sort.Search(len(u.running), func(i int) bool { return u.running[i].due >= job.due })
	at += slices.Index(u.running[at:], job)
	u.running = slices.Delete(u.running, at, at+1)
}

// freeCores leaves out memory and GPUs, for the many looks that need only an upper bound.
type freeCores struct {
	byHost []int
	hosts  backfill.HostSet // that have any
	all    int
}

func (f *freeCores) add(host, cores int) {
	f.byHost[host] += cores
	f.all += cores
	if f.byHost[host] > 0 {
		f.hosts.Add(host)
	} else {
		f.hosts.Remove(host)
	}
}

func (f *freeCores) become(other *freeCores) {
	f.byHost = append(f.byHost[:0], other.byHost...)
	f.hosts = append(f.hosts[:0], other.hosts...)
	f.all = other.all
}
