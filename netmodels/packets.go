package netmodels

import (
	"cmp"
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/netmodels/internal/packet"
)

// What a user of the Packet model sets and reads.
type (
	// PacketConfig holds what all transfers have in common.
	PacketConfig = packet.Config
	// A Buffer describes queues.
	Buffer = packet.Buffer
	// A BufferPolicy decides which packets a buffer drops before it is full.
	BufferPolicy = packet.Policy
	// A Transport is the protocol of a transfer.
	Transport = packet.Transport
	// A Way is a channel's queue and its statistics.
	Way = packet.Way
	// A Queue is what a custom policy guards.
	Queue = packet.Queue
	// An Arrival is a packet that it decides about.
	Arrival = packet.Arrival
	// A Verdict is its answer.
	Verdict = packet.Verdict
)

// The policies, the transports, and the model's constants.
const (
	FIFO         = packet.FIFO
	RED          = packet.RED
	ARED         = packet.ARED
	CoDel        = packet.CoDel
	FQCoDel      = packet.FQCoDel
	CustomPolicy = packet.Custom
	TCP          = packet.TCP
	UDP          = packet.UDP
	HeaderSize   = packet.Header
	MaxPackets   = packet.MaxInFlight
)

// packets is what a network needs under the Packet model.
type packets struct {
	net   *packet.Net
	lines []*packet.Line // by link, once it is used
	paths [2][]*Way
	// extraStreams counts the open connections beyond each transfer's first.
	extraStreams map[*Way]int
}

// carriage is a transfer's part of that.
type carriage struct {
	conn      bundle
	losses    int64
	firstLoss float64
	started   float64
}

// Way returns a channel's queue, or nil if the model has no packets.
func (n *Network) Way(c *Channel) *Way {
	if n.Model != Packet {
		return nil
	}
	l := c.link
	missing := l.ID() + 1 - len(n.lines)
	if missing > 0 {
		n.lines = append(n.lines, make([]*packet.Line, missing)...)
	}

	if n.lines[l.id] == nil {
		own := n.Buffers(l)
		n.lines[l.id] = n.net.NewLine(packet.LineSpec{
			Shared: l.duplex == Shared, Private: l.duplex == FatPipe, Names: [2]func() string{l.forward.Name, l.backward.Name},
			Buffers: [2]*Buffer{cmp.Or(own[0], l.buffer), cmp.Or(own[1], l.buffer)},
		})
		n.updateLine(l)
	}
	return n.lines[l.id].Way(c.side())
}

func (n *Network) updateLine(l *Link) {
	if l.ID() < len(n.lines) && n.lines[l.id] != nil {
		n.lines[l.id].Change(l.bandwidth, l.latency, !l.down)
	}
}

// path returns a route as packets take it. It is good until the next call for the same side.
func (n *Network) path(side int, route *Route) packet.Path {
	n.paths[side] = n.paths[side][:0]
	for _, c := range route.Channels {
		n.paths[side] = append(n.paths[side], n.Way(c))
	}
	return packet.Path{Ways: n.paths[side], Distance: route.Distance}
}

func (n *Network) startPackets(t *Transfer) {
	more, route := t.more, &n.route.Route
	request := packet.Request{Size: t.left, Weight: t.Weight, Class: more.Class, Transport: more.Transport, Control: n.control(t)}

	b := t.heldBooking()
	if b != nil {
		n.clock.Set(&t.timer, b.End, engine.Release, (*expiry)(t))
		if n.Enforce {
			request.Guarantee = b.Rate
		}
	}

	out, back := n.path(0, &Route{t.channels, more.distance}), packet.Path{}
	if n.steering != nil {
		back = n.path(1, &more.bearing.back)
	} else if cmp.Or(more.Transport, n.Packets.Transport) == TCP {
		route.Channels, route.Distance = route.Channels[:0], 0
		retrace := more.Path != nil
		if !retrace {
			err := n.platform.Route(route, t.To, t.From)
			retrace = err != nil
		}
		if retrace {
			route.Channels, route.Distance = Reversed(t.channels), more.distance
		}
		back = n.path(1, route)
	}
	t.stage = sending
	if t.left == t.Size {
		more.started = n.clock.Now()
	}
	n.openStreams(t, request, out, back)
	n.setMilestone(t)
}

func (n *Network) stopPackets(t *Transfer) {
	more := t.more
	if t.flow.Running() {
		n.solver.Stop(&t.flow)
	}
	n.closeStreams(t)
	more.losses, more.firstLoss = t.Losses()
	t.left = more.conn.size - more.conn.tally().delivered
	t.stage = ending
}

// Losses returns how many of a transfer's data packets were dropped, and when the first was, or else NaN.
func (t *Transfer) Losses() (count int64, first float64) {
	if t.more != nil {
		count, first = t.more.losses, t.more.firstLoss
	}
	if t.stage == sending {
		sum := t.more.conn.tally()
		if count == 0 {
			first = sum.firstLoss
		}
		count += sum.losses
	}
	if count == 0 {
		first = math.NaN()
	}
	return count, first
}

// Window returns a TCP sender's congestion window in packets, summed over its streams, and NaN for any other transfer.
func (t *Transfer) Window() float64 {
	if t.stage != sending {
		return math.NaN()
	}
	return t.more.conn.Window()
}

// Flows returns how many transfers share a link now, in both directions.
func (n *Network) Flows(l *Link) int { return n.flowsOn(&l.forward) + n.flowsOn(&l.backward) }

func (n *Network) flowsOn(c *Channel) int {
	if n.Model == Packet {
		way := n.Way(c)
		return way.Senders() - n.extraStreams[way]
	}
	return c.resource.Flows()
}

// rivals returns how many transfers draw on the bandwidth that c does.
func (n *Network) rivals(c *Channel) int {
	switch c.link.duplex {
	case Shared:
		return n.Flows(c.link)
	case FatPipe:
		return 0
	}
	return n.flowsOn(c)
}
