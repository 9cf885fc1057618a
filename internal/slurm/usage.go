package slurm

import (
	"slices"
	"sort"

	"github.com/gsl-sim/gsl/internal/backfill"
)

// usage is which jobs are running, and what they leave free.
type usage struct {
	empty, free []backfill.Amount // by host
	freeCores   int
	running     []*Job // in the order that they are due
}

func emptyUsage(hosts []backfill.Amount) usage {
	u := usage{empty: make([]backfill.Amount, len(hosts))}
	for i, host := range hosts {
		u.empty[i] = host.Roomy()
		u.freeCores += host.Cores
	}
	u.free = slices.Clone(u.empty)
	return u
}

func (u *usage) become(other *usage) {
	u.empty = other.empty
	u.free = append(u.free[:0], other.free...)
	u.freeCores = other.freeCores
	u.running = append(u.running[:0], other.running...)
}

func (u *usage) occupy(job *Job) {
	for _, share := range job.shares {
		u.free[share.Host] = u.free[share.Host].Plus(share.Times(-1))
		u.freeCores -= share.Cores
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
		u.freeCores += share.Cores
	}
	at := sort.Search(len(u.running), func(i int) bool { return u.running[i].due >= job.due })
	at += slices.Index(u.running[at:], job)
	u.running = slices.Delete(u.running, at, at+1)
}
