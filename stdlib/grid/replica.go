package grid

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// A replica is a file on a store, from the moment that someone asks for it to be there.
type replica struct {
	replicaFacts
	public    sim.Replica
	file      *File
	store     *Store
	cartridge *cartridge
	move      *move   // that it waits for, while it is not complete
	arrived   float64 // by the moves before that

	suppliers []*supplier     // the first is at work, or will be once there is room
	roomed    func(Failure)   // called when it is given room, or refused
	waiters   []func(Failure) // called when it is complete, or has failed
	setback   Failure         // why a copy failed, if another supplier went on
	granted   bool
	ready     bool
	pins      int  // reads that need it
	doomed    bool // it is out of the catalogue, and goes when those end
	stuck     bool

	worth  float64
	serial uint64
	index  int // in its store's idle replicas, or -1
}

func replicaBehind(public *sim.Replica) *replica {
	return owner[replica]((*facts.Handle[replicaFacts])(public))
}

func newReplica(f *File, s *Store) *replica {
	r := &replica{file: f, store: s, index: -1}
	r.replicaFacts = replicaFacts{File: &f.public, Site: &s.Site.Public, Store: s.Name, OnTape: s.library != nil}
	r.public = sim.Replica(facts.New(&r.replicaFacts, r))
	f.all = append(f.all, r)
	return r
}

func (f *File) replicaOn(s *Store) *replica {
	i := slices.IndexFunc(f.all, func(r *replica) bool { return r.store == s })
	if i >= 0 {
		return f.all[i]
	}
	return nil
}

// settle ends the writing of a replica, one way or the other, and tells those who wait for it.
func (r *replica) settle(failure Failure) {
	s := r.store
	r.arrived = r.delivered()
	r.move = nil
	if r.granted {
		s.unsettled--
	}

	if failure == NoFailure {
		r.arrived = r.file.Size
		r.ready, r.Made = true, s.grid.clock.Now()
		r.file.Replicas = append(r.file.Replicas, &r.public)
		r.touch()
		r.listWithLast()
	} else {
		r.remove()
	}
	suppliers, waiters := r.suppliers, r.waiters
	r.suppliers, r.waiters, r.roomed = nil, nil, nil
	for _, supplier := range suppliers {
		supplier.ended(failure)
	}
	for _, tell := range waiters {
		tell(failure)
	}
}

// listWithLast lists a new replica and, if it is the second, the first, which may have been stuck as the last.
func (r *replica) listWithLast() {
	if len(r.file.Replicas) != 2 {
		r.list()
		return
	}
	for _, other := range r.file.all {
		other.list()
	}
}

// touch has the policy value a replica anew. It must not be listed.
func (r *replica) touch() {
	g := r.store.grid
	g.serial++
	r.serial = g.serial
	r.Accessed = g.clock.Now()
	if r.store.library == nil {
		r.value()
	}
}

func (r *replica) value() {
	policy := r.store.Eviction
	r.worth = policy.Decide(&r.public)
	if math.IsNaN(r.worth) {
		r.store.grid.blame(policy.At, "eviction", "gave %s a worth that is not a number", r.file.Name)
	}
}

func (r *replica) pin() {
	r.unlist()
	if r.pins == 0 {
		r.store.unsettled++
	}
	r.pins++
}

// access pins a replica for a read that counts as a use.
func (r *replica) access() {
	r.pin()
	r.Accesses++
	r.touch()
}

func (r *replica) unpin() {
	r.pins--
	if r.pins > 0 {
		return
	}

	r.store.unsettled--
	if r.doomed {
		r.store.vacate(r)
	}

	r.list()
	r.store.wake()
}

// remove takes a replica out of the catalogue. Its room is free as soon as no one reads it.
func (r *replica) remove() {
	f := r.file
	r.unlist()
	r.ready = false
	f.all = slices.DeleteFunc(f.all, func(other *replica) bool { return other == r })
	f.Replicas = slices.DeleteFunc(f.Replicas, func(other *sim.Replica) bool { return other == &r.public })
	r.doomed = r.pins > 0
	if r.granted && !r.doomed {
		r.store.vacate(r)
	}
}
