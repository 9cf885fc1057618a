package netmodels

import "github.com/gsl-sim/gsl/engine"

// A milestone is a point in a transfer's data that its owner waits for.
type milestone struct {
	transfer *Transfer
	bytes    float64
	passed   engine.Handler // nil if there is none
	timer    engine.Timer   // keeps the owner out of the handling of a packet
}

// Notify fires passed once, when a transfer's data flow and so many bytes have arrived, and never from within this call.
// It replaces an earlier call, and lapses when the transfer ends. Under Delay, only a transfer with constraints has data that flow.
func (m networkMethods) Notify(t *Transfer, bytes float64, passed engine.Handler) {
	n, more := m.network, t.extras()
	if more.milestone == nil {
		more.milestone = &milestone{transfer: t}
	}
	n.clock.Cancel(&more.milestone.timer)
	more.milestone.bytes = bytes
	more.milestone.passed = passed
	n.setMilestone(t)
}

func (t *Transfer) hasMilestone() bool {
	return t.more != nil && t.more.milestone != nil && t.more.milestone.passed != nil
}

// setMilestone must be called whenever a transfer's data begin to flow.
func (n *Network) setMilestone(t *Transfer) {
	if !t.hasMilestone() {
		return
	}

	m := t.more.milestone
	switch {
	case t.stage == sending:
		n.countPackets(m)
	case t.flow.Running():
		n.solver.Notify(&t.flow, max(0, t.Size-m.bytes)/t.efficiency(), m)
	}
}

// countPackets asks each stream for its share of what is missing. One of them has that no later than all have the whole.
func (n *Network) countPackets(m *milestone) {
	streams := &m.transfer.more.conn
	delivered := streams.Delivered()
	if delivered > 0 && delivered >= m.bytes {
		n.clock.Set(&m.timer, n.clock.Now(), engine.Release, m)
		return
	}
	for s := range streams.running {
		s.conn.NotifyAfter((m.bytes-delivered)/float64(streams.open), (*packetsArrived)(m))
	}
}

// packetsArrived is a milestone as a stream sees it.
type packetsArrived milestone

func (p *packetsArrived) Fire() { p.transfer.network.setMilestone(p.transfer) }

func (m *milestone) Fire() {
	passed := m.passed
	m.passed = nil
	passed.Fire()
}

func (n *Network) dropMilestone(t *Transfer) {
	if t.hasMilestone() {
		t.more.milestone.passed = nil
		n.clock.Cancel(&t.more.milestone.timer)
	}
}
