package netmodels

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/netmodels/internal/linux"
	"github.com/gsl-sim/gsl/netmodels/internal/packet"
)

// A bundle is the connections of one transfer under the Packet model. It answers for them as one connection would.
type bundle struct {
	streams []stream
	open    int
	size    float64 // what was left of the transfer when they opened
	// Failed says that one has given up.
	Failed bool
	// Those that have asked for data wait in a queue, whose first has the transfer's flow through its stages.
	first, last *stream
}

// A stream is one connection, with its part of the data.
type stream struct {
	transfer *Transfer
	index    int          // in its bundle
	conn     *packet.Conn // nil once it is closed
	supply   func(bytes float64)
	asked    float64
	next     *stream // in the queue for data
	ended    tally
}

// A tally is what connections have delivered and lost.
type tally struct {
	delivered float64
	losses    int64
	firstLoss float64
	complete  bool
}

// connections returns how many a transfer opens. A guarantee that is enforced paces its sender, so more than one would gain nothing.
func (n *Network) connections(t *Transfer, request *packet.Request) int {
	if t.streams() == 1 || request.Guarantee > 0 || n.sendsUDP(t) {
		return 1
	}
	payload := n.Packets.MTU - packet.HeaderOf(request.Control)
	return int(max(1, min(float64(t.streams()), math.Ceil(request.Size/payload))))
}

// openStreams starts the connections that share what a request asks for.
func (n *Network) openStreams(t *Transfer, request packet.Request, out, back packet.Path) {
	b, count := &t.more.conn, n.connections(t, &request)
	if cap(b.streams) < count {
		b.streams = make([]stream, count)
	}
	b.streams = b.streams[:count]
	b.open = count
	b.size = request.Size
	b.first = nil
	if count > 1 {
		request.Size /= float64(count)
	}

	for i := range b.streams {
		s := &b.streams[i]
		s.transfer, s.index = t, i
		request.Done = s
		if count > 1 {
			request.RunsLow = s.relieve
		}
		if t.staged() && t.Size > 0 {
			if s.supply == nil {
				s.supply = s.ask
			}
			request.Supply = s.supply
		}
		if t.spreads() {
			out, back = n.pathsOf(t, i)
		}
		s.conn = n.net.Open(request, out, back)
	}
	n.countExtraStreams(t, 1)
	for i := range b.streams {
		b.streams[i].conn.Start()
	}
}

// closeStreams closes those that are still open.
func (n *Network) closeStreams(t *Transfer) {
	n.countExtraStreams(t, -1)
	for s := range t.more.conn.running {
		s.close()
	}
}

// countExtraStreams counts a transfer's open connections beyond its first on each way, or with a sign of -1 takes them out.
func (n *Network) countExtraStreams(t *Transfer, sign int) {
	b := &t.more.conn
	if b.open <= 1 {
		return
	}
	if n.extraStreams == nil {
		n.extraStreams = map[*Way]int{}
	}
	if !t.spreads() {
		for _, c := range t.channels {
			n.extraStreams[n.Way(c)] += sign * (b.open - 1)
		}
		return
	}

	seen := map[*Channel]bool{}
	for s := range b.running {
		for _, c := range s.channels() {
			if seen[c] {
				n.extraStreams[n.Way(c)] += sign
			}
			seen[c] = true
		}
	}
}

// channels returns those of its way out.
func (s *stream) channels() []*Channel {
	if s.transfer.spreads() {
		return s.transfer.itinerary(s.index).out.Channels
	}
	return s.transfer.channels
}

// channelAt returns that of one of its hops, or nil.
func (s *stream) channelAt(hop int) *Channel {
	channels := s.channels()
	if hop < 0 || hop >= len(channels) {
		return nil
	}
	return channels[hop]
}

// relieve takes over data from the stream that has most to spare, so that an unlucky one does not hold up the transfer.
func (s *stream) relieve() (found bool) {
	slowest := s
	for other := range s.transfer.more.conn.running {
		if other.conn.Spare() > slowest.conn.Spare() {
			slowest = other
		}
	}
	return slowest != s && s.conn.TakeOver(slowest.conn)
}

