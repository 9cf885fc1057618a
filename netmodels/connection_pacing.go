package netmodels

import (
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/tcp"
	"github.com/gsl-sim/gsl/netmodels/internal/fluid"
)

const (
	// mostReviews bounds the steps in which a flow's limit follows its window, and leastStep is the least growth of the window in one.
	mostReviews = 6
	leastStep   = 1.5
	// Among more than fewMembers, a flow's share hardly changes when one leaves.
	fewMembers = 8
)

// pacing is the limit that a flow's window sets on its rate, from one review to the next.
type pacing struct {
	limit     float64
	since     float64 // infinite before the first step
	packets   float64 // that a stream had left at the step's start
	lag       float64 // the time by which a mean rate has left the flow behind its window
	roundTrip float64 // that the step assumes
	held      bool    // by its bottleneck, so that its window goes by its share
	lossy     bool    // a loss has cut its window, or will in this step
	reviews   int     // that are left
}

// pace starts a step, for a flow that is about to drain, and returns its limit.
func (n *Network) pace(t *Transfer) float64 {
	c, now := t.more.connection, n.clock.Now()
	if c.since <= now || !c.seat.taken {
		n.catchUp(t)
		if !n.look(t) {
			c.since, c.limit = math.Inf(1), math.Inf(1)
			return math.Inf(1)
		}
	}

	p, packets := &c.path, n.packetsLeft(t)
	c.since, c.packets, c.roundTrip = now, packets, p.RoundTrip
	if p.FullIn <= 0 {
		c.roundTrip += p.Queue
	}
	rivals := c.seat.at != nil && len(c.seat.at.members) > 1
	if c.sender.Rate(c.roundTrip) >= p.Share {
		c.fillsAt = min(c.fillsAt, now)
		c.held = c.held || rivals && len(c.seat.at.members) > fewMembers
	}
	c.keepQueue(packets)

	rate, review := c.step(packets, rivals)
	c.cost = c.costOf(packets / min(rate, p.Share))
	if c.seat.at != nil && !c.seat.queues && rate < p.Share {
		at := c.seat.at
		n.leaveSeat(t)
		n.takeSeat(t, seat{at: at, load: rate * c.streams * n.tcp.MTU})
	}
	if n.inThrong(t) {
		c.cost = math.Round(c.cost*costSteps) / costSteps
	}
	c.limit = math.Inf(1)
	if rate < min(p.Capacity, p.Supply)*(1-1e-9) {
		c.limit = rate * c.streams * n.tcp.MTU
	}
	n.clock.Set(&t.timer, now+review, engine.Release, (*reviewer)(t))
	return c.limit
}

// catchUp moves the window on by the packets that the flow has sent in this step.
func (n *Network) catchUp(t *Transfer) {
	c, left := t.more.connection, n.packetsLeft(t)
	if t.flow.Running() {
		left = n.solver.Remaining(&t.flow) / n.tcp.MTU / c.streams
	}
	sent := c.packets - left
	if c.held || sent <= 0 {
		return
	}

	c.packets = left
	stretch, _ := c.sender.Advance(&c.path, c.roundTrip, fluid.Goal{Packets: sent, Window: math.Inf(1)})
	if math.IsInf(c.limit, 1) {
		c.lag = 0
		return
	}
	c.lag += sent*c.streams*n.tcp.MTU/c.limit - stretch.Seconds
}

// rateOver returns the rate at which the flow ends a stretch when its window would.
func (c *connection) rateOver(stretch fluid.Stretch) float64 {
	return stretch.Packets / max(stretch.Seconds-c.lag, stretch.Packets/c.path.Capacity)
}

// step returns the mean rate of a stream's window until the next review, and the time until that, which may be infinite.
func (c *connection) step(packets float64, rivals bool) (rate, review float64) {
	p, never := &c.path, math.Inf(1)
	c.held = c.held && rivals
	demand := c.sender.Demand(p, c.roundTrip)
	rate = demand
	c.lossy = c.sender.HasLost()

	if !c.held {
		goal := fluid.Goal{Packets: packets, Window: never}
		window, enough := c.sender.Window(), min(demand, p.Capacity)*c.roundTrip
		if c.reviews > 0 && window*leastStep < enough {
			goal.Window = window * max(leastStep, math.Pow(enough/window, 1/float64(c.reviews)))
			forecast := c.sender
			stretch, settled := forecast.Advance(p, c.roundTrip, goal)
			if !settled && stretch.Packets < packets && stretch.Seconds > 0 {
				c.reviews--
				return c.rateOver(stretch), stretch.Packets / c.rateOver(stretch)
			}
		}

		goal.Window = never
		forecast := c.sender
		stretch, _ := forecast.Advance(p, c.roundTrip, goal)
		c.lossy = forecast.HasLost()
		if stretch.Seconds > 0 {
			rate = c.rateOver(stretch)
		}
	}

	// A limit that others' queues have lowered must not outlast them.
	const minorQueue = 0.1
	if c.reviews > 0 && rate < p.Share && c.queued > minorQueue*c.roundTrip {
		c.reviews--
		return rate, max(c.roundTrip, packets/rate/float64(c.reviews+2))
	}
	return rate, never
}

// costOf returns the cost of a flow that will take some time. A lone stream's limit allows for its sawtooth already.
func (c *connection) costOf(seconds float64) float64 {
	at, p := c.seat.at, &c.path
	switch {
	case c.law == tcp.BBR:
		return fluid.BBRCost(seconds, p.Loss)
	case at == nil || len(at.members) == 1:
		return 1
	}
	return 1 / fluid.Utilization(c.law, p.Capacity*p.RoundTrip, p.Buffer, at.memberStreams)
}

// reviewer is a Transfer as the end of a step sees it.
type reviewer Transfer

func (r *reviewer) Fire() {
	t := (*Transfer)(r)
	n, c := t.network, t.more.connection
	rate := n.solver.Rate(&t.flow)
	if rate < c.limit*(1-1e-6) && n.solver.Bottleneck(&t.flow) == &c.bottleneck.pool().resource {
		n.catchUp(t)
		rate /= c.streams * n.tcp.MTU
		if rate < c.sender.Rate(c.roundTrip) && c.seat.at != nil && len(c.seat.at.members) > 1 {
			c.held = true
			c.fillsAt = min(c.fillsAt, n.clock.Now())
		}
	}
	n.retune(t)
}

// regrow gives the members of a crowd the windows that they had among some claims and behind some queue, and lets those grow.
func (n *Network) regrow(at *crowd, claims, queue float64) {
	var members [fewMembers]*Transfer // a review changes their order
	for _, t := range members[:copy(members[:], at.members)] {
		c := t.more.connection
		if t.stage != draining || !t.flow.Running() {
			continue
		}

		p := &c.path
		share := p.Capacity * c.seat.claim / claims
		if c.seat.claim > 0 && share*(p.RoundTrip+queue) >= p.Capacity*p.RoundTrip && math.IsInf(c.limit, 1) && c.cost == 1 {
			continue // its part of the queue fills the link at once
		}
		n.catchUp(t)
		if c.seat.claim > 0 && (c.held || c.sender.Rate(p.RoundTrip+queue) > share) {
			c.sender.Hold(share, p.RoundTrip+queue)
			c.lag = 0
			if c.sender.Rate(p.RoundTrip) < p.Capacity*c.seat.claim/at.claims {
				c.fillsAt = math.Inf(1)
			}
		}
		c.held, c.reviews = false, mostReviews
		n.retune(t)
	}
}
