package packet

import "math"

// A Line is a link as packets see it.
type Line struct {
	rate, latency float64
	// A packet that came before this time is lost. It is infinite while the link is down, and then the time of its return.
	cut  float64
	net  *Net
	spec LineSpec
	ways [2]Way
	// A line with no bandwidth is halted. It keeps its last rate, by which policies and senders tune themselves.
	halted  bool
	stalled []*port // each with a packet that has yet to start
}

// A LineSpec is what never changes of a line. Its arrays go by side.
type LineSpec struct {
	Shared  bool // both ways take turns at one transmitter, and wait in the first one's buffer
	Private bool // each connection has a transmitter and a buffer of its own
	Buffers [2]*Buffer
	Names   [2]func() string
}

// A Way is one direction of a line.
type Way struct {
	counts  Counts
	waiting int
	changed float64 // when waiting last did
	line    *Line
	port    *port // nil until it is used, and on a private line
	senders int
}

// Counts say what a way has done since the statistics started.
type Counts struct {
	Packets       int64 // sent
	Bytes         float64
	Early, Forced int64 // drops
	Marked        int64
	// Waited sums the waits of the packets sent, and QueueArea is the integral of the packets waiting.
	Waited, LongestWait float64
	QueueArea           float64
	LongestQueue        int
}

// NewLine returns a line that carries nothing until Change gives it a rate.
func (n *Net) NewLine(spec LineSpec) *Line {
	l := &Line{net: n, spec: spec, rate: n.MTU}
	l.ways[0].line, l.ways[1].line = l, l
	return l
}

// Way returns the forward direction for side 0, and the backward one for 1.
func (l *Line) Way(side int) *Way { return &l.ways[side] }

func (l *Line) catchUp() {
	for i := range l.ways {
		if p := l.ways[i].port; p != nil {
			p.catchUp(l.net.clock.Now())
		}
	}
}

// RestartStatistics forgets what the line has done so far.
func (l *Line) RestartStatistics() {
	l.catchUp()
	for i := range l.ways {
		w := &l.ways[i]
		w.counts, w.changed = Counts{Bytes: w.unsent(), LongestQueue: w.waiting}, l.net.clock.Now()
		if w.port != nil {
			w.port.surplus.restart(w.changed)
		}
	}
}

// Counts returns the way's statistics. Of a packet that is being sent, its bytes hold the part that has left.
func (w *Way) Counts() Counts {
	w.port.bringUpToDate()
	counts := w.counts
	counts.Bytes = max(0, counts.Bytes-w.unsent())
	counts.QueueArea += float64(w.waiting) * (w.line.net.clock.Now() - w.changed)
	return counts
}

func (w *Way) unsent() float64 {
	p, now := w.port, w.line.net.clock.Now()
	if p == nil || p.free <= now || p.wire.tail.hop.way != w {
		return 0
	}
	if math.IsInf(p.free, 1) {
		return p.wire.tail.size
	}
	return p.wire.tail.size * (p.free - now) / (p.free - p.began)
}

// Waiting returns the packets in the way's buffer now.
func (w *Way) Waiting() int {
	w.port.bringUpToDate()
	return w.waiting
}

// RED returns the average queue and the highest early probability. They are NaN under another policy, and on a private line.
func (w *Way) RED() (average, maxP float64) {
	b := w.buffer()
	if b.policy != RED && b.policy != ARED || w.line.spec.Private {
		return math.NaN(), math.NaN()
	} else if w.port == nil || w.port.edition != b.edition {
		return 0, b.MaxP
	}
	return w.port.red.average, w.port.red.adapted(w.line.net.clock.Now())
}

// Senders returns how many transfers send their data this way.
func (w *Way) Senders() int { return w.senders }

func (w *Way) side() int {
	if w == &w.line.ways[0] || w.line.spec.Shared {
		return 0
	}
	return 1
}

func (w *Way) buffer() *Buffer {
	b := w.line.spec.Buffers[w.side()]
	if b != nil {
		return b
	}
	return w.line.net.Buffer
}

// portFor returns where a new connection's packets queue.
func (w *Way) portFor(c *Conn) *port {
	l := w.line
	switch {
	case l.spec.Private:
		return newPort(w, c.id)
	case w.port != nil:
	case l.spec.Shared:
		w.port = newPort(w, 0)
		l.ways[0].port, l.ways[1].port = w.port, w.port
	default:
		w.port = newPort(w, 0)
	}
	return w.port
}

func (w *Way) wait(change int, now float64) {
	w.counts.QueueArea += float64(w.waiting) * (now - w.changed)
	w.waiting, w.changed = w.waiting+change, now
}
