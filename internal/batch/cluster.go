package batch

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/slurm"
)

// A Cluster is what a farm has beyond like hosts and one queue.
type Cluster struct {
	Hosts      []backfill.Amount // if they are not all as the farm's spec says
	GPUs       int               // of each, if they are
	Weights    []int             // of each host, or nil; Slurm uses the lightest first
	Partitions []*Partition
	WholeHosts bool // no two jobs share a host

	BootTime, ShutdownTime float64
	Slurm                  slurm.Rules
}

// A Partition is some of a farm's hosts, with limits on the jobs that are sent to them.
type Partition struct {
	Name  string
	Hosts *backfill.HostSet // nil for all

	Default, Exclusive   bool
	MaxTime, DefaultTime float64 // 0 for none
	MaxHosts             int     // 0 for any
	Tier                 int
	Factor               float64 // from 0 to 1

	shapes []shape // widest first
	cores  int
	count  int // of hosts
}

// A shape stands for all the hosts that have one amount.
type shape struct {
	backfill.Amount
	count int
}

// Count tells a partition what its hosts have. It must come before Fit.
func (p *Partition) Count(hosts int, amountOf func(host int) backfill.Amount) {
	indexes := map[backfill.Amount]int{}
	last := -1
	for host := range hosts {
		if !p.Hosts.Has(host) {
			continue
		}
		amount := amountOf(host)
		if last < 0 || p.shapes[last].Amount != amount {
			last = p.shapeOf(amount, indexes)
		}
		p.shapes[last].count++
		p.cores += amount.Cores
		p.count++
	}
	slices.SortStableFunc(p.shapes, func(a, b shape) int { return b.Cores - a.Cores })
}

func (p *Partition) shapeOf(amount backfill.Amount, indexes map[backfill.Amount]int) int {
	index, known := indexes[amount]
	if !known {
		index = len(p.shapes)
		indexes[amount] = index
		p.shapes = append(p.shapes, shape{Amount: amount})
	}
	return index
}

// Cores returns those of all its hosts.
func (p *Partition) Cores() int { return p.cores }

// IsMixed reports whether its hosts differ.
func (p *Partition) IsMixed() bool { return len(p.shapes) > 1 }

// Most returns the most of each thing that any of its hosts has.
func (p *Partition) Most() (most backfill.Amount) {
	for _, s := range p.shapes {
		most = backfill.Amount{Cores: max(most.Cores, s.Cores), GPUs: max(most.GPUs, s.GPUs), Memory: max(most.Memory, s.Memory)}
	}
	return most
}

// LimitFor returns the limit of a job that gives none, or 0.
func (p *Partition) LimitFor() float64 {
	if p.DefaultTime > 0 && p.MaxTime > 0 {
		return min(p.DefaultTime, p.MaxTime)
	}
	return cmp.Or(p.DefaultTime, p.MaxTime)
}

// LeastHosts returns the fewest hosts that could hold a need, or 0 if all of them could not.
func (p *Partition) LeastHosts(need backfill.Need) int {
	if len(p.shapes) == 1 {
		return hostsFor(need.Pieces, []shape{{backfill.Amount{Cores: p.shapes[0].Roomy().Holds(need.Piece)}, p.shapes[0].count}})
	}

	var few [8]shape
	rooms := few[:0]
	for _, s := range p.shapes {
		rooms = append(rooms, shape{backfill.Amount{Cores: s.Roomy().Holds(need.Piece)}, s.count})
	}
	slices.SortFunc(rooms, func(a, b shape) int { return b.Cores - a.Cores })
	return hostsFor(need.Pieces, rooms)
}

// hostsFor fills hosts in order. Their cores stand for the pieces that each holds.
func hostsFor(pieces int, rooms []shape) (hosts int) {
	for _, room := range rooms {
		if room.Cores*room.count >= pieces {
			return hosts + (pieces+room.Cores-1)/room.Cores
		}
		hosts += room.count
		pieces -= room.Cores * room.count
	}
	return 0
}
