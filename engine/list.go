package engine

// An entry stands for a timer in the queue. It goes stale when the timer is cancelled or set again, and is
// dropped when that is next noticed. So neither cancelling nor moving an entry has to wait for a far part of memory.
type entry struct {
	key, serial uint64
	timer       *Timer
}

func (e entry) live() bool { return e.timer.serial == e.serial }

const perBlock = 32

type block struct {
	entries [perBlock]entry
	next    *block
}

// A list holds entries in the order of their coming, in blocks that all lists share.
type list struct {
	first, last   *block
	least         uint64 // of the keys
	sample        uint64 // the first serial
	mixed         uint64 // not 0 if the keys or the phases differ
	length, taken uint32 // since it was last empty
}

// blocks are the spare ones.
type blocks struct{ spare *block }

func (l *list) hasRoom() bool { return l.length%perBlock != 0 }

// push needs room.
func (l *list) push(e entry) {
	l.mixed |= e.key ^ l.least | (e.serial^l.sample)%phases
	l.least = min(l.least, e.key)
	l.last.entries[l.length%perBlock] = e
	l.length++
}

func (l *list) head() entry { return l.first.entries[l.taken%perBlock] }

// filled returns the entries of one of l's blocks.
func (l *list) filled(b *block) []entry {
	if b == l.last {
		return b.entries[:(l.length-1)%perBlock+1]
	}
	return b.entries[:]
}

func (s *blocks) extend(l *list, e entry) {
	b := s.spare
	if b == nil {
		b = new(block)
	}
	s.spare, b.next = b.next, nil
	if l.last == nil {
		l.first, l.least, l.sample = b, e.key, e.serial
	} else {
		l.last.next = b
	}
	l.last = b
}

// release returns the block after one that has been read.
func (s *blocks) release(b *block) (next *block) {
	next, b.next, s.spare = b.next, s.spare, b
	return next
}

// warm reads some timers, and lets their handlers read what they will need. In a large simulation an event
// spends most of its time waiting for memory, and here the processor can wait for many at once.
func warm(entries []entry) {
	var handlers [perBlock]Handler
	for i := range entries {
		if e := &entries[i]; e.live() {
			handlers[i] = e.timer.handler
		}
	}
	for _, h := range handlers[:len(entries)] {
		if w, can := h.(Warmer); can {
			w.Warm()
		}
	}
}
