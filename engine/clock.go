// Package engine is the kernel of a simulation: a clock with its event queue,
// random streams, statistics, and a solver that shares capacities among flows.
// It knows nothing of links, jobs or files. Times are in seconds.
package engine

import (
	"math"
	"math/bits"
)

// A Phase orders the events of one instant. The clock always fires the oldest
// event of the lowest phase that has one.
type Phase uint8

// The phases, in firing order.
const (
	Release Phase = iota // work ends and gives back what it held
	Change               // capacities and states change
	Act                  // processes run and new work arrives
	Decide               // policies look at all that has ended and arrived
	settle               // solvers compute new rates
	Timeout              // waits that nothing ended give up
)

// A Handler is told that something it waited for has happened.
type Handler interface{ Fire() }

// A Timer is one pending event. Its owner embeds it, so that scheduling never
// allocates. The zero Timer is idle; a pending one must not be copied.
type Timer struct {
	next, prev *Timer
	key        uint64 // the time's bits, which order as the time does
	handler    Handler
	place      uint16 // the number of the list that it heads, or its slot in the tournament
	phase      Phase
}

// Pending reports whether the timer is set and has not fired.
func (t *Timer) Pending() bool { return t.next != nil }

// When returns the time for which the timer was last set.
func (t *Timer) When() float64 { return math.Float64frombits(t.key) }

// The queue is a radix heap. A timer is filed under the highest 6-bit digit in
// which its key differs from the present, and under that digit's value. When
// the clock advances, only the earliest list is filed again, so a timer moves
// a few times in its life however many are pending. One more row of lists holds
// the present instant, by phase. Lists keep their order, which makes ties first in, first out.
//
// If the earliest list is short, it goes to a tournament instead. That then
// takes all new timers within the list's span, until the span is over or it is full.
const (
	digitBits  = 6
	digits     = 1 << digitBits
	presentRow = (64 + digitBits - 1) / digitBits
	shortList  = 48
)

// A Clock holds the simulated time and the events to come.
type Clock struct {
	now    float64
	events int64
	rows   uint                   // one bit for each row before the present's that may have timers
	filled [presentRow + 1]uint64 // one bit for each list that has some
	near   tournament
	lists  [presentRow*digits + uint(Timeout) + 1]list
}

// A list is a ring through its head, whose key is at most that of any timer in it.
type list struct {
	Timer
	added int // since it was last empty
}

// NewClock returns a clock at time 0 with no events.
func NewClock() *Clock {
	c := new(Clock)
	for i := range c.lists {
		c.lists[i].place = uint16(i)
		c.lists[i].empty()
	}
	for i := range c.near.tree {
		c.near.tree[i] = noEntry
	}
	return c
}

func (l *list) empty() { l.next, l.prev, l.key, l.added = &l.Timer, &l.Timer, math.MaxUint64, 0 }

func (l *list) push(t *Timer) {
	l.added++
	t.next, t.prev = &l.Timer, l.prev
	l.prev.next, l.prev = t, t
}

// Now returns the simulated time.
func (c *Clock) Now() float64 { return c.now }

// Events returns how many events have fired, the solvers' bookkeeping aside.
func (c *Clock) Events() int64 { return c.events }

// Set makes h fire at the given time, replacing what t was set for. A time in
// the past means now, and an infinite one never.
func (c *Clock) Set(t *Timer, at float64, phase Phase, h Handler) {
	c.Cancel(t)
	t.key, t.phase, t.handler = math.Float64bits(at), phase, h
	switch {
	case !(at > c.now):
		t.key = math.Float64bits(c.now)
		c.makeDue(t)
	case c.near.takes(t) && c.near.used != math.MaxUint64:
		c.near.add(t)
	case at <= math.MaxFloat64:
		if c.near.takes(t) {
			c.closeTournament()
		}
		c.file(t)
	}
}

// Cancel stops t from firing. It does nothing to an idle timer.
func (c *Clock) Cancel(t *Timer) {
	if t.next != nil {
		c.remove(t)
	}
}

func (c *Clock) remove(t *Timer) {
	switch t.next {
	case t:
		c.near.remove(uint8(t.place))
	case t.prev:
		emptied := t.next.place
		c.filled[emptied/digits] &^= 1 << (emptied % digits)
		c.lists[emptied].empty()
	default:
		t.prev.next, t.next.prev = t.next, t.prev
	}
	t.next = nil
}

func (c *Clock) makeDue(t *Timer) {
	c.filled[presentRow] |= 1 << (t.phase % digits)
	c.lists[presentRow*digits+uint(t.phase)].push(t)
}

