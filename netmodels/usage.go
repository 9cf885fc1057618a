package netmodels

import (
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/netmodels/internal/packet"
)

// credit counts on its links what a transfer has moved, now that it has so much left.
func (t *Transfer) credit(left float64) {
	moved := max(0, t.left-left)
	t.left = min(t.left, left)
	moved = t.onWire(moved)
	for _, c := range t.channels[:t.forward] {
		c.bytes += moved
	}
}

// settle brings the statistics of all links up to now, once for each instant at which they are read.
func (n *Network) settle() {
	if n.settled == n.clock.Now() {
		return
	}
	n.settled = n.clock.Now()
	for _, t := range n.live {
		if t.stage == draining && t.flow.Running() {
			t.credit(n.solver.Remaining(&t.flow) * t.efficiency())
		}
	}
}

// RestartStatistics forgets what the links have carried so far.
func (n *Network) RestartStatistics() {
	n.settle()
	n.since = n.clock.Now()
	for _, line := range n.lines {
		if line != nil {
			line.RestartStatistics()
		}
	}
	for _, l := range n.platform.links {
		l.forward.bytes, l.backward.bytes = 0, 0
		if l.changes != nil {
			l.changes.offered.Restart(n.since)
			l.changes.carried[0].Restart(n.since)
			l.changes.carried[1].Restart(n.since)
		}
		if l.forward.ledger() != nil {
			l.changes.ledgers[0].reserved.Restart(n.since)
			l.changes.ledgers[1].reserved.Restart(n.since)
		}
	}
}

// Usage returns the bytes that a channel has carried, and their share of what its link could have.
func (n *Network) Usage(c *Channel) (bytes, utilization float64) {
	n.settle()
	reading := n.read(c)
	return reading.bytes, reading.UtilizationSince(Reading{since: n.since})
}

// A Reading is what a channel has carried and could have, since the statistics started.
type Reading struct {
	bytes, offered, since float64
	hiddenReading         // filled in by Readings, under Packet
}

func (n *Network) read(c *Channel) Reading {
	now := n.clock.Now()
	r := Reading{bytes: c.bytes, offered: c.link.bandwidth * (now - n.since), since: n.since}
	if changes := c.link.changes; changes != nil {
		r.bytes, r.offered = r.bytes+changes.carried[c.side()].Area(now), changes.offered.Area(now)
	}
	if n.Model == Packet {
		r.bytes = n.Way(c).Counts().Bytes
		r.offered += packet.Surplus(n.Way(c))
	}
	return r
}

// Readings returns the way to read some links' channels at this instant. Unlike Usage, it leaves even the rounding of later figures alone.
func (n *Network) Readings(links []*Link) func(*Channel) Reading {
	uncounted, highest := map[*Channel]float64{}, int32(0)
	for _, l := range links {
		highest = max(highest, l.id)
	}
	for i := 0; i < len(n.live) && len(links) > 0; i++ {
		if t := n.live[i]; t.stage == draining && t.flow.Running() {
			moved := t.onWire(t.left - n.solver.Remaining(&t.flow)*t.efficiency())
			for _, c := range t.channels[:t.forward] {
				if c.link.id <= highest {
					uncounted[c] += moved
				}
			}
		}
	}
	return func(c *Channel) Reading {
		r := n.read(c)
		r.bytes += uncounted[c]
		if n.Model == Packet {
			*hidden.Of(&r) = n.readQueue(c)
		}
		return r
	}
}

// UtilizationSince returns the used share of the bandwidth since an earlier reading, or since the
// statistics started if that is later. If none was offered, it is 0.
func (r Reading) UtilizationSince(earlier Reading) float64 {
	if earlier.since == r.since {
		r.bytes, r.offered = max(0, r.bytes-earlier.bytes), r.offered-earlier.offered
	}
	if r.offered <= 0 {
		return 0
	}
	return r.bytes / r.offered
}

// Progress returns what a transfer has left to move, and its rate: the present one of a flow, the mean one of packets, and else 0.
func (n *Network) Progress(t *Transfer) (left, rate float64) {
	if t.stage == sending {
		delivered := t.more.conn.Delivered()
		if delivered > 0 {
			rate = delivered / (n.clock.Now() - t.more.started)
		}
		return t.Size - delivered, rate
	}
	if !t.flow.Running() {
		return t.left, 0
	}
	rate = n.solver.Rate(&t.flow) * t.efficiency()
	return n.solver.Remaining(&t.flow) * t.efficiency(), rate
}
