package netmodels

import "github.com/gsl-sim/gsl/internal/tcp"

// explainOpening says what a flow of TCP waits for before it drains.
func (c *connection) explainOpening(h *Hindrance) {
	switch {
	case c.rounds > 1:
		h.Kind = BySlowStart
	case c.queuedAhead > 0:
		h.Kind, h.Channel = ByLink, c.bottleneck
	}
}

// explainLimit says what sets a flow's own limit, given the rate of its largest window, and returns that limit.
// The limit is a mean over a step, so it goes to the cause that it is within a tenth of.
func (c *connection) explainLimit(h *Hindrance, ceiling float64) float64 {
	const near = 0.9
	switch {
	case !c.seat.taken: // a link has nothing for it
	case c.limit >= near*c.capacityOf(c.bottleneck):
		h.Kind, h.Channel = ByLink, c.bottleneck
	case c.limit >= near*ceiling*(1-c.queued/c.roundTrip):
		h.Kind = ByWindow
	case c.lossy || c.path.Loss > 0:
		h.Kind = ByCongestion
	default:
		h.Kind = BySlowStart
	}
	return c.limit
}

// reviewDoubts looks, as a flow opens, for what only packets would get right.
func (n *Network) reviewDoubts(c *connection, packets float64) {
	const shortFor = 2 // time-outs
	const heavyLoss, tinyBuffer = 0.15, 3
	at, p := c.seat.at, &c.path
	if c.unanswered > heavyLoss || n.crowdOn(c.bottleneck).buffer.Limit < tinyBuffer && packets > tinyBuffer {
		n.doubt(tcp.HarshPath, c.bottleneck)
	}
	if at == nil {
		return
	}

	room := p.Share * (p.RoundTrip + p.Buffer/p.Capacity)
	if at.memberStreams > 1 && min(packets, c.sender.Window()) > room && packets/p.Share < shortFor*n.tcp.MinRTO {
		n.doubt(tcp.Incast, c.bottleneck)
	}

	other := at.members[0].more.connection
	if (other.law == tcp.BBR) != (c.law == tcp.BBR) {
		n.doubt(tcp.MixedControls, c.bottleneck)
	}
}

// reviewGuarantee is for a flow with a guarantee, which loses nothing.
func (n *Network) reviewGuarantee(t *Transfer) {
	for _, channel := range t.channels {
		if n.crowdOn(channel).buffer.Loss > 0 {
			n.doubt(tcp.LossyGuarantee, channel)
		}
	}
}

func (n *Network) doubt(what tcp.Doubt, on *Channel) {
	if n.doubted&what == 0 && n.tcp.Doubt != nil {
		n.doubted |= what
		n.tcp.Doubt(what, on.Name())
	}
}
