package netmodels

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/netmodels/planner"
)

// How the bookings that were admitted are kept. A flow gets its rate as a floor,
// which comes off its links' bandwidths before the solver shares the rest.

// heldBooking returns nil unless the transfer has a guarantee now.
func (t *Transfer) heldBooking() *Booking {
	b := t.latestBooking()
	if b != nil && b.held {
		return b
	}
	return nil
}

// setActive counts a booking among those that have begun, or takes it out.
func (n *Network) setActive(b *Booking, active bool) {
	if b.active == active {
		return
	}
	terms := -1
	b.active = active
	if active {
		terms = 1
	}

	for i := range b.claims {
		c := &b.claims[i]
		l := c.pool.ledger()
		l.active.add(b.Rate*c.cost, terms)
		l.reserved.Set(n.clock.Now(), l.active.sum)
		n.rebalance(c.pool)
	}
}

// release gives up a transfer's guarantee, if it has one. It must not be draining.
func (n *Network) release(t *Transfer) {
	b := t.heldBooking()
	if b != nil {
		b.unhold()
		n.setActive(b, false)
	}
}

// rebalance cuts all guarantees on a bandwidth by one factor while it has shrunk below their sum.
func (n *Network) rebalance(pool *Channel) {
	l, overbooked := pool.ledger(), 0.0
	if l == nil {
		return
	}
	if l.active.sum > pool.free()+2*planner.Slack*pool.link.bandwidth {
		overbooked = l.active.sum / pool.free()
	}
	if overbooked == l.overbooked {
		return
	}
	l.overbooked = overbooked
	n.startWatching()
	for _, w := range pool.link.changes.watchers[pool.side()] {
		if w.transfer.heldBooking() != nil {
			if overbooked > 0 {
				w.transfer.Booking().Link = pool.link
			}
			n.retune(w.transfer)
		}
	}
}

// raiseFloor returns the part of a flow's rate that is not shared, and takes it off its links.
func (n *Network) raiseFloor(t *Transfer, limit float64) float64 {
	b := t.heldBooking()
	if b == nil {
		return 0
	}
	cut := 1.0
	for i := range b.claims {
		cut = max(cut, b.claims[i].pool.ledger().overbooked)
	}
	for _, c := range t.channels[:t.forward] {
		if c.link.duplex == FatPipe && c.link.bandwidth*t.efficiency() < b.Rate {
			t.Booking().Link = c.link
		}
	}
	b.floor = min(b.Rate/cut, limit*t.efficiency())
	n.addFloor(b, 1)
	if b.Late(n.clock.Now() + t.left/b.floor) {
		n.clock.Set(&t.timer, b.End, engine.Release, (*expiry)(t))
	}
	return b.floor / t.efficiency()
}

func (n *Network) addFloor(b *Booking, terms int) {
	for i := 0; i < len(b.claims) && b.floor > 0; i++ {
		c := &b.claims[i]
		c.pool.ledger().floors.add(b.floor*c.cost, terms)
		n.solver.SetCapacity(&c.pool.resource, c.pool.open())
	}
}

func (n *Network) dropFloor(t *Transfer) {
	b := t.latestBooking()
	if b != nil {
		n.addFloor(b, -1)
		b.floor = 0
	}
}

// open returns the bandwidth that flows share.
func (c *Channel) open() float64 {
	l := c.ledger()
	if l == nil || l.floors.terms == 0 {
		return c.free()
	}

	left := c.free() - l.floors.sum
	if left > planner.Slack*c.link.bandwidth {
		return left
	}
	return 0
}

// expiry is a Transfer as the end of its booking sees it.
type expiry Transfer

// Fire lets a late transfer go on with no guarantee, since others may have booked the time after it. Where none is
// enforced, it keeps its booking until it is done, as in Munir et al., so that admission counts the TCP transfers that are still there.
func (e *expiry) Fire() {
	t := (*Transfer)(e)
	n, b := t.network, t.latestBooking()
	if t.stage == sending && n.Enforce {
		n.release(t)
		if !t.more.conn.AllSent() {
			t.more.conn.Forfeit()
		}
		return
	}
	if t.stage == sending {
		const leastExtension = 0.1
		until := n.clock.Now() + max(leastExtension, (n.clock.Now()-b.Start)/4)
		b.unhold()
		n.hold(b, until)
		n.clock.Set(&t.timer, until, engine.Release, e)
		return
	}
	n.halt(t)
	n.release(t)
	n.drain(t)
}

// Reserved returns the share of a channel's bandwidth that bookings have held, on average.
func (n *Network) Reserved(c *Channel) float64 {
	l := c.ledger()
	if l == nil {
		return 0
	}

	offered := n.read(c).offered
	if offered > 0 {
		return l.reserved.Area(n.clock.Now()) / offered
	}
	return 0
}
