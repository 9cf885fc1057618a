package netmodels

import "github.com/gsl-sim/gsl/netmodels/internal/packet"

// A Load is steady traffic on a route, which stops while either end is down. It takes
// its bandwidth before any flow does. Under the Packet model it is packets like any others.
type Load struct {
	network       *Network
	ends          [2]*nodeState
	channels      []*Channel
	rate, applied float64
	source        *packet.Steady
	from, to      Node
	key           uint64
}

// AddLoad returns a load between two nodes, with a rate of zero.
func (n *Network) AddLoad(from, to Node, route *Route, class string) *Load {
	l := &Load{network: n, ends: [2]*nodeState{n.node(from), n.node(to)}, channels: route.Channels, from: from, to: to}
	if n.Model == Packet && len(route.Channels) > 0 {
		l.source = n.net.NewSteady(n.path(0, route), class)
	}
	for _, end := range l.ends {
		end.loads = append(end.loads, l)
	}
	if n.steering != nil {
		l.key = n.newKey()
		l.follow()
	}
	n.loads = append(n.loads, l)
	return l
}

// SetRate changes the load from now on.
func (l *Load) SetRate(rate float64) {
	l.rate = rate
	if l.ends[0].down || l.ends[1].down || l.network.partitions.Separates(l.from, l.to) {
		rate = 0
	}

	for _, c := range l.channels {
		asked := &l.network.changesOf(c.link).background[c.side()]
		*asked += rate - l.applied
		if *asked < c.link.bandwidth*1e-12 {
			*asked = 0 // what rounding leaves when a load comes and goes
		}
		l.network.refresh(c.link)
	}

	l.applied = rate
	if l.source != nil {
		l.source.SetRate(rate)
	}
}

// backgroundOn returns the steady traffic that is asked of the bandwidth that c draws on.
func (c *Channel) backgroundOn() float64 {
	switch changes := c.link.changes; {
	case changes == nil:
		return 0
	case c.link.duplex == Shared:
		return changes.background[0] + changes.background[1]
	default:
		return changes.background[c.side()]
	}
}

func (c *Channel) free() float64 { return max(0, c.link.bandwidth-c.backgroundOn()) }

// Starving returns a link that has no bandwidth left for a flow or a delay, or nil.
func (n *Network) Starving(t *Transfer) *Link {
	if n.unsettled > 0 || n.reviewing.Pending() { // it may be about to get another route
		return nil
	}
	if t.stage == stalled {
		_, without := t.leastBandwidth()
		if without != nil {
			return without.link
		}
	}
	if t.stage != draining || !t.flow.Running() || n.Model == Delay {
		return nil
	}
	for _, c := range t.channels {
		if c.link.bandwidth == 0 || c.link.duplex != FatPipe && c.free() == 0 {
			return c.link
		}
	}
	return nil
}
