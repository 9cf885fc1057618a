package backfill

import (
	"iter"
	"math"
)

// An Amount is what a host has, or what a job needs of one.
type Amount struct {
	Cores, GPUs int
	Memory      float64
}

// Plus adds another.
func (a Amount) Plus(b Amount) Amount {
	return Amount{a.Cores + b.Cores, a.GPUs + b.GPUs, a.Memory + b.Memory}
}

// Times multiplies it.
func (a Amount) Times(n int) Amount { return Amount{a.Cores * n, a.GPUs * n, a.Memory * float64(n)} }

func (a Amount) meet(b Amount) Amount {
	return Amount{min(a.Cores, b.Cores), min(a.GPUs, b.GPUs), min(a.Memory, b.Memory)}
}

// Covers reports whether it has as much of everything as another.
func (a Amount) Covers(b Amount) bool {
	return a.Cores >= b.Cores && a.GPUs >= b.GPUs && a.Memory >= b.Memory
}

// Holds returns how many pieces fit into it.
func (a Amount) Holds(piece Amount) int {
	count := a.Cores
	switch { // to spare the usual pieces a division
	case count == piece.Cores:
		count = 1
	case piece.Cores > 1:
		count /= piece.Cores
	}
	if piece.GPUs > 0 {
		count = min(count, a.GPUs/piece.GPUs)
	}
	if piece.Memory > 0 && a.Memory < piece.Memory*float64(count+1) {
		count = min(count, int(math.Floor(max(0, a.Memory)/piece.Memory)))
	}
	return max(0, count)
}

// Roomy returns a host's amount with a margin, so that three thirds of its memory fit. The host's own margin is wider.
func (a Amount) Roomy() Amount {
	a.Memory *= 1 + 5e-13
	return a
}

// A Need is what a job asks for: like pieces, each on one host, for so long.
type Need struct {
	Piece  Amount
	Pieces int
	Length float64
	Whole  bool     // it takes all the cores of each of its hosts
	Hosts  *HostSet // that it may use
}

func (n Need) cores() Amount { return Amount{Cores: n.Piece.Cores * n.Pieces} }

func (n Need) coresOf(b Booking) Amount {
	if n.Whole && b.Shares != nil {
		return Amount{Cores: CoresOf(b.Shares)}
	}
	return n.cores()
}

// Room returns how many of its pieces a host could take, given what that has free and what it has when it is empty.
func (n *Need) Room(free, empty Amount) int {
	if n.Whole && free.Cores < empty.Cores {
		return 0
	}
	return free.Holds(n.Piece)
}

// Share returns what so many of its pieces take of a host.
func (n *Need) Share(host, pieces int, empty Amount) Share {
	taken := n.Piece.Times(pieces)
	if n.Whole {
		taken.Cores = max(taken.Cores, empty.Cores)
	}
	return Share{host, taken}
}

// A Share is what a job has, or will have, of one host.
type Share struct {
	Host int
	Amount
}

// CoresOf adds up those of some shares.
func CoresOf(shares []Share) (cores int) {
	for _, share := range shares {
		cores += share.Cores
	}
	return cores
}

// A Closure keeps jobs off some hosts for a time.
type Closure struct {
	Start, End float64
	Hosts      *HostSet
}

// Closures are in order of start.
type Closures []Closure

// During yields those that a job would run into.
func (all Closures) During(start, length float64) iter.Seq[*Closure] {
	return func(yield func(*Closure) bool) {
		for i := range all {
			closure := &all[i]
			if closure.Start > start && By(start+length, closure.Start) {
				return
			}
			if closure.End > start && !yield(closure) {
				return
			}
		}
	}
}
