package grid

import (
	"cmp"
	"container/heap"
	"maps"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// A Cache keeps what its site reads from other sites. Its store is among the grid's, but not among its site's, and it is in no catalogue.
type Cache struct {
	*Store
	// Admission decides whether a file that was missed is kept.
	Admission Policy[sim.CacheAdmission]
	// Largest is the size of the largest file that it keeps. At first it is infinite.
	Largest float64
	// Reads counts since the statistics started.
	Reads CacheCounts

	parent *Cache
	held   map[*File]*holding
	missed map[*File]int
	spare  float64 // the room of the holdings that are not in use
}

// CacheCounts are the statistics of a cache. A read is counted as it begins, and a fetch when it is complete.
type CacheCounts struct {
	Hits, Misses        int64   // a hit finds all its bytes in the cache
	HitBytes, MissBytes float64 // what the reads found there, and what they did not
	Fetched             float64 // bytes
	Crowded             int64   // misses that it would have kept, but had no room for
}

// A holding is the first bytes of a file in a cache. It is a replica only to the eviction policy.
type holding struct {
	replica
	cache *Cache
	have  float64 // bytes that have arrived
	room  float64 // those, and those on their way
	fills []*fill // of the bytes between, in order
}

// AddCache adds a cache to a site. Its misses go to its parent or, if that is nil, to a replica.
// It must then be given an Admission and an Eviction.
func (g *Grid) AddCache(site *Site, spec StoreSpec, parent *Cache) *Cache {
	c := &Cache{Store: g.AddStore(nil, spec), Largest: math.Inf(1), parent: parent, held: map[*File]*holding{}, missed: map[*File]int{}}
	c.Site = site
	c.HighWater = 1
	c.cache = c
	g.Caches = append(g.Caches, c)

	site.caches = slices.DeleteFunc(site.caches, func(other *Cache) bool { return other == parent })
	site.caches = append(site.caches, c)
	return c
}

// IsCache reports whether the store is that of a cache.
func (s *Store) IsCache() bool { return s.cache != nil }

// Holds returns how many bytes of a file have arrived in the cache.
func (c *Cache) Holds(f *File) float64 {
	h := c.held[f]
	if h == nil {
		return 0
	}
	return h.have
}

// Cached returns the most bytes of a file that a read at the site would find in one of the site's own caches.
func (s *Site) Cached(f *sim.File) (most float64) {
	for c := s.cacheFor(FileOf(f)); c != nil && c.Site == s; c = c.parent {
		most = max(most, c.Holds(FileOf(f)))
	}
	return most
}

// cacheFor returns the cache that a site's reads of a file go to first, or nil. The site may be nil.
func (s *Site) cacheFor(f *File) *Cache {
	if s == nil || len(s.caches) == 0 {
		return nil
	}
	return s.caches[f.Number%len(s.caches)]
}

// reserve finds room for a file's first bytes, if the cache will keep them, and returns the holding. One that there is already must be pinned.
func (c *Cache) reserve(f *File, bytes float64) *holding {
	h, more := c.held[f], bytes
	if h != nil {
		more -= h.room
	} else if f.Size > c.Largest || !c.Admission.Decide(&f.public, &c.Site.Public, c.missed[f]) {
		return nil
	}
	if !c.clear(more) {
		c.Reads.Crowded++
		return nil
	}

	if h == nil {
		h = c.newHolding(f)
	}
	h.room = bytes
	c.Used += more
	return h
}

// clear gives up holdings until so many bytes are free. It gives up none in vain.
func (c *Cache) clear(bytes float64) bool {
	if c.Used-c.spare+bytes > c.Capacity {
		return false
	}
	for len(c.idle) > 0 && c.Used+bytes > c.Capacity {
		c.Counts.Evictions++
		c.held[c.idle[0].file].drop()
	}
	return c.Used+bytes <= c.Capacity
}

func (c *Cache) newHolding(f *File) *holding {
	h := &holding{cache: c, replica: replica{file: f, store: c.Store, index: -1}}
	h.replicaFacts = replicaFacts{File: &f.public, Site: &c.Site.Public, Store: c.Name, Made: c.grid.clock.Now()}
	h.public = sim.Replica(facts.New(&h.replicaFacts, &h.replica))
	c.held[f] = h
	c.Files++
	return h
}

// revalue is for a new eviction policy, which is asked in an order that every run repeats.
func (c *Cache) revalue() {
	bySerial := func(a, b *holding) int { return cmp.Compare(a.serial, b.serial) }
	for _, h := range slices.SortedFunc(maps.Values(c.held), bySerial) {
		h.value()
	}
	heap.Init(&c.idle)
}

// uncache takes a file that has no replica left out of all caches.
func (g *Grid) uncache(f *File) {
	for _, c := range g.Caches {
		h := c.held[f]
		if h != nil {
			h.drop()
		}
	}
}

// use holds it for a read, which the eviction policy learns of.
func (h *holding) use() {
	h.hold()
	h.Accesses++
	h.touch()
}

func (h *holding) hold() {
	h.withhold()
	h.pins++
}

func (h *holding) withhold() {
	c := h.cache
	if h.listed() {
		h.unlist()
		c.spare -= h.room
	}
	if len(c.idle) == 0 {
		c.spare = 0 // but for rounding
	}
}

func (h *holding) release() {
	h.pins--
	switch {
	case h.pins > 0:
	case h.doomed:
		h.free()
	case h.room == 0:
		h.drop()
	default:
		heap.Push(&h.cache.idle, &h.replica)
		h.cache.spare += h.room
	}
}

// drop hides it from new reads. Its room is free as soon as no one uses it.
func (h *holding) drop() {
	h.withhold()
	delete(h.cache.held, h.file)
	h.doomed = true
	if h.pins == 0 {
		h.free()
	}
}

func (h *holding) free() {
	c := h.cache
	c.Used -= h.room
	c.Files--
	if c.Files == 0 {
		c.Used = 0
	}
}
