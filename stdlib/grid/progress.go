package grid

import (
	"math"

	"github.com/gsl-sim/gsl/internal/hidden"
)

// A job that streams, and a cache that passes a file on, follow a read block by block. A block is theirs once its first bytes
// have arrived. With steady rates that gives the exact end, and else they are at most one block ahead of their data.
//
// A read's front is the position in its file up to which bytes have arrived. While none flow from there, it is just short of that.
const (
	blocksOfJob   = 100
	blocksOfCache = 20
	smallestBlock = 1e6
)

func justShortOf(position float64) float64 { return math.Nextafter(position, math.Inf(-1)) }

// blockEnd returns where the block ends that a front is in, if the part has so many.
func (p part) blockEnd(front, blocks float64) float64 {
	if front < p.start {
		return p.start
	}

	size := max(p.end/blocks, smallestBlock)
	count := math.Round(front / size)
	if count*size <= front {
		count++
	}
	return min(p.end, count*size)
}

func (e *Errand) front() float64 {
	switch {
	case e.cached != nil:
		return e.cached.front()
	case e.move != nil && e.move.read == e:
		return e.move.front()
	}
	return justShortOf(e.position())
}

// position returns where the next move of a read starts.
func (e *Errand) position() float64 { return e.start + e.arrived }

// awaitFront has onProgress called when the front reaches a position, or earlier. It must be asked anew after each call.
// A read that has no move now makes that call when its next one flows.
func (e *Errand) awaitFront(position float64) {
	switch {
	case e.cached != nil:
		e.cached.awaitFront(position)
	case e.move != nil && e.move.read == e:
		e.move.awaitFront(position)
	}
}

func (e *Errand) progressed() {
	if e.onProgress != nil && !e.over {
		e.onProgress()
	}
}

// A reading is a move's place in a file.
type reading struct {
	read    *Errand // nil if the move is no read
	offset  float64 // of its first byte
	passed  float64 // the last position that it has reported, which rounding cannot take back
	awaited float64 // the next; infinite for none
}

func (e *Errand) nextReading() reading {
	return reading{read: e, offset: e.position(), passed: justShortOf(e.position()), awaited: math.Inf(1)}
}

func (m *move) front() float64 {
	delivered := m.delivered()
	if delivered == 0 {
		return m.passed
	}
	return max(m.passed, m.offset+delivered)
}

func (m *move) awaitFront(position float64) {
	if m.passed < position && position < m.awaited {
		m.awaited = position
		m.setMilestone()
	}
}

// beginReading is for a read whose transfer has just started.
func (m *move) beginReading() {
	if m.read.onProgress != nil {
		m.awaited = m.offset
	}
	m.setMilestone()
}

func (m *move) setMilestone() {
	if m.abort != nil && !m.stopped && m.awaited < m.offset+m.size {
		hidden.Of(m.grid.network).Notify(m.transfer, m.awaited-m.offset, (*milestonePassed)(m))
	}
}

// milestonePassed is a move as the network sees it at the position that it awaits.
type milestonePassed move

func (m *milestonePassed) Fire() {
	m.passed = max(m.passed, m.awaited)
	m.awaited = math.Inf(1)
	if m.read.cached != nil {
		m.read.cached.advance()
		return
	}
	m.read.progressed()
}
