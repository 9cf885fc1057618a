package packet

// A fairQueue serves lanes by self-clocked fair queueing (Golestani): the first
// packet of each has a tag, the tag before it plus size / weight, and the least
// tag goes next. A lane that was empty starts from the tag of the packet last sent.
type fairQueue struct {
	virtual float64
	heap    []*lane // those with packets, by tag and then by age
	turns   uint64
	classes map[string]*lane
	longest *lane
	cursor  int
	leanest float64 // the least weight for each unit of a lane's own since all were last weighed
}

const lanesSearched = 32

// share is what a lane needs under fair queueing.
type share struct {
	weight  float64
	rate    float64 // guaranteed
	users   int
	applied float64 // the weight that its tag was worked out with
	tag     float64
	turn    uint64
	index   int
}

// laneFor returns the lane of a connection's packets: that of its class if the buffer weighs classes, and else its own.
func (p *port) laneFor(c *Conn, scale float64) *lane {
	switch weights := p.buffer.Weights; {
	case c.governed:
		if c.Guarantee == 0 && p.fair == nil { // it has given that up, and then moved to a port with a single lane
			p.catchUp(p.clock.Now())
			p.reconsider()
		}
		return c.ownLane(scale)
	case !p.buffer.Fair:
		return &p.queue
	case weights == nil:
		return c.ownLane(scale)
	case p.fair.classes == nil:
		p.fair.classes = map[string]*lane{}
		for class, weight := range weights {
			p.fair.classes[class] = &lane{share: share{weight: weight}}
		}
		if p.fair.classes[""] == nil {
			p.fair.classes[""] = &lane{share: share{weight: 1}}
		}
	}
	if l := p.fair.classes[c.Class]; l != nil {
		return l
	}
	return p.fair.classes[""]
}

func (q *fairQueue) first() *lane { return q.heap[0] }

// open enters a lane that is about to get its only packet.
func (q *fairQueue) open(l *lane, k *packet, weight float64) {
	if len(q.heap) == 0 {
		q.virtual = 0 // keeps the tags small, and so precise
	}
	q.heap = append(q.heap, l)
	l.applied = weight
	q.retag(l, len(q.heap)-1, q.virtual+k.size/weight)
}

// advance moves on from a lane's first packet. One that was dropped costs the lane nothing.
func (q *fairQueue) advance(l *lane, k *packet, sent bool, weight float64) {
	if sent {
		q.virtual = l.tag
	} else {
		l.tag -= k.size / l.applied
	}

	l.applied = weight
	if l.head != nil {
		q.retag(l, l.index, l.tag+l.head.size/weight)
		return
	}

	last := q.heap[len(q.heap)-1]
	q.heap = q.heap[:len(q.heap)-1]
	if last != l {
		q.sift(last, l.index)
	}
}

func (q *fairQueue) retag(l *lane, index int, tag float64) {
	q.turns++
	l.tag, l.turn = tag, q.turns
	q.sift(l, index)
}

func (l *lane) before(other *lane) bool {
	return l.tag < other.tag || l.tag == other.tag && l.turn < other.turn
}

// sift puts l into the heap, starting from the hole at i.
func (q *fairQueue) sift(l *lane, i int) {
	move := func(from int) {
		q.heap[i] = q.heap[from]
		q.heap[i].index, i = i, from
	}
	for i > 0 && l.before(q.heap[(i-1)/2]) {
		move((i - 1) / 2)
	}
	for child := 2*i + 1; child < len(q.heap); child = 2*i + 1 {
		if child+1 < len(q.heap) && q.heap[child+1].before(q.heap[child]) {
			child++
		}
		if !q.heap[child].before(l) {
			break
		}
		move(child)
	}
	q.heap[i], l.index = l, i
}

// makeRoom drops from the lane that is furthest behind, unless that is the newcomer's.
// Otherwise the class that is served slowest would fill the buffer and shut the others out.
// Among many lanes it looks at some in turn, and at the one that it chose last.
func (p *port) makeRoom(k *packet, now float64) bool {
	if p.fair == nil {
		return false
	}
	own := k.hop.lane
	longest, backlog := own, (own.bytes+k.size)/p.weightOf(own)
	if p.flows != nil && p.queue.head != nil && p.flows.sizes.fattest().bytes > own.bytes+k.size {
		p.shed(now)
		return true
	}
	q := p.fair
	consider := func(l *lane) {
		if l != nil && l.head != nil && l.head.flags&exempt == 0 && l.head.hop.port == p && l.bytes/p.weightOf(l) > backlog {
			longest, backlog = l, l.bytes/p.weightOf(l)
		}
	}
	consider(q.longest)
	for range min(len(q.heap), lanesSearched) {
		q.cursor = (q.cursor + 1) % len(q.heap)
		consider(q.heap[q.cursor])
	}
	q.longest = longest
	if longest == own {
		return false
	}
	victim := p.take(longest, now)
	p.fair.advance(longest, victim, false, p.weightOf(longest))
	victim.drop(&victim.hop.way.counts.Forced, now)
	return true
}
