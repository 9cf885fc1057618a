package netmodels

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/netmodels/internal/packet"
)

// A bearing is a transfer's part in routes that change or spread.
type bearing struct {
	key    uint64
	pinned bool        // its Path is not the route between its ends, so it keeps that while it can
	back   Route       // that of its acknowledgements, under Packet
	others []itinerary // those of its streams after the first, if each has a path of its own
	left   stage       // the one that it was in when it lost its route; booked if it must begin anew
}

// An itinerary is all the links that a connection needs.
type itinerary struct{ out, back Route }

func (i *itinerary) isCutOff(v view) bool {
	return v.firstBarred(i.out.Channels) != nil || v.firstBarred(i.back.Channels) != nil
}

func sameItinerary(a, b itinerary) bool {
	return sameRoute(&a.out, &b.out) && sameRoute(&a.back, &b.back)
}

// A plot is the itineraries of a transfer's connections. A flow has only the first, whatever its streams.
type plot struct {
	itinerary
	others []itinerary
}

func anyCutOff(all []itinerary, v view) bool {
	return slices.ContainsFunc(all, func(i itinerary) bool { return i.isCutOff(v) })
}

// setOut gives a transfer that starts its key, and the route for that.
func (n *Network) setOut(t *Transfer, distance float64) float64 {
	more := t.extras()
	if more.bearing == nil {
		more.bearing = new(bearing)
	}
	b := more.bearing
	*b = bearing{key: n.newKey(), back: Route{Channels: b.back.Channels[:0]}}
	more.distance = distance
	b.pinned = more.Path != nil && n.isOwnPath(t)

	if n.plot(t, settledLinks) || n.plot(t, allLinks) {
		n.adopt(t)
	}
	return more.distance
}

// isOwnPath reports whether a transfer's Path is more than the route between its ends.
// It may have been made long before the start, and so go round a failure that is over.
func (n *Network) isOwnPath(t *Transfer) bool {
	var usual Route
	if !n.seek(&usual, t.From, t.To, course{view: allLinks}) {
		return true
	}
	hasFailed := func(c *Channel) bool { return c.link.changes != nil && c.link.changes.news != nil }
	return !sameRoute(&usual, t.more.Path) && !slices.ContainsFunc(usual.Channels, hasFailed)
}

// plot puts a transfer's links under a view in n.plotted, and reports whether it has a way.
func (n *Network) plot(t *Transfer, v view) bool {
	key := t.more.bearing.key
	n.plotted.others = nil
	if !n.plotOne(&n.plotted.itinerary, t, course{v, key}) {
		return false
	}
	if key == 0 || n.Model != Packet || t.more.Rate > 0 || t.more.Timed {
		return true
	}

	n.plotted.others = make([]itinerary, n.connections(t, &packet.Request{Size: t.Size, Control: n.control(t)})-1)
	for i := range n.plotted.others {
		if !n.plotOne(&n.plotted.others[i], t, course{v, rank(key, i) | 1}) {
			n.plotOne(&n.plotted.others[i], t, course{v, key}) // it has run out of tries
		}
	}
	return true
}

func (n *Network) plotOne(i *itinerary, t *Transfer, c course) bool {
	more, out, back := t.more, &i.out, &i.back
	*out, *back = Route{Channels: out.Channels[:0]}, Route{Channels: back.Channels[:0]}

	onPath := more.bearing.pinned && c.view.firstBarred(more.Path.Channels) == nil
	if onPath {
		out.Channels, out.Distance = append(out.Channels, more.Path.Channels...), more.Path.Distance
	} else if more.bearing.pinned && t.From == t.To || !n.seek(out, t.From, t.To, c) || len(out.Channels) == 0 {
		return false
	}

	answered := n.Model == Packet && !n.sendsUDP(t)
	if !answered && !n.factors.CrossTraffic {
		return true
	}
	retrace := onPath || more.Path != nil && c.key == 0
	if retrace || !n.seek(back, t.To, t.From, c) && answered {
		back.Channels, back.Distance = Reversed(out.Channels), out.Distance
	}
	return true
}

// isOnPlotted reports whether a transfer has the links of n.plotted already.
func (n *Network) isOnPlotted(t *Transfer) bool {
	return sameItinerary(n.plotted.itinerary, t.itinerary(0)) && slices.EqualFunc(n.plotted.others, t.more.bearing.others, sameItinerary)
}

// itinerary returns that of one of a transfer's streams.
func (t *Transfer) itinerary(stream int) itinerary {
	b := t.more.bearing
	if stream > 0 && stream <= len(b.others) {
		return b.others[stream-1]
	}
	return itinerary{Route{t.channels[:t.forward], t.more.distance}, b.back}
}

// spreads reports whether a transfer's streams have paths of their own.
func (t *Transfer) spreads() bool { return t.more.bearing != nil && len(t.more.bearing.others) > 0 }

// pathsOf returns the way out and back of a stream, as packets take them.
func (n *Network) pathsOf(t *Transfer, stream int) (out, back packet.Path) {
	own := t.itinerary(stream)
	return n.path(0, &own.out), n.path(1, &own.back)
}

