package engine

import (
	"math"
	"math/bits"
)

// Advance moves the clock to the next event and reports true, or to limit if
// that comes first. With no event pending and no finite limit, it stays.
func (c *Clock) Advance(limit float64) bool {
	for {
		switch {
		case c.Due():
			l := c.firstDue()
			if l.head().live() {
				return true
			}
			l.taken++
			if l.taken == l.length || l.taken%perBlock == 0 {
				c.leaveBlock(l)
			}
		case c.near.used == 0:
			opened := c.openEarliest(limit)
			if !opened {
				return false
			}
		case c.near.earliest().When() <= limit:
			c.now = c.near.earliest().When()
			c.takeInstant()
		default:
			c.now = max(c.now, limit)
			return false
		}
	}
}

// Leap is Advance and Step in one, for a present instant that is over. It reports
// false, and does nothing, if the next event is past the limit or is not at hand.
func (c *Clock) Leap(limit float64) bool {
	t, rank := c.near.earliest(), c.near.tree[1]
	if rank == nobody || t.When() > limit {
		return false
	}
	c.now = t.When()
	c.near.remove(uint8(rank))
	if c.near.tree[1]^rank < slots { // another has the same time
		c.near.add(t)
		c.takeInstant()
		return c.Step()
	}

	c.fire(t)
	return true
}

// takeInstant makes the tournament's earliest timers due.
func (c *Clock) takeInstant() {
	for _, t := range c.near.takeUpTo(c.near.tree[1] | (slots - 1)) {
		c.makeDue(t)
	}
}

// openEarliest moves towards the earliest list of the heap and takes it apart. It reports false if it has come to the limit.
func (c *Clock) openEarliest(limit float64) bool {
	c.near.span = 0
	if c.Idle() {
		c.dropStale()
		if limit > c.now && limit <= math.MaxFloat64 {
			c.now = limit
		}
		return false
	}

	row := uint(bits.TrailingZeros(c.rows))
	for ; c.filled[row] == 0; row = uint(bits.TrailingZeros(c.rows)) {
		c.rows &^= 1 << row
	}
	number, lowDigits := row*digits+uint(bits.TrailingZeros64(c.filled[row])), uint64(1)<<(row*digitBits)-1
	if limit < math.Float64frombits(c.lists[number].least&^lowDigits) { // up to there, every entry stays in its list
		c.now = max(c.now, limit)
		return false
	}
	// The least key may be a stale entry's. The clock then stops there on its way, with nothing due.
	l := c.detach(number)
	earliest, last := math.Float64frombits(l.least), min(l.least|lowDigits, math.Float64bits(math.MaxFloat64))
	if c.pending > cachedTimers && l.length <= cachedTimers && last > c.warmed {
		for b := l.first; b != nil; b = b.next {
			warm(l.filled(b))
		}
		c.warmed = last
	}
	c.now = max(c.now, min(earliest, limit))
	reached := earliest <= limit
	if reached && l.mixed == 0 && l.length > 1 { // all are due, as when processes move in step
		c.lists[presentRow*digits+l.sample%phases], c.filled[presentRow] = l, 1<<(l.sample%phases)
		return true
	}
	if reached && l.length <= shortList && row*digitBits < 64-slotBits { // a rank must have room for the span and a slot
		c.near.first, c.near.span = l.least, last+1-l.least
	}
	for b := l.first; b != nil; b = c.release(b) {
		c.refile(l.filled(b))
	}
	return reached
}

func (c *Clock) refile(entries []entry) {
	now := math.Float64bits(c.now)
	for _, e := range entries {
		switch {
		case e.key != now && !c.near.takes(e.key):
			l := &c.lists[listFor(e.key, now)]
			if l.hasRoom() {
				l.push(e)
			} else {
				c.fileInNewBlock(e)
			}
		case !e.live():
			c.stale--
		case e.key == now:
			c.makeDue(e.timer)
		default:
			c.near.add(e.timer)
		}
	}
}
