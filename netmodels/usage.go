package netmodels

// credit counts on its links what a transfer has moved, now that it has so much left.
func (t *Transfer) credit(left float64) {
	moved := max(0, t.left-left)
	t.left = min(t.left, left)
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
		if t.flow.Running() {
			t.credit(n.solver.Remaining(&t.flow) * n.efficiency())
		}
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

// Progress returns what a transfer has left to move, and its present rate. That is 0 unless it is draining as a flow.
func (n *Network) Progress(t *Transfer) (left, rate float64) {
	if !t.flow.Running() {
		return t.left, 0
	}
	rate = n.solver.Rate(&t.flow) * n.efficiency()
	return n.solver.Remaining(&t.flow) * n.efficiency(), rate
}
