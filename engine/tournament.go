package engine

import (
	"math"
	"math/bits"
)

const (
	slotBits = 6
	slots    = 1 << slotBits
	noSlot   = slots
	nobody   = math.MaxUint64
)

// A tournament holds the few timers of a short span of time. Each has a leaf of a tree whose other nodes hold the lesser
// of their children. A change takes the same steps whatever the times are, so the processor has no branch to guess.
type tournament struct {
	first, span uint64 // the keys that it takes
	used        uint64 // a bit for each slot
	// A rank is a key less first, and then a slot. The root is at 1.
	tree   [2 * slots]uint64
	timers [slots]*Timer
	taken  [slots]*Timer // scratch space
}

func (n *tournament) takes(key uint64) bool { return key-n.first < n.span }

func (n *tournament) put(slot uint8, rank uint64) {
	at := uint(slots + slot%slots)
	n.tree[at] = rank
	rank = min(rank, n.tree[at^1])
	n.tree[at>>1] = rank
	rank = min(rank, n.tree[at>>1^1])
	n.tree[at>>2] = rank
	rank = min(rank, n.tree[at>>2^1])
	n.tree[at>>3] = rank
	rank = min(rank, n.tree[at>>3^1])
	n.tree[at>>4] = rank
	rank = min(rank, n.tree[at>>4^1])
	n.tree[at>>5] = rank
	n.tree[1] = min(rank, n.tree[at>>5^1])
}

// add needs a free slot.
func (n *tournament) add(t *Timer) {
	slot := uint8(bits.TrailingZeros64(^n.used) % slots)
	n.used, n.timers[slot], t.slot = n.used|1<<slot, t, slot
	n.put(slot, (t.key-n.first)<<slotBits|uint64(slot))
}

func (n *tournament) remove(slot uint8) {
	n.used &^= 1 << (slot % slots)
	n.put(slot, nobody)
}

func (n *tournament) earliest() *Timer { return n.timers[n.tree[1]%slots] }

// takeUpTo removes the timers up to a rank, and returns them in the order that they were set.
func (n *tournament) takeUpTo(last uint64) []*Timer {
	taken := n.taken[:0]
	for n.used != 0 && n.tree[1] <= last {
		t, i := n.earliest(), len(taken)
		for taken = taken[:i+1]; i > 0 && taken[i-1].serial > t.serial; i-- {
			taken[i] = taken[i-1]
		}
		taken[i] = t
		n.remove(t.slot)
	}
	return taken
}