// file takes a timer that is not yet due.
func (c *Clock) file(t *Timer) {
	row := uint(uint8(bits.Len64(t.key^math.Float64bits(c.now)|1)-1) / digitBits)
	digit := uint(t.key>>(row*digitBits%64)) % digits
	l := &c.lists[row*digits+digit]
	l.key = min(l.key, t.key)
	c.rows |= 1 << (row % 64)
	c.filled[row] |= 1 << digit
	l.push(t)
}

func (c *Clock) closeTournament() {
	c.near.span = 0
	for _, slot := range c.near.takeUpTo(noEntry) {
		c.file(c.near.timers[slot])
	}
}

// Due reports whether the present instant has events left.
func (c *Clock) Due() bool { return c.filled[presentRow] != 0 }

// Step fires the next event of the present instant, and reports whether there was one.
func (c *Clock) Step() bool {
	phases := c.filled[presentRow]
	if phases == 0 {
		return false
	}
	l := &c.lists[presentRow*digits+bits.TrailingZeros64(phases)]
	t := l.next
	if l.next, t.next.prev = t.next, &l.Timer; l.next == &l.Timer {
		c.filled[presentRow] &= phases - 1
	}
	if t.next = nil; t.phase != settle {
		c.events++
	}
	t.handler.Fire()
	return true
}

// Leap is Advance and Step in one, for a present instant that is over. It reports
// false, and does nothing, if the next event is past the limit or is not at hand.
func (c *Clock) Leap(limit float64) bool {
	t, entry := c.near.earliest(), c.near.tree[1]
	if entry == noEntry || t.When() > limit {
		return false
	}
	c.now = t.When()
	if c.near.remove(uint8(entry % slots)); c.near.tree[1]^entry < slots {
		c.near.used |= 1 << (entry % slots)
		c.near.put(uint8(entry%slots), entry)
		c.takeInstant()
		return c.Step()
	}
	c.events, t.next = c.events+1, nil
	t.handler.Fire()
	return true
}

// takeInstant makes the tournament's earliest timers due.
func (c *Clock) takeInstant() {
	for _, slot := range c.near.takeUpTo(c.near.tree[1] | (slots - 1)) {
		c.makeDue(c.near.timers[slot])
	}
}

// Idle reports whether no event is pending.
func (c *Clock) Idle() bool {
	pending := c.filled[presentRow] | c.near.used
	for rows := c.rows; rows != 0 && pending == 0; rows &= rows - 1 {
		pending = c.filled[bits.TrailingZeros(rows)]
	}
	return pending == 0
}

// Advance moves the clock to the next event and reports true, or to limit if
// that comes first. With no event pending and no finite limit, it stays.
func (c *Clock) Advance(limit float64) bool {
	for !c.Due() {
		if c.near.used == 0 {
			if !c.openEarliest(limit) {
				return false
			}
		} else if at := c.near.earliest().When(); at <= limit {
			c.now = at
			c.takeInstant()
		} else {
			c.now = max(c.now, limit)
			return false
		}
	}
	return true
}

// openEarliest moves towards the earliest list of the heap and takes it apart. It reports false if it has come to the limit.
func (c *Clock) openEarliest(limit float64) bool {
	c.near.span = 0
	row := uint(bits.TrailingZeros(c.rows))
	for ; c.rows != 0 && c.filled[row] == 0; row = uint(bits.TrailingZeros(c.rows)) {
		c.rows &^= 1 << row
	}
	if c.rows == 0 {
		if limit > c.now && limit <= math.MaxFloat64 {
			c.now = limit
		}
		return false
	}
	digit := uint(bits.TrailingZeros64(c.filled[row]))
	l := &c.lists[row*digits+digit]
	c.filled[row] &^= 1 << digit
	reached := l.When() <= limit
	if c.now = max(c.now, min(l.When(), limit)); reached && l.added <= shortList && row*digitBits < 64-slotBits {
		c.near.first = l.key
		c.near.span = min(l.key|(1<<(row*digitBits)-1), math.Float64bits(math.MaxFloat64)) + 1 - l.key
	}
	c.refile(l)
	return reached
}

func (c *Clock) refile(l *list) {
	t, now := l.next, math.Float64bits(c.now)
	l.prev.next = nil
	for l.empty(); t != nil; {
		following := t.next
		switch {
		case t.key == now:
			c.makeDue(t)
		case c.near.takes(t):
			c.near.add(t)
		default:
			c.file(t)
		}
		t = following
	}
}
