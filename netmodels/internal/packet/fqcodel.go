package packet

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/internal/hidden"
)

const (
	mostShed = 64 // packets that one overflow drops (RFC 8290, 4.1)
	// A smaller quantum would only add rounds in which nothing is sent.
	quantaPerPacket = 64
	firstSweep      = 64 // flows
)

// flowQueues is the scheduler of FQ-CoDel (RFC 8290). It holds the packets of a port's
// common lane, in a flow for each connection, and serves those by deficit round robin.
//
// To the fair queue that guarantees bring, it still is that one lane, with standIn for its first packet.
type flowQueues struct {
	common     *lane
	standIn    packet
	quantum    float64
	fresh, old flowList
	sizes      sizeRanks

	given   []*flow // to hops
	sweepAt int     // so many of those
	spare   *flow
}

// A flow is the queue of one hop. It may stay in a list for longer than its connection lives.
type flow struct {
	lane
	packets int
	credit  float64
	listed  bool
	next    *flow
	hop     *hop
	ranking
}

// arrange puts the waiting packets where the buffer's present policy keeps them.
// A private port has one connection, so its one lane does for that flow.
func (p *port) arrange() {
	if p.flows != nil {
		p.flows.dissolve()
		p.flows = nil
	}
	if p.buffer.policy != FQCoDel || p.line.spec.Private {
		return
	}

	mtu := p.line.net.MTU
	p.flows = &flowQueues{
		common:  &p.queue,
		standIn: packet{flags: exempt}, // which keeps makeRoom off it
		quantum: max(cmp.Or(hidden.Of(p.buffer).Quantum, mtu), mtu/quantaPerPacket),
		sizes:   sizeRanks{unit: mtu},
	}
	waiting := p.queue.list
	p.queue.list = list{}
	p.queue.bytes = 0
	p.queue.codel = codel{}
	for waiting.head != nil {
		p.flows.push(waiting.pop())
	}
}

// dissolve gives all packets back to the common lane, in order of arrival.
func (q *flowQueues) dissolve() {
	var packets []*packet
	for _, f := range q.given {
		for f.head != nil {
			packets = append(packets, f.pop())
		}
	}

	slices.SortStableFunc(packets, func(a, b *packet) int { return cmp.Compare(a.since, b.since) })
	q.common.list = list{}
	for _, k := range packets {
		q.common.push(k)
	}

	for _, f := range q.given {
		if !f.orphaned() {
			f.hop.flow = nil
		}
	}
}

// activate returns a hop's flow, and lists it as new unless it is in a list.
func (q *flowQueues) activate(h *hop) *flow {
	if h.flow == nil {
		h.flow = q.newFlow(h)
	}

	f := h.flow
	if !f.listed {
		f.credit = q.quantum
		q.fresh.push(f)
	}
	return f
}

func (q *flowQueues) newFlow(h *hop) *flow {
	if len(q.given) >= max(firstSweep, q.sweepAt) {
		q.sweep()
	}

	f := q.spare
	if f != nil {
		q.spare = f.next
	} else {
		f = new(flow)
	}
	*f = flow{hop: h}
	q.given = append(q.given, f)
	return f
}

// orphaned reports whether the flow's hop has gone to another connection.
func (f *flow) orphaned() bool { return f.hop.flow != f }

// sweep takes back the flows of past connections. They would stay among the old ones for as long as new ones take all the turns.
func (q *flowQueues) sweep() {
	for range q.old.length {
		f := q.old.pop()
		if !f.orphaned() {
			q.old.push(f)
		}
	}

	kept := q.given[:0]
	for _, f := range q.given {
		if f.listed || !f.orphaned() {
			kept = append(kept, f)
			continue
		}
		f.next = q.spare
		q.spare = f
	}
	q.given = kept
	q.sweepAt = 2 * len(kept)
}

// pass takes note of a packet that finds the link idle. The search for one to send has emptied both lists by then.
func (q *flowQueues) pass(k *packet) {
	for q.fresh.head != nil {
		q.fresh.pop().codel.relax()
	}
	for q.old.head != nil {
		q.old.pop().codel.relax()
	}
	q.activate(k.hop).credit -= k.size
}

func (q *flowQueues) push(k *packet) {
	f := q.activate(k.hop)
	f.push(k)
	f.bytes += k.size
	f.packets++
	q.sizes.update(f)

	if q.common.head == nil {
		q.standIn.size = k.size
		q.common.head = &q.standIn
	}
	q.common.bytes += k.size
}

// taken follows the removal of a flow's first packet.
// The next one to leave is not known before its time, so the fair queue charges for this one in its place.
func (q *flowQueues) taken(f *flow, k *packet) {
	f.packets--
	q.sizes.update(f)

	q.standIn.size = k.size
	q.common.bytes -= k.size
	if q.sizes.count == 0 {
		q.common.head = nil
		q.common.bytes = 0
	}
}

// due returns the flow whose turn it is. Some flow must have a packet.
func (q *flowQueues) due() *flow {
	for {
		from := &q.fresh
		if from.head == nil {
			from = &q.old
		}

		f := from.head
		switch {
		case f.credit <= 0:
			f.credit += q.quantum
			q.old.push(from.pop())
		case f.head != nil:
			return f
		case from == &q.fresh: // if it left, it could come back at once and starve the old ones
			f.codel.relax()
			q.old.push(from.pop())
		default:
			f.codel.relax()
			from.pop()
		}
	}
}

// takeFromFlows removes the packet whose turn it is, and says whether it is to be sent. One that is not costs its flow nothing.
func (p *port) takeFromFlows(now float64) (k *packet, sent bool) {
	f := p.flows.due()
	k = p.take(&f.lane, now)
	p.flows.taken(f, k)

	sent = k.since >= p.line.cut && p.survivesCoDel(&f.lane, k, now)
	if sent {
		f.credit -= k.size
	}
	return k, sent
}

// shed drops the older half of the fattest flow.
func (p *port) shed(now float64) {
	f := p.flows.sizes.fattest()
	for range min((f.packets+1)/2, mostShed) {
		k := p.take(&f.lane, now)
		p.flows.taken(f, k)
		if p.fair != nil && p.queue.head == nil {
			p.fair.advance(&p.queue, k, false, p.weightOf(&p.queue))
		}
		k.drop(&k.hop.way.counts.Forced, now)
	}
}

// oldest returns when the packet that has waited longest came, or now if there is none.
func (q *flowQueues) oldest(now float64) float64 {
	for _, f := range q.given {
		if f.head != nil {
			now = min(now, f.head.since)
		}
	}
	return now
}

// A flowList holds flows in the order of their turns.
type flowList struct {
	head, tail *flow
	length     int
}

func (l *flowList) push(f *flow) {
	f.next = nil
	if l.head == nil {
		l.head = f
	} else {
		l.tail.next = f
	}
	l.tail = f
	l.length++
	f.listed = true
}

func (l *flowList) pop() *flow {
	f := l.head
	l.head = f.next
	l.length--
	f.listed = false
	return f
}
