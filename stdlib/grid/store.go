package grid

import (
	"container/heap"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// A StoreSpec describes a disk server or, if it has drives, a tape library. Capacity and Both may be infinite.
type StoreSpec struct {
	Name              string
	Node              netmodels.Node
	Capacity          float64
	Read, Write, Both float64 // bandwidths: of the whole disk, or of each drive
	Properties        map[string]string
	Span              source.Span

	ServiceTime float64
	Requests    int // served at once; 0 for any number
	Eviction    Policy[sim.Eviction]
	HighWater   float64 // the share of the capacity above which a disk makes room

	Drives      int
	Mount, Seek float64
	Cartridge   float64
	Grouped     bool // a drive serves all requests for its cartridge before it takes another
}

// A Store is a disk server or a tape library.
type Store struct {
	StoreSpec
	Site   *Site // nil for a disk of an imported host
	Index  int
	Used   float64 // by replicas, those being written included
	Files  int
	Counts StoreCounts
	// Serving and Waiting count requests.
	Serving, Waiting int

	grid                *Grid
	reads, writes, both engine.Resource
	library             *library
	cache               *Cache
	queue               []*request

	idle      replicas   // complete, and neither being read nor known to be stuck
	stuck     []*replica // last replicas with nowhere to go
	claims    []*replica // waiting for room, in order
	wanted    float64    // by those
	leaving   float64    // bytes on their way to tape
	unsettled int        // replicas being written or read, which may yet be given up
	tidying   engine.Timer
}

// AddStore adds a disk or a tape. The site may be nil.
func (g *Grid) AddStore(site *Site, spec StoreSpec) *Store {
	s := &Store{StoreSpec: spec, Site: site, Index: len(g.Stores), grid: g}
	if spec.Drives > 0 {
		s.library = newLibrary(s)
	}

	g.Stores = append(g.Stores, s)
	if site != nil {
		site.Stores = append(site.Stores, s)
		g.storing = nil
	}
	return s
}

// IsTape reports whether the store is a tape library.
func (s *Store) IsTape() bool { return s.library != nil }

// claim finds room for a new replica, now or later, and then calls its roomed.
func (s *Store) claim(r *replica) {
	if s.down() {
		r.roomed(HostDown)
		return
	}
	if len(s.claims) == 0 && s.Used+r.file.Size <= s.Capacity {
		s.grant(r)
	} else {
		s.claims, s.wanted = append(s.claims, r), s.wanted+r.file.Size
	}
	s.wake()
}

func (s *Store) dropClaim(r *replica) {
	i := slices.Index(s.claims, r)
	if i == 0 {
		s.claims = s.claims[1:]
	} else {
		s.claims = slices.Delete(s.claims, i, i+1)
	}
	s.wanted -= r.file.Size
	if len(s.claims) == 0 {
		s.wanted = 0
	}
}

func (s *Store) grant(r *replica) {
	s.Used, s.Files, s.unsettled, r.granted = s.Used+r.file.Size, s.Files+1, s.unsettled+1, true
	if s.library != nil {
		r.cartridge = s.library.cartridgeFor(r.file.Size, s.grid.network != nil)
	}
	r.roomed(NoFailure)
}

func (s *Store) vacate(r *replica) {
	s.Used, s.Files = s.Used-r.file.Size, s.Files-1
	if s.Files == 0 {
		s.Used = 0
	}
	s.wake()
}

func (s *Store) excess() float64 {
	limit := s.Capacity
	if s.library == nil {
		limit *= s.HighWater
	}
	return s.Used - s.leaving + s.wanted - limit
}

func (s *Store) wake() {
	if !s.tidying.Pending() && (len(s.claims) > 0 || s.excess() > 0) {
		s.grid.clock.Set(&s.tidying, s.grid.clock.Now(), engine.Decide, action(s.makeRoom))
	}
}

// makeRoom gives up replicas for the claims, and serves those in order. A claim is refused once nothing more can be hoped for.
func (s *Store) makeRoom() {
	if s.down() {
		return
	}
	for len(s.idle) > 0 && s.excess() > 0 {
		s.evict(s.idle[0])
	}
	for len(s.claims) > 0 {
		r := s.claims[0]
		fits := s.Used+r.file.Size <= s.Capacity
		if !fits && s.library == nil && r.file.Size <= s.Capacity && (s.unsettled > 0 || len(s.idle) > 0) {
			return
		}
		s.dropClaim(r)
		if fits {
			s.grant(r)
		} else {
			r.roomed(NoSpace)
		}
	}
}

// evict moves a replica to the site's tape, or drops it if another exists. It never drops the last.
func (s *Store) evict(r *replica) {
	r.unlist()
	var tape *Store
	for _, other := range s.Site.Stores {
		if other.library == nil {
			continue
		}

		held := r.file.replicaOn(other)
		if held != nil && held.ready {
			tape = nil
			break
		} else if tape == nil && s.grid.world.Up(other.Node) && (held != nil || other.Used+r.file.Size <= other.Capacity) {
			tape = other
		}
	}
	if tape == nil {
		s.giveUp(r)
		return
	}
	r.pin()
	s.leaving += r.file.Size
	s.grid.migrate(r, tape, func(failure Failure) {
		s.leaving -= r.file.Size
		if failure == NoFailure && !s.down() {
			s.Counts.Migrations++
		}
		r.unpin()
		if r.listed() && !s.down() {
			r.unlist()
			s.giveUp(r)
		}
	})
}

func (s *Store) giveUp(r *replica) {
	if len(r.file.Replicas) > 1 {
		s.Counts.Evictions++
		r.remove()
	} else if !r.stuck {
		r.stuck, s.stuck = true, append(s.stuck, r)
	}
}

// reconsider gives the stuck replicas another chance, since a tape may have come back or gained room.
func (s *Store) reconsider() {
	for _, r := range s.stuck {
		r.stuck = false
		r.list()
	}
	s.stuck = s.stuck[:0]
	s.wake()
}

// replicas is a heap with the one to give up first on top.
type replicas []*replica

func (h *replicas) Len() int { return len(*h) }

func (h *replicas) Less(i, j int) bool {
	a, b := (*h)[i], (*h)[j]
	return a.worth < b.worth || a.worth == b.worth && a.serial < b.serial
}

func (h *replicas) Swap(i, j int) {
	s := *h
	s[i], s[j] = s[j], s[i]
	s[i].index, s[j].index = i, j
}

func (h *replicas) Push(x any) {
	r, _ := x.(*replica)
	r.index, *h = len(*h), append(*h, r)
}

func (h *replicas) Pop() any {
	last := len(*h) - 1
	(*h)[last].index, (*h)[last], *h = -1, nil, (*h)[:last]
	return nil
}

func (r *replica) listed() bool { return r.index >= 0 }

// list offers a replica on a disk for eviction, unless it is in use or gone.
func (r *replica) list() {
	if s := r.store; r.ready && r.pins == 0 && !r.listed() && s.library == nil {
		heap.Push(&s.idle, r)
		s.wake()
	}
}

func (r *replica) unlist() {
	if r.listed() {
		heap.Remove(&r.store.idle, r.index)
	}
}
