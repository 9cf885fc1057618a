package netmodels

// credit counts on its links what a transfer has moved since it was last credited.
func (n *Network) credit(t *Transfer) {
	left := t.left
	if t.flow.Running() {
		left = n.solver.Remaining(&t.flow) * n.efficiency()
	}
	moved := max(0, t.Size-left-t.credited)
	t.credited += moved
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
		n.credit(t)
	}
}

// RestartStatistics forgets what the links have carried so far.
func (n *Network) RestartStatistics() {
	n.settle()
	n.since = n.clock.Now()
	for _, l := range n.platform.links {
		l.forward.bytes, l.backward.bytes = 0, 0
		if l.changes != nil {
			l.changes.offered.Restart(n.since)
			l.changes.carried[0].Restart(n.since)
			l.changes.carried[1].Restart(n.since)
		}
	}
}

// Usage returns the bytes that a channel has carried, and their share of what its link could have.
func (n *Network) Usage(c *Channel) (bytes, utilization float64) {
	n.settle()
	now := n.clock.Now()
	bytes, offered := c.bytes, c.link.bandwidth*(now-n.since)
	if changes := c.link.changes; changes != nil {
		bytes, offered = bytes+changes.carried[c.side()].Area(now), changes.offered.Area(now)
	}
	if offered == 0 {
		return bytes, 0
	}
	return bytes, bytes / offered
}
