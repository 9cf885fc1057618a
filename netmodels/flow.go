package netmodels

import (
	"cmp"
	"math"

	"github.com/gsl-sim/gsl/internal/hidden"
)

// crossTraffic is the load on the route back, for each unit of a flow's rate.
const crossTraffic = 0.05

func (n *Network) weighsByLatency() bool { return n.Model == CM02 || n.Model == LV08 }

// efficiency is the bytes that a flow moves for each byte of bandwidth that it is given.
func (t *Transfer) efficiency() float64 {
	if t.linux {
		return t.more.connection.efficiency
	}
	return t.network.factors.Efficiency
}

// onWire returns what links count for some of a flow's data, which is with its headers if it has any.
func (t *Transfer) onWire(data float64) float64 {
	if t.linux {
		return data / t.more.connection.efficiency
	}
	return data
}

// timeFor is for a link's part in a weight or an overhead. One with no bandwidth has none, since it stops the flow anyway.
func timeFor(bytes, bandwidth float64) float64 {
	if bandwidth == 0 {
		return 0
	}
	return bytes / bandwidth
}

func (n *Network) startFlow(t *Transfer) {
	n.weigh(t)
	t.after(t.latency*n.factors.Latency, waiting)
}

// weigh gives a flow the penalty and the ceiling of its route.
func (n *Network) weigh(t *Transfer) {
	wait := t.latency * n.factors.Latency
	t.penalty, t.ceiling = 1, math.Inf(1)
	if n.weighsByLatency() {
		if wait > 0 {
			t.penalty = t.latency
		}
		if t.latency == 0 || n.Window > 0 {
			t.ceiling, _ = t.leastBandwidth()
			t.ceiling *= float64(t.streams())
		}
	}
	if n.factors.PenaltyBytes > 0 && wait > 0 {
		for _, c := range t.channels[:t.forward] {
			t.penalty += timeFor(n.factors.PenaltyBytes, c.link.bandwidth)
		}
	}
}

// drain hands what is left of a transfer to the solver.
func (n *Network) drain(t *Transfer) {
	streams := float64(t.streams())
	var limit float64
	if t.paced() {
		hidden.Of(n.solver).SetTolerance(0) // a window follows the rate that its flow gets, so that must not lag
		limit = n.pace(t)
	} else {
		limit = min(t.ceiling, n.windowLimit(t))
	}
	t.flow.Reset(len(t.channels))
	limit = min(limit, n.useStages(t))
	for i, c := range t.channels {
		if n.Model == Delay {
			break
		}
		cost := t.costAt(i)
		if c.link.duplex == FatPipe {
			limit = min(limit, streams*c.link.bandwidth/cost)
			continue
		}
		pool := c.pool()
		open := pool.open()
		if pool.resource.Capacity() != open {
			n.solver.SetCapacity(&pool.resource, open)
		}
		t.flow.Use(&pool.resource, cost)
	}
	t.stage = draining
	weight, floor := streams*t.Weight/t.penalty, n.raiseFloor(t, limit)
	if t.paced() && n.inThrong(t) {
		weight, limit = alike(weight, limit)
	}
	t.flow.Guarantee(floor, weight)
	n.solver.Start(&t.flow, t.left/t.efficiency(), weight, max(0, limit-floor), (*progress)(t))
	n.setMilestone(t)
}

// costAt returns the load on a transfer's i-th channel for each unit of its rate.
func (t *Transfer) costAt(i int) float64 {
	if i >= int(t.forward) {
		return crossTraffic
	}
	if t.linux && t.channels[i] == t.more.connection.bottleneck {
		return t.more.connection.cost
	}
	return 1
}

// windowLimit returns the rate that the receiver's window allows.
func (n *Network) windowLimit(t *Transfer) float64 {
	window, trip := n.Window, 2*t.latency
	streams := float64(t.streams())
	if t.linux {
		window = n.tcp.Window / t.efficiency()
	}
	if n.Model == Packet && n.Enforce && cmp.Or(t.Service().Transport, n.Packets.Transport) == TCP {
		window = n.Packets.Window * n.Packets.MTU
		if n.control(t) != nil {
			window = math.Floor(n.tcp.Window/n.tcp.Payload()) * n.tcp.MTU
		}
		streams = 1 // a guarantee keeps one connection
		for _, c := range t.channels {
			trip += timeFor(3*n.Packets.MTU, c.link.bandwidth) // its own packet, and another's ahead of that and of the answer
		}
	}
	if window == 0 || trip == 0 {
		return math.Inf(1)
	}
	return streams * window / trip
}

// retune restarts a flow whose weight or limit has changed.
func (n *Network) retune(t *Transfer) {
	if t.stage != draining || !t.flow.Running() {
		return
	}
	n.halt(t)
	if t.paced() && !t.more.connection.opened {
		n.open(t)
		return
	}
	n.drain(t)
}

// repenalize follows SimGrid in adding a change to a flow's penalty, as long as that stays positive.
func (t *Transfer) repenalize(change float64) {
	if t.penalty+change > 0 {
		t.penalty += change
	}
}
