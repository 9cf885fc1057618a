package netmodels

import (
	"github.com/gsl-sim/gsl/netmodels/internal/packet"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/netmodels/planner"
)

// A Booking is the guarantee that a transfer asks for, and what became of it.
type Booking struct {
	// Rate is infinite if the deadline leaves no time. End is the deadline, or when that rate would have the transfer done.
	Rate, Start, End float64
	// Spare is the most that the route could guarantee throughout, and Capacity the most if nothing were reserved.
	Spare, Capacity float64
	// Link has the least to spare, if the transfer is rejected. Later it is the one that shrank or failed under it. It may be nil.
	Link *Link
	// Earliest is the first start at which the same rate would fit for as long. It is infinite if none would.
	Earliest float64
	// Forfeited says that the transfer gave its guarantee up by being paused.
	Forfeited bool

	asked  bool
	held   bool // its claims are in the links' timelines
	active bool // and it has begun
	floor  float64
	claims []claim

	askedAt float64
	serial  uint64   // grows with each that is admitted
	lapsed  bool     // the transfer has lost its route, and has yet to ask anew
	renewal *Booking // what it last asked of a new route
}

// A claim is a booking's part of one bandwidth.
type claim struct {
	pool       *Channel
	cost       float64 // for each unit of the booking's rate
	begin, end step
}

// A ledger is what is reserved of one bandwidth.
type ledger struct {
	timeline   *step
	active     level // the bookings that have begun
	floors     level // what the flows that drain are given ahead of any sharing
	reserved   engine.Integral
	overbooked float64 // by how much active is above the bandwidth, as a factor; 0 if it is not
}

// A level is a sum that is exactly 0 when it has no terms.
type level struct {
	sum   float64
	terms int
}

func (l *level) add(x float64, terms int) {
	l.sum += x * float64(terms)
	l.terms += terms
	if l.terms == 0 {
		l.sum = 0
	}
}

func (n *Network) ledgerOf(pool *Channel) *ledger {
	changes := n.changesOf(pool.link)
	if changes.ledgers == nil {
		changes.ledgers = new([2]ledger)
	}
	return &changes.ledgers[pool.side()]
}

// ledger returns nil if nothing has ever been booked on the link.
func (c *Channel) ledger() *ledger {
	if changes := c.link.changes; changes != nil && changes.ledgers != nil {
		return &changes.ledgers[c.pool().side()]
	}
	return nil
}

// bookable returns the bandwidth that bookings may share.
func (c *Channel) bookable() float64 {
	if c.link.down {
		return 0
	}
	return c.free()
}

// Booking returns nil for a transfer that asked for no guarantee.
func (t *Transfer) Booking() *Booking {
	if t.more == nil || t.more.booking == nil || !t.more.booking.asked {
		return nil
	}
	return t.more.booking
}

// Fits reports whether the route can give the guarantee.
func (b *Booking) Fits() bool {
	return b.Rate <= b.Spare+planner.Slack*b.Capacity && !math.IsInf(b.Rate, 1)
}

// Late reports whether a time is past the end, by more than rounding.
func (b *Booking) Late(now float64) bool { return now > b.expiry() }

func (b *Booking) expiry() float64 { return b.End + 1e-8*(b.End-b.Start) + 1e-13*b.End }

// Links returns those of a transfer's route.
func (t *Transfer) Links() (links []*Link) {
	for _, c := range t.channels[:t.forward] {
		links = append(links, c.link)
	}
	return links
}

// admit decides about a transfer that asks for a guarantee, and books it if it may.
func (n *Network) admit(t *Transfer) Failure {
	if t.more.booking == nil {
		t.more.booking = new(Booking)
	}
	lead, volume := n.overheads(t)
	return n.book(t, t.more.booking, t.more.Deadline, lead, volume)
}

