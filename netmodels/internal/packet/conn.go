package packet

import (
	"cmp"
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/tcp"
	"github.com/gsl-sim/gsl/netmodels/internal/linux"
)

// batch is how many packets' worth of data a supply is asked for at a time.
const batch = 16

// A Request describes a transfer.
type Request struct {
	Size, Weight float64
	Guarantee    float64 // a rate, with headers; 0 for none
	Class        string
	Transport    Transport
	Control      *tcp.Control // makes TCP Linux's
	// Done fires when the receiver has it all, or the sender has given up. It must close the connection.
	Done engine.Handler
	// Supply, if set, is asked for more bytes before they are sent, and answers by calling Supplied.
	Supply func(bytes float64)
	// RunsLow, if set, is told when little is left to send, until it reports that it has found no more to take over.
	RunsLow func() (found bool)
}

// A Path is the ways that packets take in one direction, and the latency beyond theirs.
type Path struct {
	Ways     []*Way
	Distance float64
}

// A Conn is one transfer's sender and receiver. It makes each packet as it sends it.
type Conn struct {
	net      *Net
	hops     []hop // out, then back
	back     *hop
	payload  float64 // of every packet but the last
	count    int64
	sent     int64 // distinct packets
	ready    int64 // those whose data the sender has
	asked    int64 // and those that the supply is working on
	received int64 // under TCP, in order
	inFlight int
	closed   bool
	paused   bool
	governed bool // it has or had a guarantee
	tcp      newReno
	ends     *linux.Ends // in its place, if there is a Control
	Request

	// Losses counts its data packets that were dropped.
	Losses    int64
	FirstLoss float64
	Failed    bool

	id        int64
	lanes     []*lane // its own, of which it uses the first used
	used      int
	timer     engine.Timer // to retransmit, or to give up
	pacing    engine.Timer
	owed      float64 // the bytes whose time a governed sender has yet to wait
	waiting   bool    // UDP: for the last packet to leave
	milestone int64   // the count of received packets at which passed fires
	passed    engine.Handler
}

// Open returns a connection that is yet to start. The way out must have a link. Only TCP uses the way back.
func (n *Net) Open(r Request, out, back Path) *Conn {
	c := engine.Reuse(&n.conns)
	n.serial++
	r.Transport = cmp.Or(r.Transport, n.Transport)
	if r.Transport != TCP {
		r.Control = nil
	}
	*c = Conn{net: n, Request: r, id: n.serial, hops: c.hops[:0], lanes: c.lanes, governed: r.Guarantee > 0, payload: n.MTU, tcp: newReno{early: c.tcp.early}, ends: c.ends}
	c.layBoth(out, back)
	if r.Transport == TCP {
		c.payload -= HeaderOf(c.Control)
		c.tcp.reset(n)
	}

	// The factor keeps a size that rounding has left a hair too large from taking another packet.
	c.count = int64(min(max(1, math.Ceil(r.Size/c.payload*(1-1e-15))), 1<<62))
	if r.Supply == nil {
		c.ready, c.asked = c.count, c.count
	}

	if c.Control != nil {
		c.openLinux()
	} else if c.governed {
		c.tcp.leastRTO = max(c.tcp.leastRTO, c.patientRTO())
		c.tcp.rto = max(c.tcp.rto, c.tcp.leastRTO)
	}
	c.enrol(1)
	return c
}

// Move sends the packets that are made from now on by other paths. Those under way keep their hops.
func (c *Conn) Move(out, back Path) {
	c.enrol(-1)
	c.hops = nil
	c.layBoth(out, back)
	c.enrol(1)
}

func (c *Conn) layBoth(out, back Path) {
	first := c.lay(out, 1)
	if c.Transport == TCP {
		c.lay(back, HeaderOf(c.Control)/c.net.MTU)
		c.back = &c.hops[first]
	}
	for i := 1; i < len(c.hops); i++ {
		if i != first {
			c.hops[i-1].next = &c.hops[i]
		}
	}
}

// lay adds the hops of a path, whose traffic is so much of the data's, and returns how many there now are.
func (c *Conn) lay(path Path, scale float64) int {
	add := func(w *Way) {
		p := w.portFor(c)
		c.hops = append(c.hops, hop{port: p, way: w, lane: p.laneFor(c, scale)})
	}
	for _, w := range path.Ways {
		add(w)
	}
	if path.Distance > 0 || len(path.Ways) == 0 {
		span := c.net.NewLine(LineSpec{Buffers: [2]*Buffer{{Limit: MaxInFlight}}})
		span.Change(math.MaxFloat64, path.Distance, true)
		add(span.Way(0))
	}
	return len(c.hops)
}

func (c *Conn) ownLane(scale float64) *lane {
	if c.used == len(c.lanes) {
		c.lanes = append(c.lanes, new(lane))
	}
	l := c.lanes[c.used]
	*l, c.used = lane{share: share{weight: c.Weight * scale, rate: c.Guarantee * scale}}, c.used+1
	return l
}

