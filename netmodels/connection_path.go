package netmodels

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/tcp"
	"github.com/gsl-sim/gsl/netmodels/internal/fluid"
)

// look works out what a flow of TCP finds on its route, and seats it there. It reports false if some link has nothing for it.
func (n *Network) look(t *Transfer) bool {
	c, now, mtu := t.more.connection, n.clock.Now(), n.tcp.MTU
	n.leaveSeat(t)
	if slices.ContainsFunc(t.channels, func(channel *Channel) bool { return c.capacityOf(channel) == 0 }) {
		return false
	}

	p := &c.path
	*p = fluid.Path{RoundTrip: 2 * t.more.distance, Capacity: math.Inf(1), Share: math.Inf(1), FullIn: math.Inf(1), FloodIn: math.Inf(1)}
	c.queued, c.queuedAhead, c.relaying = 0, 0, 0

	for _, channel := range t.channels {
		on, back := n.crowdOn(channel), n.crowdOn(channel.Reverse())
		capacity := c.capacityOf(channel)
		perPacket := mtu / channel.link.bandwidth
		ahead := on.standingDelay(now, perPacket)
		c.queuedAhead += ahead
		c.queued += ahead + back.standingDelay(now, perPacket)
		c.relaying += perPacket
		p.RoundTrip += 2*channel.link.latency + perPacket*(1+tcp.Header/mtu)

		share := on.shareOf(capacity, c.streams, c.streams/(on.memberStreams+c.streams))
		if share < p.Share {
			p.Share, c.bottleneck = share, channel
		}
		p.Capacity = min(p.Capacity, capacity)
	}
	arrives, returns := n.survival(t.channels)
	p.Loss, c.unanswered = 1-arrives, 1-arrives*returns

	n.lookAtBottleneck(t)
	n.sit(t)
	return true
}

// capacityOf returns what background traffic leaves of a channel for a flow's streams.
func (c *connection) capacityOf(channel *Channel) float64 {
	if channel.link.duplex == FatPipe {
		return c.streams * channel.link.bandwidth
	}
	return channel.pool().free()
}

// lookAtBottleneck completes the path, and turns it into one stream's part, in packets.
func (n *Network) lookAtBottleneck(t *Transfer) {
	c, now := t.more.connection, n.clock.Now()
	p, on := &c.path, n.crowdOn(c.bottleneck)
	perPacket, unit := n.tcp.MTU/c.bottleneck.link.bandwidth, c.streams*n.tcp.MTU

	p.RoundTrip += c.queued - on.standingDelay(now, perPacket)
	p.Queue = on.delay(now, perPacket)
	if p.Queue > 0 {
		p.FullIn, p.FloodIn = on.queue.Since-now, on.queue.Flood-now
	}
	c.relaying -= perPacket

	p.Burst = n.burstRoom(t, p.Capacity) / math.Pow(c.streams, fluid.BurstOverlap)
	p.Capacity /= unit
	p.Share /= unit
	p.Buffer = float64(on.buffer.Limit) * perPacket * p.Capacity // the flow's part of the packets that wait
	p.Supply = t.supply() / t.efficiency() / unit
}

// burstRoom returns the packets of slow start's surplus that the route's buffers can hold. Each acknowledgement sends two packets,
// and each link that is slower than all before it takes its part of the surplus.
func (n *Network) burstRoom(t *Transfer, narrowest float64) float64 {
	c, room := t.more.connection, math.Inf(1)
	arriving := min(2*narrowest, t.supply()/t.efficiency())
	for _, channel := range t.channels {
		capacity := c.capacityOf(channel)
		if capacity < arriving {
			room = min(room, float64(n.crowdOn(channel).buffer.Limit)*narrowest/(arriving-capacity))
			arriving = capacity
		}
	}
	return room
}

// supply returns the most that a transfer's stages pass.
func (t *Transfer) supply() float64 {
	if !t.staged() {
		return math.Inf(1)
	}
	least := t.more.Limit
	for _, stage := range t.more.Through {
		least = min(least, stage.Bandwidth)
	}
	return max(least, math.SmallestNonzeroFloat32)
}

// sit gives a flow its weight, and makes it a member of its bottleneck's crowd if it wants more than it will get there.
func (n *Network) sit(t *Transfer) {
	c := t.more.connection
	p, on, unit := &c.path, n.crowdOn(c.bottleneck), c.streams*n.tcp.MTU
	t.penalty = 1 / n.bias(t)
	claim := c.streams * t.Weight / t.penalty

	shared := c.bottleneck.link.duplex != FatPipe
	if shared && on.memberStreams > 0 {
		left := max(c.capacityOf(c.bottleneck)-on.load, p.Share*unit)
		p.Share = min(p.Capacity, left*claim/(on.claims+claim)/unit)
	}

	appetite := c.sender.Appetite(p, n.packetsLeft(t))
	s := seat{load: min(appetite, p.Share) * unit}
	if shared && appetite >= p.Share {
		s.at, s.claim = on, claim
	}
	n.takeSeat(t, s)
}

// bias returns a flow's weight, beside the first on its bottleneck. A disk has no bias, and one weight must serve for it and the links.
func (n *Network) bias(t *Transfer) float64 {
	const mostAtDisk = 2
	c := t.more.connection
	on := n.crowdOn(c.bottleneck)
	c.unit = c.path
	if on.streams > 0 {
		c.unit = on.unit
	}

	bias := fluid.Bias(c.law, &c.path) / fluid.Bias(c.law, &c.unit)
	for _, stage := range t.more.Through {
		if stage.Bandwidth/float64(stage.Resource.Flows()+1) < c.path.Share*c.streams*n.tcp.Payload() {
			return 1
		}
		bias = min(max(bias, 1.0/mostAtDisk), mostAtDisk)
	}
	return bias
}

// packetsLeft returns those of each stream, in full packets.
func (n *Network) packetsLeft(t *Transfer) float64 {
	return t.onWire(t.left) / n.tcp.MTU / t.more.connection.streams
}