// book fills in b and decides about it. The deadline counts from now, and the rest is as overheads has it.
func (n *Network) book(t *Transfer, b *Booking, deadline, lead, volume float64) Failure {
	now := n.clock.Now()
	*b = Booking{Rate: t.more.Rate, Start: max(now, t.more.Start), Earliest: math.Inf(1), asked: true, askedAt: now, claims: b.claims[:0]}
	if t.more.Timed {
		b.End = now + deadline
		if volume > 0 || b.Start+lead > b.End {
			b.Rate = max(b.Rate, volume/max(0, deadline-(b.Start-now)-lead))
		}

		if math.IsNaN(b.Rate) {
			b.Rate = math.Inf(1)
		}
	}
	if b.Rate > 0 && b.Rate == t.more.Rate {
		b.End = min(b.Start+lead+volume/b.Rate, math.MaxFloat64)
	}
	ceiling := n.survey(t, b)
	admitted := n.Admit(t, b)
	switch {
	case admitted && b.Fits():
		b.Link = nil
		b.serial = n.steps
		n.hold(b, b.End)
		return NoFailure
	case b.Fits():
		b.Link = nil
		return Refused
	case math.IsInf(b.Rate, 1):
		b.Link = nil
		return TooSoon
	case b.Rate <= ceiling*(1+planner.Slack):
		b.Earliest = n.earliest(b)
	}
	return NoBandwidth
}

// overheads returns the time that a transfer takes whatever its rate, and the bytes that the rate must yet move.
func (n *Network) overheads(t *Transfer) (lead, volume float64) {
	switch {
	case t.forward == 0:
		return t.latency, 0
	case n.Model != Packet || !n.Enforce:
		return t.latency * n.factors.Latency, t.left
	}
	lead, volume = t.latency, n.net.WireSize(t.left, t.more.Transport, n.control(t))
	largest := min(volume, n.Packets.MTU)
	// At each link, fair queueing may hold a packet for one at its own rate and one of another's.
	for _, c := range t.channels {
		lead, volume = lead+timeFor(n.Packets.MTU, c.link.bandwidth), volume+largest
	}
	// Acknowledgements are not booked, and may take this share of a link from the guarantees on it.
	return lead, volume * (1 + packet.HeaderOf(n.control(t))/n.Packets.MTU)
}

// survey lists a booking's claims and finds what is spare. It returns the greatest rate that could ever fit.
func (n *Network) survey(t *Transfer, b *Booking) (ceiling float64) {
	ceiling, b.Capacity = n.windowLimit(t)*t.efficiency(), math.Inf(1)
	b.Spare = ceiling
	offer := func(link *Link, capacity, spare float64) {
		ceiling, b.Capacity = min(ceiling, capacity), min(b.Capacity, capacity)
		if spare < b.Spare {
			b.Spare, b.Link = max(0, spare), link
		}
	}
	for i, c := range t.channels {
		cost, pool := t.costAt(i)/t.efficiency(), c.pool()
		if c.link.duplex == FatPipe {
			whole := c.link.bandwidth / cost
			if c.link.down {
				whole = 0
			}
			offer(c.link, whole, whole)
			continue
		}

		at := slices.IndexFunc(b.claims, func(other claim) bool { return other.pool == pool })
		if at >= 0 {
			b.claims[at].cost += cost
		} else {
			b.claims = append(b.claims, claim{pool: pool, cost: cost})
		}
	}
	for i := range b.claims {
		c := &b.claims[i]
		offer(c.pool.link, c.pool.bookable()/c.cost, (c.pool.bookable()-n.ledgerOf(c.pool).timeline.peak(b.Start, b.End))/c.cost)
	}
	if len(t.channels) == 0 {
		b.Spare = math.Inf(1)
	}
	return ceiling
}

// earliest asks the links in turn, until all agree on a start.
func (n *Network) earliest(b *Booking) float64 {
	start := b.Start
	for i, agreed := 0, 0; agreed < len(b.claims) && !math.IsInf(start, 1); i = (i + 1) % len(b.claims) {
		c := &b.claims[i]
		// Half the slack, so that rounding cannot turn this start down when it is asked for.
		opening := c.pool.ledger().timeline.opening(start, b.End-b.Start, c.pool.bookable()-(b.Rate-planner.Slack/2*b.Capacity)*c.cost)
		agreed++
		if opening > start {
			start, agreed = opening, 1
		}
	}
	return start
}

// hold enters a booking in its links' timelines.
func (n *Network) hold(b *Booking, until float64) {
	b.held = true
	for i := range b.claims {
		c := &b.claims[i]
		n.steps += 2
		c.begin, c.end = step{time: b.Start, change: b.Rate * c.cost, serial: n.steps}, step{time: until, change: -b.Rate * c.cost, serial: n.steps + 1}
		l := c.pool.ledger()
		l.timeline = l.timeline.insert(&c.begin).insert(&c.end)
	}
}

func (b *Booking) unhold() {
	b.held = false
	for i := range b.claims {
		c := &b.claims[i]
		l := c.pool.ledger()
		l.timeline = l.timeline.remove(&c.begin).remove(&c.end)
	}
}
