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

const phases = 8 // or fewer

// A Handler is told that something it waited for has happened.
type Handler interface{ Fire() }

// A Warmer is a handler that can read its memory shortly before its turn, to have it in the cache.
type Warmer interface{ Warm() }

// A Timer is one pending event. Its owner embeds it, so that scheduling never
// allocates. The zero Timer is idle; a pending one must not be copied.
type Timer struct {
	serial  uint64 // counts the settings of all timers, and ends in the phase; 0 while it is idle
	key     uint64 // the time's bits, which order as the time does
	handler Handler
	phase   Phase
	slot    uint8 // in the tournament, or else noSlot
}

// Pending reports whether the timer is set and has not fired.
func (t *Timer) Pending() bool { return t.serial != 0 }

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
	// The handlers of so many timers fit in the cache. Where more are pending, they are warmed up to so many ahead.
	cachedTimers = 1024
)

// A Clock holds the simulated time and the events to come.
type Clock struct {
	now            float64
	events         int64
	serial         uint64
	pending, stale int                    // stale may be too high, since not every dropped entry is counted off
	warmed         uint64                 // the key up to which handlers have been warmed
	rows           uint                   // one bit for each row before the present's that may have entries
	filled         [presentRow + 1]uint64 // one bit for each list that has some
	blocks
	near  tournament
	lists [presentRow*digits + uint(Timeout) + 1]list
}

// NewClock returns a clock at time 0 with no events.
func NewClock() *Clock {
	c := new(Clock)
	for i := range c.near.tree {
		c.near.tree[i] = nobody
	}
	return c
}

// Now returns the simulated time.
func (c *Clock) Now() float64 { return c.now }

// Events returns how many events have fired, the solvers' bookkeeping aside.
func (c *Clock) Events() int64 { return c.events }

// Idle reports whether no event is pending.
func (c *Clock) Idle() bool { return c.pending == 0 }

// Set makes h fire at the given time, replacing what t was set for. A time in
// the past means now, and an infinite one never.
func (c *Clock) Set(t *Timer, at float64, phase Phase, h Handler) {
	c.Cancel(t)
	t.key = math.Float64bits(at)
	t.phase, t.handler = phase, h
	if at > math.MaxFloat64 {
		return
	}

	c.serial += phases
	c.pending++
	t.serial = c.serial + uint64(phase)
	switch {
	case !(at > c.now):
		t.key = math.Float64bits(c.now)
		c.makeDue(t)
	case c.near.takes(t.key) && c.near.used != math.MaxUint64:
		c.near.add(t)
	default:
		if c.near.takes(t.key) {
			c.closeTournament()
		}
		t.slot = noSlot
		e := entry{t.key, t.serial, t}
		l := &c.lists[listFor(t.key, math.Float64bits(c.now))]
		if l.hasRoom() {
			l.push(e) // as file would, but with no call
		} else {
			c.fileInNewBlock(e)
		}
	}
}

// Cancel stops t from firing. It does nothing to an idle timer.
func (c *Clock) Cancel(t *Timer) {
	if t.serial != 0 {
		c.remove(t)
	}
}

func (c *Clock) remove(t *Timer) {
	t.serial = 0
	c.pending--
	if t.slot != noSlot {
		c.near.remove(t.slot)
		return
	}

	c.stale++
	if c.stale > c.pending+cachedTimers {
		c.dropStale()
	}
}

// dropStale files the live entries anew. One that has fired is not live.
func (c *Clock) dropStale() {
	for row := range presentRow + 1 {
		for lists := c.filled[row]; lists != 0; lists &= lists - 1 {
			l := c.detach(uint(row*digits + bits.TrailingZeros64(lists)))
			for b := l.first; b != nil; b = c.release(b) {
				for _, e := range l.filled(b) {
					switch {
					case !e.live():
					case row == presentRow:
						c.makeDue(e.timer)
					default:
						c.file(e)
					}
				}
			}
		}
	}
	c.stale = 0
}

func (c *Clock) detach(number uint) (l list) {
	l, c.lists[number] = c.lists[number], l
	c.filled[number/digits] &^= 1 << (number % digits)
	return l
}

func (c *Clock) makeDue(t *Timer) {
	t.slot = noSlot
	l, e := &c.lists[presentRow*digits+uint(t.phase)], entry{t.key, t.serial, t}
	if !l.hasRoom() {
		c.filled[presentRow] |= 1 << (t.phase % digits)
		c.extend(l, e)
	}
	l.push(e)
}

// file takes an entry that is not yet due. Go will not inline it, and the call is a good part of an event, so Set and refile spell it out.
func (c *Clock) file(e entry) {
	l := &c.lists[listFor(e.key, math.Float64bits(c.now))]
	if l.hasRoom() {
		l.push(e)
	} else {
		c.fileInNewBlock(e)
	}
}

func listFor(key, now uint64) uint {
	row := uint(uint8(bits.Len64(key^now|1)-1) / digitBits)
	return row*digits + uint(key>>(row*digitBits%64))%digits
}

func (c *Clock) fileInNewBlock(e entry) {
	number := listFor(e.key, math.Float64bits(c.now))
	c.rows |= 1 << (number / digits)
	c.filled[number/digits] |= 1 << (number % digits)
	c.extend(&c.lists[number], e)
	c.lists[number].push(e)
}

func (c *Clock) closeTournament() {
	c.near.span = 0
	for _, t := range c.near.takeUpTo(nobody) {
		t.slot = noSlot
		c.file(entry{t.key, t.serial, t})
	}
}

// Due reports whether the present instant may have events left.
func (c *Clock) Due() bool { return c.filled[presentRow] != 0 }

// Step fires the next event of the present instant, and reports whether there was one.
func (c *Clock) Step() bool {
	for c.Due() {
		l := c.firstDue()
		e := l.head()
		l.taken++
		if l.taken == l.length || l.taken%perBlock == 0 {
			c.leaveBlock(l)
		}

		if e.live() {
			c.fire(e.timer)
			return true
		}
	}
	return false
}

func (c *Clock) firstDue() *list {
	return &c.lists[presentRow*digits+bits.TrailingZeros64(c.filled[presentRow])]
}

// leaveBlock moves on from the first block of the first list that is due.
func (c *Clock) leaveBlock(l *list) {
	l.first = c.release(l.first)
	if l.first == nil {
		*l = list{}
		c.filled[presentRow] &= c.filled[presentRow] - 1
	} else if l.length-l.taken > cachedTimers/2 {
		warm(l.filled(l.first))
	}
}

func (c *Clock) fire(t *Timer) {
	t.serial = 0
	c.pending--
	if t.phase != settle {
		c.events++
	}
	t.handler.Fire()
}