// adopt gives the links of n.plotted to a transfer that is on none.
func (n *Network) adopt(t *Transfer) {
	out, back, b := &n.plotted.out, &n.plotted.back, t.more.bearing
	t.channels = append(t.channels[:0], out.Channels...)
	t.forward = int32(len(out.Channels))
	if n.factors.CrossTraffic {
		t.channels = append(t.channels, back.Channels...)
	}
	b.back = Route{append(b.back.Channels[:0], back.Channels...), back.Distance}
	b.others = n.plotted.others
	t.more.distance, t.latency = out.Distance, out.Latency()
}

// isCutOff reports whether a view bars a link that the transfer needs.
func (t *Transfer) isCutOff(v view) bool {
	first := t.itinerary(0)
	return first.isCutOff(v) || anyCutOff(t.more.bearing.others, v)
}

// refreshRoute is for a transfer that was put off, and has no guarantee to keep it on the route that it had.
func (n *Network) refreshRoute(t *Transfer) {
	if t.heldBooking() == nil && n.plot(t, settledLinks) {
		n.adopt(t)
	}
}

// holdsBack makes a transfer that is about to begin wait or fail, if it has no route that works, and reports whether it did.
func (n *Network) holdsBack(t *Transfer) bool {
	if t.forward == 0 || !t.isCutOff(workingLinks) && !t.isCutOff(settledLinks) {
		return false
	}
	n.lapse(t)
	t.stage, t.more.bearing.left = rerouting, booked
	n.seekWayOn(t)
	return true
}

// reviewRoute stops a transfer whose route has failed, moves one whose route has changed, and lets one that waits go on if it can.
func (n *Network) reviewRoute(t *Transfer, changed bool) {
	switch {
	case t.stage == rerouting:
	case t.isCutOff(workingLinks):
		n.strand(t)
	case !changed || t.heldBooking() != nil || !n.plot(t, settledLinks) || n.isOnPlotted(t):
		return
	case t.stage == sending && !n.plotted.isCutOff(workingLinks) && !anyCutOff(n.plotted.others, workingLinks):
		n.movePackets(t)
		return
	default:
		n.strand(t)
	}
	if !t.hasLapsed() { // those go on when all have freed their links
		n.seekWayOn(t)
	}
}

// strand stops a transfer where it is, and counts what it has moved.
func (n *Network) strand(t *Transfer) {
	more, left := t.more, t.stage
	if !t.paused {
		more.rest = t.timer.When() - n.clock.Now()
	}
	n.halt(t)
	if t.linux && !t.paused {
		n.idle(t)
	}
	n.lapse(t)

	switch {
	case left == sending || left == stalled || n.LogP != nil && !t.staged():
		left = booked
	case n.Model == Delay && left == ending: // its latency comes first, and then its data
		needed := t.left / t.ceiling
		if more.rest < needed {
			t.credit(more.rest * t.ceiling)
		}
		more.rest = max(0, more.rest-needed)
	}
	t.stage, more.bearing.left = rerouting, left
}

// seekWayOn lets a stranded transfer go on if its route works. It fails if the routes have none for it, and will have none as the links are.
func (n *Network) seekWayOn(t *Transfer) {
	if !n.plot(t, settledLinks) {
		blocked := n.platform.walk.blocked
		if n.plot(t, workingLinks) {
			return
		}
		n.fail(t, LinkDown)
		if blocked.link != nil {
			n.steering.Blocked(blocked.zone.name, blocked.link.Name())
		}
		return
	}

	t.unwatch()
	n.adopt(t)
	n.watch(t)
	if !t.paused && !t.isCutOff(workingLinks) {
		n.goOn(t)
	}
}

// goOn takes a transfer up where it was stranded, on the route that it has now.
func (n *Network) goOn(t *Transfer) {
	t.stage = t.more.bearing.left
	if t.hasLapsed() {
		n.renew(t)
	}

	switch {
	case t.stage == booked:
		t.stage = waiting
		n.launch(t)
		return
	case n.Model == Delay:
		least, without := t.leastBandwidth()
		t.ceiling = least
		if without != nil && t.left > 0 {
			t.stage = stalled
		} else if t.stage == ending {
			t.more.rest += t.left / least
		}
	case t.linux && t.heldBooking() != nil:
		n.reviewGuarantee(t)
		n.weigh(t)
	case t.linux:
		t.penalty, t.ceiling = 1, math.Inf(1)
	default:
		n.weigh(t)
	}
	n.carryOn(t)
}

// movePackets sends a transfer's packets by n.plotted from now on. Its connections stay as they are.
func (n *Network) movePackets(t *Transfer) {
	n.countExtraStreams(t, -1)
	t.unwatch()
	n.adopt(t)
	n.watch(t)
	n.countExtraStreams(t, 1)

	for s := range t.more.conn.running {
		s.conn.Move(n.pathsOf(t, s.index))
	}
}
