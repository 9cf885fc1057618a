// Package facts holds what policies may know of a run. Package grid keeps it up
// to date and package sim shows it, read-only. Its types take those of sim as
// parameters, since sim imports this package.
package facts

import (
	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
)

// A Handle hides facts from all but the packages that can import this one.
type Handle[T any] struct {
	facts *T
	owner any // grid's own object
}

// New returns a handle on some facts.
func New[T any](facts *T, owner any) Handle[T] { return Handle[T]{facts, owner} }

// Of returns the facts behind a handle.
func Of[T any](h *Handle[T]) *T { return h.facts }

// Owner returns the object that the facts are about, or nil for a zero handle.
func Owner[T any](h *Handle[T]) any { return h.owner }

// A Job is what is known of a job before it ends. Its true run time is not among it.
type Job[Site, File any] struct {
	ID                 int64
	Cores              int
	Memory, Priority   float64
	Estimate           float64
	Submitted, Started float64
	Promised           float64 // a start time that a scheduler has noted; NaN if none
	Spans              bool
	Origin             *Site
	Inputs             []*File

	hosts JobHosts
}

// A Host is a node, in a farm or not.
type Host[Farm any] struct {
	Farm       *Farm
	Index      int
	Cores      int
	Used       int // cores that jobs have; on a time-shared farm, perhaps more than there are
	FreeMemory float64
	Speed      float64
	Down       bool // also while it is not switched on

	Empty    backfill.Amount // what it has with no job
	FreeGPUs int
	Power    batch.Power
}

// A Farm is a set of hosts with a queue.
type Farm[Job, Host any] struct {
	Name       string
	Hosts      []*Host
	Cores      int // on the hosts that are up
	Free       int
	TimeShared bool
	Running    []*Job // by Started + Estimate
	Arrived    int    // at the end of the queue, since the scheduler last ran
	Custom     bool   // the scheduler is not a stock one, so the order of the queue is anyone's guess
	LastPlaced int    // the index of a host; -1 at first
	Open       Bits   // the hosts that could take a job of one core
	Tree       Tree   // nil until a placement needs it
	Now        func() float64
	Start      func(*Job) bool

	batch Batch[Job]
}

// A Site is a regional centre.
type Site struct {
	Name        string
	Cores       int // on the hosts that are up
	Used        int
	Queued      int // cores that queued jobs ask for
	ExportAbove float64
}

// A File is an entry of the catalogue.
type File[Replica any] struct {
	Name, Dataset string
	Number        int // within its dataset, from 0
	Size          float64
	Replicas      []*Replica // the complete ones
}

// A Replica is a file on one disk or tape.
type Replica[File, Site any] struct {
	File           *File
	Site           *Site
	Store          string
	OnTape         bool
	Made, Accessed float64
	Accesses       int
}

// An Offer is a replica as one reader sees it.
type Offer[Replica any] struct {
	Replica           *Replica
	Latency, Forecast float64
}

// A Packet is one that arrives at a queue.
type Packet struct {
	Size           float64
	Flow           int64
	Class          string
	IsAck, CanMark bool
}

// A Booking is a request for a guaranteed rate.
type Booking struct {
	Size, Rate      float64
	Start, End      float64
	Spare, Capacity float64
	Class           string
	Fits            bool
}
