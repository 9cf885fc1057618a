package engine

import (
	"math"
	"math/bits"
)

const (
	slotBits = 6
	slots    = 1 << slotBits
	noEntry  = math.MaxUint64
)

// A tournament holds the few timers of a short span of time. Each has a leaf of a tree whose other nodes hold the lesser
// of their children. A change takes the same steps whatever the times are, so the processor has no branch to guess.
type tournament struct {
	first, span uint64 // the keys that it takes
	used        uint64 // a bit for each slot
	added       uint64
	// An entry is a key less first, and then a slot. The root is at 1.
	tree    [2 * slots]uint64
	timers  [slots]*Timer
	serials [slots]uint64
	taken   [slots]uint8 // scratch space
}

func (n *tournament) takes(t *Timer) bool { return t.key-n.first < n.span }

func (n *tournament) put(slot uint8, entry uint64) {
	at := uint(slots + slot%slots)
	n.tree[at] = entry
	entry = min(entry, n.tree[at^1])
	n.tree[at>>1] = entry
	entry = min(entry, n.tree[at>>1^1])
	n.tree[at>>2] = entry
	entry = min(entry, n.tree[at>>2^1])
	n.tree[at>>3] = entry
	entry = min(entry, n.tree[at>>3^1])
	n.tree[at>>4] = entry
	entry = min(entry, n.tree[at>>4^1])
	n.tree[at>>5] = entry
	n.tree[1] = min(entry, n.tree[at>>5^1])
}

// add needs a free slot. A timer that is here has itself as its next.
func (n *tournament) add(t *Timer) {
	slot := uint8(bits.TrailingZeros64(^n.used) % slots)
	n.used, n.added = n.used|1<<slot, n.added+1
	n.timers[slot], n.serials[slot] = t, n.added
	t.next, t.place = t, uint16(slot)
	n.put(slot, (t.key-n.first)<<slotBits|uint64(slot))
}

func (n *tournament) remove(slot uint8) {
	n.used &^= 1 << (slot % slots)
	n.put(slot, noEntry)
}

func (n *tournament) earliest() *Timer { return n.timers[n.tree[1]%slots] }

// takeUpTo removes the timers up to an entry, and returns their slots in the order that they came in.
func (n *tournament) takeUpTo(last uint64) []uint8 {
	taken := n.taken[:0]
	for n.used != 0 && n.tree[1] <= last {
		slot, i := uint8(n.tree[1]%slots), len(taken)
		for taken = taken[:i+1]; i > 0 && n.serials[taken[i-1]%slots] > n.serials[slot]; i-- {
			taken[i] = taken[i-1]
		}
		taken[i] = slot
		n.remove(slot)
	}
	return taken
}
