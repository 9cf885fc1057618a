package packet

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/hidden"
)

// A Policy decides which packets a buffer drops before it is full.
type Policy uint8

// The policies.
const (
	FIFO Policy = iota
	RED
	ARED
	CoDel
	Custom
	FQCoDel
)

// controlsDelay reports whether the policy drops packets as they leave.
func (p Policy) controlsDelay() bool { return p == CoDel || p == FQCoDel }

// A Buffer describes queues. Each direction of a link that uses it has its own packets and its own state.
type Buffer struct {
	Limit int     // waiting packets
	Loss  float64 // the chance that a packet is dropped whatever the policy
	ECN   bool    // RED and CoDel mark what can be marked, in place of an early drop
	// Fair chooses SCFQ: among the classes in Weights, or among transfers if that is nil.
	Fair    bool
	Weights map[string]float64

	// Those that are 0 or nil take the policy's default.
	Min, Max, Weight float64
	Target, Interval float64
	Gentle           *bool

	MaxP              float64
	Alpha, Beta       float64
	LowestP, HighestP float64
	policy            Policy
	custom            func(*Queue) func(*Arrival) Verdict
	edition           int     // counts the changes of policy
	selective         bool    // it may turn a packet away while there is room
	ports             []*port // that use it, but for private ones
	hiddenBuffer
}

// A Buffer is released as that of netmodels, so what it has gained since is hidden.
type hiddenBuffer = hidden.Part[struct {
	Quantum float64 // the bytes that a flow sends in its turn under FQCoDel; 0 for the default
}]

// SetPolicy gives all the buffer's queues a policy, with a new state. Custom takes a function that makes that of one queue.
func (b *Buffer) SetPolicy(policy Policy, custom func(*Queue) func(*Arrival) Verdict) {
	var rearranged []*port
	if b.policy == FQCoDel || policy == FQCoDel {
		rearranged = b.ports
	}
	for _, p := range rearranged {
		p.bringUpToDate() // what was due has left in the old order
	}

	b.policy, b.custom, b.selective = policy, custom, policy != FIFO || b.Loss > 0
	b.edition++

	for _, p := range rearranged {
		p.arrange()
		p.arm()
	}
}

// A Verdict is a policy's answer to a packet.
type Verdict uint8

// The verdicts.
const (
	Accept Verdict = iota
	Drop
	Mark  // a drop, for a packet that cannot be marked
	force // a drop that is not left to chance
)

// guard is the state of a port's policy.
type guard struct {
	edition int
	side    int
	owner   int64 // the connection of a private port
	draws   *engine.Stream
	red     *red
	judge   func(*Arrival) Verdict
}

func (p *port) install() {
	b := p.buffer
	p.edition = b.edition
	if p.draws == nil {
		family := p.line.net.Draws.Named((*Queue)(p).Name())
		own := family.Numbered(uint64(p.owner))
		p.draws = &own
	}

	switch b.policy {
	case RED, ARED:
		p.red = newRED(p)
	case Custom:
		p.judge = b.custom((*Queue)(p))
	}
}

// admit asks the policy about a packet, and drops it if that says so. The limit is checked afterwards.
func (p *port) admit(k *packet, now float64) bool {
	b, counts, verdict := p.buffer, &k.hop.way.counts, Accept
	if p.edition != b.edition {
		p.install()
	}
	switch {
	case now < p.line.cut:
		verdict = force
	case b.Loss > 0 && p.draws.Uniform() < b.Loss:
		verdict = Drop
	case k.hop.lane.rate > 0: // its sender is paced, and would not heed a signal
	case b.policy == RED || b.policy == ARED:
		verdict = p.red.judge(p, k, now)
	case b.policy == Custom:
		verdict = p.judge((*Arrival)(k))
	case b.policy.controlsDelay() && p.waiting == 0 && p.free <= now:
		k.hop.lane.codel.relax()
	}
	switch {
	case verdict == Accept:
		return true
	case verdict == force:
		k.drop(&counts.Forced, now)
	case verdict == Mark && k.flags&markable != 0:
		if !p.full() || p.fair != nil { // else it is about to be dropped
			k.mark()
		}
		return true
	default:
		k.drop(&counts.Early, now)
	}
	return false
}

// mark marks a packet in place of a drop, if both the buffer and the packet allow it.
func (p *port) mark(k *packet) bool {
	if !p.buffer.ECN || k.flags&markable == 0 {
		return false
	}
	k.mark()
	return true
}

func (k *packet) mark() {
	k.flags |= marked
	k.hop.way.counts.Marked++
}

// A Queue is a port as a custom policy sees it.
type Queue port

// Name returns that of its link and its direction, as in "core.forward".
func (q *Queue) Name() string { return q.line.spec.Names[q.side]() }

// Figures returns the packets that wait, the most that may, and the rate of the link.
func (q *Queue) Figures() (waiting, limit int, rate float64) {
	return q.waiting, q.buffer.Limit, q.line.rate
}

// Backlog returns the bytes that wait, and how long the oldest has.
func (q *Queue) Backlog() (bytes, age float64) {
	lanes := []*lane{&q.queue}
	if q.fair != nil {
		lanes = q.fair.heap
	}
	for _, l := range lanes {
		if l.head == nil {
			continue
		}
		since := l.head.since
		if (*port)(q).isSplit(l) {
			since = q.flows.oldest(q.clock.Now())
		}
		bytes += l.bytes
		age = max(age, q.clock.Now()-since)
	}
	return bytes, age
}

// Idle returns how long the link has had nothing to send.
func (q *Queue) Idle() float64 { return max(0, q.clock.Now()-q.free) }

// Random draws from the queue's own stream.
func (q *Queue) Random() float64 { return q.draws.Uniform() }

// An Arrival is a packet as a custom policy sees it, during one call.
type Arrival packet

// Describe returns its size, the number and the class of its connection, and what kind of packet it is.
func (a *Arrival) Describe() (size float64, flow int64, class string, isAck, canMark bool) {
	return a.size, a.conn.id, a.conn.Class, a.flags&acknowledges != 0, a.flags&markable != 0
}
