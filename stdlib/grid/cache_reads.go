package grid

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/netmodels"
)

// A part is some bytes of a file, counted from its start.
type part struct {
	file       *File
	start, end float64
}

func (p part) size() float64 { return p.end - p.start }

// readAt reads for a node: through its site's cache, unless the source is a store of that site.
func (g *Grid) readAt(e *Errand, cause Cause, p part, site *Site, node netmodels.Node) {
	c, to := site.cacheFor(p.file), Place{Node: node}
	switch {
	case e.over:
		return
	case c == nil || p.size() == 0 || len(p.file.Replicas) == 0:
		g.read(e, cause, p, to, true)
		return
	case site.offers(p.file):
		r := g.choose(cause, p.file, node, g.Source)
		if r == nil || r.store.Site == site {
			g.readReplica(e, cause, r, p, to, true)
			return
		}
	}
	if c.down() {
		c.readBehind(e, cause, p, to)
		return
	}
	c.serve(e, cause, p, to)
}

// offers reports whether a disk or tape of the site has a file, and is up.
func (s *Site) offers(f *File) bool {
	return slices.ContainsFunc(f.all, func(r *replica) bool { return r.ready && r.store.Site == s && !r.store.down() })
}

// readBehind reads from the first cache behind this one that can be of use, or else from the catalogue.
func (c *Cache) readBehind(e *Errand, cause Cause, p part, to Place) {
	for next := c.parent; next != nil; next = next.parent {
		if !next.Site.offers(p.file) && next.reaches(to.node()) {
			next.serve(e, cause, p, to)
			return
		}
	}
	c.grid.read(e, cause, p, to, true)
}

// reaches is true if there is no route at all, so that the transfer reports that mistake.
func (c *Cache) reaches(node netmodels.Node) bool {
	latency, _, err := c.grid.network.Forecast(c.Node, node)
	return err != nil || !c.down() && !math.IsInf(latency, 1)
}

// A cacheRead sends a part from a cache while the fills that it needs arrive. Its move is paused while it is a block ahead of them.
type cacheRead struct {
	part
	cache   *Cache
	errand  *Errand
	move    move
	holding *holding // nil if the cache keeps none of the file
	fills   []*fill
	allowed float64 // the position up to which it may send
	started bool
	over    bool
}

// serve goes on from where an errand has stopped.
func (c *Cache) serve(e *Errand, cause Cause, p part, to Place) {
	rest := part{p.file, min(e.position(), p.end), p.end}
	r := &cacheRead{part: p, cache: c, errand: e, holding: c.held[p.file]}
	r.move = move{grid: c.grid, cause: cause, size: rest.size(), weight: 1, from: Place{Store: c.Store}, to: to, done: r.sent, reading: e.nextReading()}
	e.cached = r
	e.cancel = r.stop
	c.count(rest)

	planned := 0.0
	if r.holding != nil {
		r.holding.use()
		planned = r.holding.room
		for _, f := range r.holding.fills {
			if !f.ended && f.start < rest.end && rest.start < f.end {
				r.join(f)
			}
		}
	}
	if planned < rest.end {
		r.fetchRest(c, rest, planned)
	}
	r.pace()
}

func (c *Cache) count(p part) {
	have := c.Holds(p.file)
	found := max(0, min(have, p.end)-p.start)
	c.Reads.HitBytes += found
	c.Reads.MissBytes += p.size() - found
	if have >= p.end {
		c.Reads.Hits++
		return
	}
	c.Reads.Misses++
	c.missed[p.file]++
}

// fetchRest starts the fill for what the cache neither has nor has asked for.
func (r *cacheRead) fetchRest(c *Cache, p part, planned float64) {
	g, cause := c.grid, r.move.cause
	f := &fill{part: part{p.file, planned, p.end}, cache: c, holding: c.reserve(p.file, p.end)}
	if f.holding == nil {
		f.start = max(planned, p.start)
	} else {
		f.holding.hold()
		f.holding.fills = append(f.holding.fills, f)
	}
	if r.holding == nil && f.holding != nil {
		r.holding = f.holding
		r.holding.use()
	}

	f.awaited = cause.Awaited
	if f.awaited {
		g.Awaited++
	}
	r.join(f)
	f.errand = g.newRead(f.part, f.arrived)
	f.errand.onProgress = f.tellReaders
	c.readBehind(f.errand, cause, f.part, Place{Store: c.Store})
}

