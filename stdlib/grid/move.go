package grid

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/retry"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

// A Place is where data comes from or goes: a store, else a site, else a node.
type Place struct {
	Store *Store
	Site  *Site
	Node  netmodels.Node

	cartridge *cartridge
}

func (p Place) node() netmodels.Node {
	switch {
	case p.Store != nil:
		return p.Store.Node
	case p.Site != nil:
		return p.Site.Gateway
	}
	return p.Node
}

func (r *replica) place() Place { return Place{Store: r.store, cartridge: r.cartridge} }

// A move carries bytes from one place to another. It takes its turn at the
// stores at its ends, and then is one flow through them and the network.
type move struct {
	grid         *Grid
	cause        Cause
	size, weight float64
	service      netmodels.Service
	from, to     Place
	path         *netmodels.Route // nil for the usual route
	done         func(Failure)
	ending       Ending
	arrived      float64      // once it has ended
	delay        *retry.Delay // what it waits for before it starts
	reading

	requests []request
	ends     [2]request // hold those
	asked    int
	entries  [2]listing // at its two nodes, while it is taking its turns
	timer    engine.Timer
	transfer *netmodels.Transfer
	abort    func()
	stopped  bool
}

// Move carries bytes that are no file between two places, neither of them a tape.
func (g *Grid) Move(cause Cause, size, weight float64, service netmodels.Service, from, to Place, done func(Failure)) *Errand {
	e := g.newErrand(done)
	m := &move{grid: g, cause: cause, size: size, weight: weight, service: service, from: from, to: to}
	if from.node() == to.node() && (from.Store != nil || to.Store != nil) {
		m.path = new(netmodels.Route)
	}
	e.attempt(m, size)
	return e
}

func (m *move) start() {
	m.requests = m.ends[:0]
	for _, end := range []Place{m.from, m.to} {
		if end.Store != nil && (len(m.requests) == 0 || m.requests[0].store != end.Store) {
			m.requests = append(m.requests, request{move: m, store: end.Store, cartridge: end.cartridge})
		}
	}
	// One order for all, so that no two moves each hold what the other needs. Tapes come first, since their queues are slow.
	rank := func(q request) int { return q.store.Index - min(1, q.store.Drives)*len(m.grid.Stores) }
	slices.SortFunc(m.requests, func(a, b request) int { return rank(a) - rank(b) })
	m.grid.active++
	up := m.grid.world.Up
	if len(m.requests) == 0 || !up(m.from.node()) || !up(m.to.node()) {
		m.carry()
		return
	}
	m.register()
	m.Fire()
}

func (m *move) after(delay float64) {
	m.grid.clock.Set(&m.timer, m.grid.clock.Now()+delay, engine.Release, m)
}

// Fire takes the next turn, or starts the flow once the move has them all.
func (m *move) Fire() {
	if m.asked < len(m.requests) {
		q := &m.requests[m.asked]
		m.asked++
		q.store.enqueue(q)
		return
	}
	m.unregister()
	m.carry()
}

func (m *move) carry() {
	leg := Leg{From: m.from.node(), To: m.to.node(), Size: m.size, Weight: m.weight, Service: m.service, Constraints: netmodels.Constraints{Path: m.path, Limit: math.Inf(1)}}
	options := hidden.Of(&leg.Service)
	options.Streams = max(options.Streams, int(hidden.Of(&m.cause).Streams))
	if m.read != nil && m.read.cached != nil && len(m.read.cached.fills) > 0 {
		hidden.Of(&leg).Fetch = m.read.fetchUnderWay
	}
	if s := m.from.Store; s != nil {
		s.constrain(&leg.Constraints, &s.reads, s.Read)
	}
	if s := m.to.Store; s != nil {
		s.constrain(&leg.Constraints, &s.writes, s.Write)
	}
	var err error
	m.transfer, m.abort, err = m.grid.world.Carry(leg, m.arrive)
	if err != nil {
		m.grid.world.Fail(source.Place(err, m.cause.At))
		return
	}
	if m.read != nil {
		m.beginReading()
	}
}

func (s *Store) constrain(c *netmodels.Constraints, way *engine.Resource, bandwidth float64) {
	if s.library != nil {
		c.Limit = min(c.Limit, bandwidth)
		return
	}
	c.Through = append(c.Through, netmodels.Stage{Resource: way, Bandwidth: bandwidth})
	if !math.IsInf(s.Both, 1) {
		c.Through = append(c.Through, netmodels.Stage{Resource: &s.both, Bandwidth: s.Both})
	}
}

func (m *move) arrive(ending Ending) {
	m.ending = ending
	m.finish(ending.Failure)
}

func (m *move) finish(failure Failure) {
	if failure == NoFailure {
		m.arrived = m.size
	} else {
		m.arrived = m.delivered()
	}
	m.abort = nil

	kept := failure == NoFailure || m.cause.retriesAfter(failure)
	if kept && m.from.Store != nil {
		m.from.Store.Counts.Read += m.arrived
	}
	if kept && m.to.Store != nil {
		m.to.Store.Counts.Written += m.arrived
	}
	m.stop()
	m.done(failure)
}

func (m *move) stop() {
	if m.abort != nil {
		m.abort()
	}
	m.unregister()
	m.leaveStores()
	m.endDelay()
	m.grid.active--
	m.stopped = true
}

func (m *move) leaveStores() {
	m.grid.clock.Cancel(&m.timer)
	for i := range m.asked {
		m.requests[i].store.leave(&m.requests[i])
	}
	m.asked = 0
}
