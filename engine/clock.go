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
	list       uint16
	phase      Phase
}

// Pending reports whether the timer is set and has not fired.
func (t *Timer) Pending() bool { return t.next != nil }

// When returns the time for which the timer was last set.
func (t *Timer) When() float64 { return math.Float64frombits(t.key) }

// The queue is a radix heap. A timer is filed under the highest 6-bit digit in
// which its key differs from the present, and under that digit's value. When
// the clock advances, only the earliest list is filed again, so a timer moves
// two or three times in its life however many are pending. Lists keep their
// order, which makes ties first in, first out. One more row of lists holds the
// present instant, by phase.
const (
	digitBits  = 6
	digits     = 1 << digitBits
	presentRow = (64 + digitBits - 1) / digitBits
)

// A Clock holds the simulated time and the events to come.
type Clock struct {
	now    float64
	events int64
	filled [presentRow + 1]uint64 // one bit for each list that is not empty
	lists  [(presentRow + 1) * digits]Timer
}

// NewClock returns a clock at time 0 with no events.
func NewClock() *Clock {
	c := new(Clock)
	for i := range c.lists {
		head := &c.lists[i]
		head.next, head.prev = head, head
	}
	return c
}

// Now returns the simulated time.
func (c *Clock) Now() float64 { return c.now }

// Events returns how many events have fired, the solvers' bookkeeping aside.
func (c *Clock) Events() int64 { return c.events }

// Set makes h fire at the given time, replacing what t was set for. A time in
// the past means now, and an infinite one never.
func (c *Clock) Set(t *Timer, at float64, phase Phase, h Handler) {
	c.Cancel(t)
	if !(at > c.now) {
		at = c.now
	}
	t.key, t.phase, t.handler = math.Float64bits(at), phase, h
	if at <= math.MaxFloat64 {
		c.file(t)
	}
}

// Cancel stops t from firing. It does nothing to an idle timer.
func (c *Clock) Cancel(t *Timer) {
	if t.next == nil {
		return
	}
	if t.next == t.prev {
		c.filled[t.list/digits] &^= 1 << (t.list % digits)
	}
	t.prev.next, t.next.prev = t.next, t.prev
	t.next = nil
}

func (c *Clock) file(t *Timer) {
	row, digit := uint(presentRow), uint(t.phase)
	if differs := t.key ^ math.Float64bits(c.now); differs != 0 {
		row = uint(bits.Len64(differs)-1) / digitBits
		digit = uint(t.key>>(row*digitBits)) % digits
	}
	c.filled[row] |= 1 << digit
	t.list = uint16(row*digits + digit)
	head := &c.lists[t.list]
	t.next, t.prev = head, head.prev
	head.prev.next, head.prev = t, t
}

// Step fires the next event of the present instant, and reports whether there was one.
func (c *Clock) Step() bool {
	phases := c.filled[presentRow]
	if phases == 0 {
		return false
	}
	t := c.lists[presentRow*digits+bits.TrailingZeros64(phases)].next
	c.Cancel(t)
	if t.phase != settle {
		c.events++
	}
	t.handler.Fire()
	return true
}

// Idle reports whether no event is pending.
func (c *Clock) Idle() bool { return c.filled == [presentRow + 1]uint64{} }

// Advance moves the clock to the next event and reports true, or to limit if
// that comes first. With no event pending and no finite limit, it stays.
func (c *Clock) Advance(limit float64) bool {
	if c.filled[presentRow] != 0 {
		return true
	}
	for row := range presentRow {
		if c.filled[row] != 0 {
			return c.advanceInto(row, bits.TrailingZeros64(c.filled[row]), limit)
		}
	}
	if limit > c.now && limit <= math.MaxFloat64 {
		c.now = limit
	}
	return false
}

// advanceInto moves towards the earliest list and files its timers again.
func (c *Clock) advanceInto(row, digit int, limit float64) bool {
	head := &c.lists[row*digits+digit]
	earliest := head.next.key
	for t := head.next.next; t != head; t = t.next {
		earliest = min(earliest, t.key)
	}
	next := math.Float64frombits(earliest)
	c.now = max(c.now, min(next, limit))

	t := head.next
	head.prev.next = nil
	head.next, head.prev = head, head
	c.filled[row] &^= 1 << digit
	for t != nil {
		following := t.next
		c.file(t)
		t = following
	}
	return next <= limit
}