func (r *cacheRead) join(f *fill) {
	r.fills = append(r.fills, f)
	f.readers = append(f.readers, r)
}

// pending returns the first of its fills that is not complete, or nil.
func (r *cacheRead) pending() *fill {
	for _, f := range r.fills {
		if !f.complete {
			return f
		}
	}
	return nil
}

// fetched returns the front of its part in the cache.
func (r *cacheRead) fetched() float64 {
	f := r.pending()
	if f == nil {
		return r.end
	}
	return min(f.errand.front(), justShortOf(f.end)) // only its end says that a fill is complete
}

func (r *cacheRead) front() float64 { return min(r.fetched(), r.move.front()) }

// delivered leaves out what the move has sent ahead of the fills.
func (r *cacheRead) delivered() float64 { return max(r.errand.arrived, r.front()-r.start) }

func (r *cacheRead) awaitFront(position float64) {
	if r.fetched() < min(position, r.end) {
		r.pending().errand.awaitFront(position)
		return
	}
	r.move.awaitFront(position)
}

// advance is called when its move or one of its fills has made progress.
func (r *cacheRead) advance() {
	switch {
	case r.over:
		return
	case !r.move.stopped:
		r.pace()
	case r.fetched() < r.end:
		r.awaitFront(r.end)
	case r.move.grid.world.Up(r.move.to.node()):
		r.finish(NoFailure)
	default:
		r.finish(HostDown)
	}
	r.errand.progressed()
}

// pace lets the move send up to the end of the block that is arriving.
func (r *cacheRead) pace() {
	m, fetched := &r.move, r.fetched()
	if !r.started && fetched < m.offset {
		r.awaitFront(m.offset)
		return
	}

	r.allowed = max(r.allowed, r.blockEnd(fetched, blocksOfCache))
	if r.allowed < r.end && m.front() >= r.allowed {
		m.grid.network.Pause(m.transfer)
		r.awaitFront(r.allowed)
		return
	}

	if r.allowed < r.end {
		m.awaitFront(r.allowed)
	}
	if !r.started {
		r.started = true
		m.start()
	} else if m.abort != nil {
		m.grid.network.Resume(m.transfer)
	}
}

func (r *cacheRead) sent(failure Failure) {
	switch {
	case failure == NoFailure:
		r.advance()
	case r.move.cause.retriesAfter(failure):
		r.retry()
	default:
		r.finish(failure)
	}
}

func (r *cacheRead) finish(failure Failure) {
	if r.over {
		return
	}
	r.stop()
	if failure == NoFailure {
		r.errand.arrived = r.size()
	}
	r.errand.finish(failure)
}

// stop lets the fills go on that the cache will keep.
func (r *cacheRead) stop() {
	r.over = true
	r.errand.arrived = r.delivered()
	r.errand.cached = nil
	if r.started && !r.move.stopped {
		r.move.stop()
	}
	for _, f := range r.fills {
		if f.holding == nil {
			f.close()
		}
	}
	if r.holding != nil {
		r.holding.release()
	}
}

// underWay follows an errand through the caches, to the one whose move it waits for.
func (e *Errand) underWay() (*Errand, *move) {
	if e.cached == nil {
		return e, e.move
	}
	f := e.cached.pending()
	if f == nil {
		return e, &e.cached.move
	}
	return f.errand.underWay()
}

func (e *Errand) fetchUnderWay() *netmodels.Transfer {
	own, m := e.underWay()
	if own == e || m == nil || m.stopped || m.abort == nil {
		return nil
	}
	return m.transfer
}
