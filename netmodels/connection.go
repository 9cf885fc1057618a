package netmodels

import (
	"math"

	"github.com/gsl-sim/gsl/internal/tcp"
	"github.com/gsl-sim/gsl/netmodels/internal/fluid"
)

// A connection is what a flow with a congestion control has beyond a plain one. It waits for its latency, then for
// the time that slow start costs, and then drains under a limit that follows its window in a few steps.
type connection struct {
	law        tcp.Law
	streams    float64
	efficiency float64 // its data over that and its headers
	sender     fluid.Sender
	active     bool // it counts among the network's connections
	opened     bool
	rounds     int // of its slow start
	idleSince  float64

	// What it last found on its route.
	path                fluid.Path
	unit                fluid.Path // against which its bias counts
	bottleneck          *Channel
	seat                seat
	queued, queuedAhead float64 // the delay of standing queues: both ways, and on the way out
	unanswered          float64 // the chance that a packet or its acknowledgement is lost
	relaying            float64 // the time that a full packet takes on the links beside the bottleneck

	fillsAt, floodsAt float64
	cost              float64 // the bottleneck's bandwidth that it takes for each unit of its rate
	pacing
}

func (n *Network) makeConnection(t *Transfer) {
	if t.more.connection == nil {
		t.more.connection = new(connection)
	}
	packets := max(1, math.Ceil(t.Size/n.tcp.Payload()*(1-1e-15)))
	c := connection{law: n.control(t).Law, streams: min(float64(t.streams()), packets), efficiency: 1, cost: 1}
	if t.Size > 0 {
		c.efficiency = t.Size / (t.Size + packets*tcp.Header)
	}
	c.pacing = pacing{limit: math.Inf(1), since: math.Inf(1)}
	*t.more.connection, t.linux = c, true
}

// paced reports whether a flow goes by its congestion window. One that has or had a guarantee goes by that.
func (t *Transfer) paced() bool { return t.linux && t.more.connection.active }

// connect starts a flow. It opens only after its latency, when the others that start with it are known.
func (n *Network) connect(t *Transfer) {
	c := t.more.connection
	n.activate(t)
	wait := t.latency
	if n.look(t) && n.tcp.Handshake {
		wait += 2*t.latency + c.queued
	}
	t.after(wait, connecting)
}

func (n *Network) activate(t *Transfer) {
	c := t.more.connection
	c.active, c.opened = true, false
	c.sender = fluid.NewSender(c.law, &n.tcp)
	t.penalty, t.ceiling = 1, math.Inf(1)
	n.connected++
}

// open waits for the time that slow start, the queues and the other links add to that of the data.
func (n *Network) open(t *Transfer) {
	c, now := t.more.connection, n.clock.Now()
	c.rounds = 0
	switch {
	case n.look(t):
	case t.Size == 0:
		t.after(0, ending)
		return
	default: // it stands still, and opens when it can
		n.drain(t)
		return
	}

	packets := n.packetsLeft(t)
	if n.losesTooMuch(c.unanswered, packets*c.streams) {
		n.leaveSeat(t)
		t.Failure = PacketLost
		t.after(n.patience(c.path.RoundTrip), ending)
		return
	}

	n.reviewDoubts(c, packets)
	opening := c.sender.Open(&c.path, packets, n.tcp.Threshold)
	c.opened, c.rounds = true, opening.Rounds
	c.fillsAt, c.floodsAt = now-t.latency+opening.FillsIn, now-t.latency+opening.FloodsIn
	c.pacing = pacing{limit: math.Inf(1), since: math.Inf(1), reviews: mostReviews}
	c.keepQueue(packets)
	t.after(max(0, opening.Delay+c.queuedAhead+c.relaying*min(1, packets)), slowStart)
}

// losesTooMuch reports whether some packet is more likely than not to be lost at every try.
func (n *Network) losesTooMuch(loss, packets float64) bool {
	return loss > 0 && max(1, packets)*math.Pow(loss, float64(n.tcp.Retries+1)) > math.Ln2
}

// patience returns the time-outs that a sender bears before it gives up.
func (n *Network) patience(roundTrip float64) (seconds float64) {
	const longest = 120
	timeout, left := roundTrip+n.tcp.MinRTO, n.tcp.Retries+1
	for ; left > 0 && timeout < longest; left-- {
		seconds += timeout
		timeout *= 2
	}
	return seconds + float64(left)*longest
}

// idle takes a paused flow off its route.
func (n *Network) idle(t *Transfer) {
	t.more.connection.idleSince = n.clock.Now()
	n.disconnect(t)
}

// reconnect lets a paused flow go on. After a time-out's worth of silence, it starts slowly again.
func (n *Network) reconnect(t *Transfer) {
	c := t.more.connection
	sender, opened := c.sender, c.opened
	n.activate(t)
	switch {
	case t.stage == connecting || t.stage == waiting:
		t.after(t.more.rest, connecting)
	case !opened || n.clock.Now()-c.idleSince > c.path.RoundTrip+n.tcp.MinRTO:
		n.open(t)
	case t.stage == slowStart:
		c.sender, c.opened = sender, true
		t.after(t.more.rest, slowStart)
	default:
		c.sender, c.opened = sender, true
		n.drain(t)
	}
}

// disconnect takes a flow off its route. Where that leaves only a few, they need time to grow into its share.
func (n *Network) disconnect(t *Transfer) {
	c := t.more.connection
	if !c.active {
		return
	}
	c.active = false
	n.connected--

	at, claims := c.seat.at, 0.0
	if at != nil && c.seat.queues {
		claims = at.recentClaims(n.clock.Now(), c.path.RoundTrip+c.path.Queue)
	}
	queue := 0.0
	if claims > 0 {
		queue = at.standingDelay(n.clock.Now(), n.tcp.MTU/c.bottleneck.link.bandwidth)
	}
	n.leaveSeat(t)
	if claims > 0 && len(at.members) <= fewMembers {
		n.regrow(at, claims, queue)
	}
}
