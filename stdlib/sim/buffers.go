package sim

import "github.com/gsl-sim/gsl/stdlib/internal/facts"

// A Buffer makes the policy of one queue. It is called once for each queue, when
// the first packet comes, so the variables that its result uses are that queue's own.
// The result is asked about every packet that arrives. Whatever it says, a full queue drops the packet.
type Buffer func(queue *Queue) func(packet *Packet) Verdict

// A Verdict is what becomes of an arriving packet.
type Verdict int

// The verdicts. Mark signals congestion without a loss (ECN), and drops a packet that cannot be marked.
const (
	Accept Verdict = iota
	Drop
	Mark
)

// A Queue is the buffer of one direction of a link.
type Queue facts.Handle[struct{}]

type queue interface {
	inhabitant
	Name() string
	Figures() (waiting, limit int, rate float64)
	Backlog() (bytes, age float64)
	Idle() float64
	Random() float64
}

func (q *Queue) own() queue { return behind[queue]((*facts.Handle[struct{}])(q)) }

// Name returns the link's name and the direction, as in "core.forward".
func (q *Queue) Name() string { return q.own().Name() }

func (q *Queue) String() string { return q.Name() }

// Len returns how many packets wait, without the one being sent and the one that arrives.
func (q *Queue) Len() int {
	waiting, _, _ := q.own().Figures()
	return waiting
}

// Limit returns how many may wait.
func (q *Queue) Limit() int {
	_, limit, _ := q.own().Figures()
	return limit
}

// Bandwidth returns the link's present bandwidth.
func (q *Queue) Bandwidth() Bandwidth {
	_, _, rate := q.own().Figures()
	return Bandwidth(rate)
}

// Bytes returns the size of the packets that wait.
func (q *Queue) Bytes() Data {
	bytes, _ := q.own().Backlog()
	return Data(bytes)
}

// Delay returns how long the oldest of them has waited, or 0.
func (q *Queue) Delay() Time {
	_, age := q.own().Backlog()
	return Time(age)
}

// Idle returns how long the link has had nothing to send, or 0.
func (q *Queue) Idle() Time { return Time(q.own().Idle()) }

// Random draws a number above 0 and below 1 from the queue's own stream.
func (q *Queue) Random() float64 { return q.own().Random() }

// World returns the run.
func (q *Queue) World() *World { return q.own().World() }

// A Packet is the one that is arriving. It describes another at each call of the policy.
type Packet facts.Handle[facts.Packet]

func (p *Packet) facts() *facts.Packet { return facts.Of((*facts.Handle[facts.Packet])(p)) }

// Size returns its size, with any header.
func (p *Packet) Size() Data { return Data(p.facts().Size) }

// Flow returns a number that all packets of one transfer have, and no others.
func (p *Packet) Flow() int { return int(p.facts().Flow) }

// Class returns that of its transfer, or "".
func (p *Packet) Class() string { return p.facts().Class }

// IsAck reports whether it is an acknowledgement.
func (p *Packet) IsAck() bool { return p.facts().IsAck }

// CanMark reports whether its sender would heed a mark, as TCP does on data that it sends for the first time.
func (p *Packet) CanMark() bool { return p.facts().CanMark }
