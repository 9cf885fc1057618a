package packet

import (
	"math"

	"github.com/gsl-sim/gsl/internal/tcp"
	"github.com/gsl-sim/gsl/netmodels/internal/linux"
)

// openLinux gives a connection, whose hops are laid, the ends of Linux's TCP.
func (c *Conn) openLinux() {
	n := c.net
	setup := linux.Setup{Clock: n.clock, Wire: (*wire)(c), Settings: n.Linux, Control: c.Control, MinRTO: n.Linux.MinRTO}
	setup.Draws = n.controlDraws.Numbered(uint64(c.id))
	setup.RoundTrip = c.roundTrip()
	for i := range c.hops {
		setup.RoundTrip += linux.SynSize / c.hops[i].port.line.rate
	}
	if c.governed {
		setup.Control = nil
		setup.MinRTO = max(setup.MinRTO, c.patientRTO())
	}

	if c.ends == nil {
		c.ends = new(linux.Ends)
	}
	c.ends.Open(setup)
}

// offerToLinux lets the sender have the data that is ready.
func (c *Conn) offerToLinux(now float64) {
	c.ends.Sender.Offer(c.available(), now)
	if c.governed {
		c.sendPaced(now)
	}
}

func (c *Conn) receiveByLinux(k *packet, now float64) {
	segment := linux.Segment{Seq: k.seq, Stamp: k.stamp, Copy: k.copy, Marked: k.flags&marked != 0, Reduced: k.flags&reduced != 0}
	isAck := k.flags&acknowledges != 0
	c.net.recycle(k)
	if isAck {
		c.ends.Sender.Take(segment, now)
		(*wire)(c).Wake()
		return
	}

	c.ends.Receiver.Take(segment, now)
	c.received = c.ends.Receiver.InOrder()
	c.report()
}

// wire is a connection as its ends see it.
type wire Conn

func (w *wire) SendOut(s linux.Segment) bool {
	c := (*Conn)(w)
	size := float64(linux.SynSize)
	if s.Seq != linux.Syn {
		size = c.payloadOf(s.Seq) + tcp.Header
		c.sent = max(c.sent, s.Seq+1)
	}

	var f flags
	if s.Reduced {
		f = reduced
	}
	w.put(s, size, f, &c.hops[0])
	return !c.net.overflowed()
}

func (w *wire) SendBack(s linux.Segment) {
	size := float64(tcp.Header)
	if s.Seq == linux.Syn {
		size = linux.SynSize
	}
	w.put(s, size, acknowledges, w.back)
}

func (w *wire) put(s linux.Segment, size float64, f flags, first *hop) {
	if s.Markable {
		f |= markable
	}
	k := w.net.newPacket((*Conn)(w), s.Seq, size, f)
	k.hop = first
	k.stamp = s.Stamp
	k.copy = s.Copy
	first.port.offer(k, w.net.clock.Now())
}

func (w *wire) Wake() {
	c := (*Conn)(w)
	if c.governed {
		c.sendPaced(c.net.clock.Now())
	}
	c.order()
}

func (w *wire) GiveUp() { (*Conn)(w).giveUp() }

// sendGovernedByLinux is the end of sendPaced.
func (c *Conn) sendGovernedByLinux(now, share float64) {
	seq, isDue := c.ends.Sender.Due(c.windowFor(share))
	if isDue {
		c.owed = c.payloadOf(seq) + tcp.Header
		c.pause(now, share)
		c.ends.Sender.SendOne(now)
	}
}

// Limit says what holds back a connection that has a control, unless that is the link of a hop out.
// A link does if so many senders like this one could fill it, or if it has been busy for a round trip.
func (c *Conn) Limit(alike int) (limit linux.Limit, full int) {
	if c.Control == nil {
		return linux.NoData, -1
	}
	limit, rate := c.ends.Sender.Limit()
	if limit == linux.NoData {
		return limit, -1
	}

	rate *= float64(alike)
	now, trip := c.net.clock.Now(), c.roundTrip()
	slowest, least := -1, math.Inf(1)
	full, longest := -1, 0.0
	for i, h := 0, &c.hops[0]; h != nil; i, h = i+1, h.next {
		p := h.port
		p.bringUpToDate()
		if p.line.rate < least {
			slowest, least = i, p.line.rate
		}
		backlog, _ := (*Queue)(p).Backlog()
		wait := p.free + backlog/p.line.rate - now
		if wait > longest && p.waiting > 0 && now+wait-p.busySince > trip {
			full, longest = i, wait
		}
	}

	// A control that paces at what the link delivers keeps no queue there, and now and then drains one at 3/4 of that.
	const nearly = 0.7
	if full < 0 && (rate*c.net.MTU >= least || limit == linux.Pacing && rate*c.net.MTU >= nearly*least) {
		full = slowest
	}
	return limit, full
}