// Fire is called when the stream's receiver has it all, or its sender has given up.
func (s *stream) Fire() {
	t := s.transfer
	b := &t.more.conn
	if s.conn.Failed || b.open == 1 {
		b.Failed = s.conn.Failed
		(*progress)(t).Fire()
		return
	}
	t.network.countExtraStreams(t, -1)
	s.close()
	t.network.countExtraStreams(t, 1)
	t.network.setMilestone(t)
}

func (s *stream) close() {
	s.ended = s.tally()
	s.conn.Close()
	s.conn = nil
	s.transfer.more.conn.open--
}

func (s *stream) tally() tally {
	if s.conn == nil {
		return s.ended
	}
	return tally{s.conn.Delivered(), s.conn.Losses, s.conn.FirstLoss, s.conn.Delivered() == s.conn.Size}
}

// ask queues for more data. The streams take turns at the stages, which so see one transfer with one limit.
func (s *stream) ask(bytes float64) {
	b := &s.transfer.more.conn
	s.asked = bytes
	s.next = nil
	if b.first != nil {
		b.last.next = s
		b.last = s
		return
	}
	b.first, b.last = s, s
	s.fetch()
}

// fetch passes what it has asked for through the transfer's stages, ahead of its packets.
func (s *stream) fetch() {
	t := s.transfer
	n := t.network
	t.flow.Reset(len(t.more.Through))
	n.solver.Start(&t.flow, s.asked, t.Weight, n.useStages(t), (*fetched)(s))
}

// fetched is a stream as the flow through the stages sees it.
type fetched stream

func (f *fetched) Fire() {
	b := &f.transfer.more.conn
	b.first = f.next
	if b.first != nil {
		b.first.fetch()
	}
	f.conn.Supplied()
}

func (b *bundle) running(yield func(*stream) bool) {
	for i := range b.streams {
		if b.streams[i].conn != nil && !yield(&b.streams[i]) {
			return
		}
	}
}

func (b *bundle) tally() (sum tally) {
	if len(b.streams) == 1 {
		return b.streams[0].tally()
	}
	complete := true
	size := b.size
	for i := range b.streams {
		own := b.streams[i].tally()
		if own.losses > 0 && (sum.losses == 0 || own.firstLoss < sum.firstLoss) {
			sum.firstLoss = own.firstLoss
		}
		sum.losses += own.losses
		sum.delivered += own.delivered
		complete = complete && own.complete
	}
	if complete { // the parts may not add up to the last bit
		sum.delivered = size
	}
	return sum
}

// Delivered includes what the transfer's earlier connections did, if it has lost a route.
func (b *bundle) Delivered() float64 {
	return b.streams[0].transfer.Size - b.size + b.tally().delivered
}

func (b *bundle) Window() (sum float64) {
	for s := range b.running {
		sum += s.conn.Window()
	}
	return sum
}

func (b *bundle) SetPaused(paused bool) {
	for s := range b.running {
		s.conn.SetPaused(paused)
	}
}

func (b *bundle) Forfeit() {
	for s := range b.running {
		s.conn.Forfeit()
	}
}

func (b *bundle) AllSent() bool {
	for s := range b.running {
		if !s.conn.AllSent() {
			return false
		}
	}
	return true
}

// Limit is that of its first connection, taking the others on its path to be alike.
func (b *bundle) Limit() (limit linux.Limit, full *Channel) {
	for s := range b.running {
		limit, hop := s.conn.Limit(b.alike(s))
		return limit, s.channelAt(hop)
	}
	return linux.NoData, nil
}

// alike counts the open connections that take the path of one.
func (b *bundle) alike(s *stream) (count int) {
	if !s.transfer.spreads() {
		return b.open
	}
	for other := range b.running {
		if slices.Equal(other.channels(), s.channels()) {
			count++
		}
	}
	return count
}

// Plight is that of a connection. A bundle is stalled if all its streams are, and starved if most of the others are.
func (b *bundle) Plight() (stalled, starved bool, busiest *Channel, drains float64) {
	moving, hungry := 0, 0
	drains = math.Inf(-1)
	for s := range b.running {
		waits, lacks, hop, until := s.conn.Plight()
		if waits {
			continue
		}
		moving++
		if lacks {
			hungry++
		}
		if until > drains {
			busiest, drains = s.channelAt(hop), until
		}
	}
	return moving == 0, 2*hungry > moving, busiest, drains
}