// enrol counts the connection among the users of its ways and ports, or with a sign of -1 takes it out.
func (c *Conn) enrol(sign int) {
	for h := &c.hops[0]; h != nil; h = h.next {
		h.enrol(c.Weight, sign)
		if c.Transport != steady {
			h.way.senders += sign
		}
	}
	for h := c.back; h != nil; h = h.next {
		h.enrol(c.Weight*HeaderOf(c.Control)/c.net.MTU, sign)
	}
}

// Start sends the first packets.
func (c *Conn) Start() { c.proceed() }

// Close stops the sender. Its packets go on, and the connection is used again once they are gone.
func (c *Conn) Close() {
	c.enrol(-1)
	c.net.clock.Cancel(&c.timer)
	c.net.clock.Cancel(&c.pacing)
	if c.Control != nil {
		c.ends.Close()
	}
	c.closed = true
	if c.inFlight == 0 {
		c.net.conns = append(c.net.conns, c)
	}
}

// SetPaused holds new data back, or lets it go on.
func (c *Conn) SetPaused(paused bool) {
	c.paused = paused
	if !paused || c.Control != nil {
		c.proceed()
	}
}

// Supplied says that the bytes last asked for are there.
func (c *Conn) Supplied() {
	c.ready = c.asked
	c.proceed()
}

func (c *Conn) proceed() {
	now := c.net.clock.Now()
	switch {
	case c.Control != nil:
		c.offerToLinux(now)
	case c.governed:
		c.sendPaced(now)
	case c.Transport == TCP:
		c.resume(now)
	case !c.waiting:
		c.emit(now)
	}
	c.order()
}

// order keeps the supply a batch ahead of the sender, so that it is held back by a slow network and holds back a fast one.
func (c *Conn) order() {
	if c.RunsLow != nil && c.count-c.sent <= batch && !c.paused && !c.RunsLow() {
		c.RunsLow = nil
	}
	if c.asked == c.ready && c.ready < c.count && c.ready-c.sent <= batch && !c.paused {
		c.asked = min(c.count, c.ready+batch)
		c.Supply(c.bytesIn(c.asked) - c.bytesIn(c.ready))
	}
}

// available returns the number of the first packet that cannot be sent yet.
func (c *Conn) available() int64 {
	if c.paused {
		return c.sent
	}
	return c.ready
}

// bytesIn returns the data in the first packets.
func (c *Conn) bytesIn(packets int64) float64 {
	if packets == c.count {
		return c.Size
	}
	return float64(packets) * c.payload
}

func (c *Conn) payloadOf(seq int64) float64 {
	if seq+1 < c.count {
		return c.payload
	}
	return c.Size - c.bytesIn(seq)
}

// Delivered returns the bytes that the receiver has. Under TCP, they are those in order.
func (c *Conn) Delivered() float64 { return c.bytesIn(c.received) }

// Plight says what the connection waits for: a time-out, its supply, or else the hop
// out with the most left to send, if any has something, and when that will have sent it.
func (c *Conn) Plight() (stalled, starved bool, busiest int, drains float64) {
	busiest, drains = -1, c.net.clock.Now()
	for i, h := 0, &c.hops[0]; h != nil; i, h = i+1, h.next {
		h.port.bringUpToDate()
		backlog, _ := (*Queue)(h.port).Backlog()
		if h.port.free+backlog/h.port.line.rate > drains {
			busiest, drains = i, h.port.free+backlog/h.port.line.rate
		}
	}
	stalled = c.inFlight == 0 && !c.pacing.Pending() && c.Losses > 0 && (c.Transport == UDP || c.tcp.unacked < c.sent)
	if c.Control != nil {
		stalled = c.inFlight == 0 && !c.pacing.Pending() && c.ends.Stalled()
	}
	return stalled, c.sent == c.ready && c.ready < c.count, busiest, drains
}

func (c *Conn) receive(k *packet, now float64) {
	switch {
	case c.closed || c.Transport == steady:
		c.net.recycle(k)
	case c.Control != nil:
		c.receiveByLinux(k, now)
	case k.flags&acknowledges != 0:
		seq, echo := k.seq, k.flags&echoes != 0
		c.net.recycle(k)
		c.acknowledged(seq, echo, now)
	default:
		if c.Transport == TCP {
			c.acknowledge(k, now)
		} else {
			c.received++
			c.net.recycle(k)
		}
		c.report()
	}
}

// NotifyAfter fires passed once, when the receiver has so many bytes more, and at least a packet. It must leave the connection as it is.
func (c *Conn) NotifyAfter(bytes float64, passed engine.Handler) {
	c.milestone = c.received + int64(max(1, math.Ceil(bytes/c.payload)))
	c.passed = passed
}

// report tells those who wait what the receiver has.
func (c *Conn) report() {
	switch {
	case c.received == c.count:
		c.Done.Fire()
	case c.passed != nil && c.received >= c.milestone:
		passed := c.passed
		c.passed = nil
		passed.Fire()
	}
}

func (c *Conn) lose(k *packet, now float64) {
	if c.closed || k.flags&acknowledges != 0 || k.seq == linux.Syn {
		return
	}

	c.Losses++
	if c.Losses == 1 {
		c.FirstLoss = now
	}

	if c.Transport == UDP {
		c.loseDatagram(k, now)
	}
}

func (c *Conn) giveUp() {
	c.Failed = true
	c.Done.Fire()
}
