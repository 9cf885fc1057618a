package facts

import "math/bits"

// Bits is a set of small numbers.
type Bits struct {
	words []uint64
	first int // no word before it has a member
}

// Set adds i to the set, or takes it out.
func (b *Bits) Set(i int, member bool) {
	for len(b.words) <= i/64 {
		b.words = append(b.words, 0)
	}
	if !member {
		b.words[i/64] &^= 1 << (i % 64)
		return
	}
	b.words[i/64] |= 1 << (i % 64)
	b.first = min(b.first, i/64)
}

// Next returns the least member that is at least i, or -1.
func (b *Bits) Next(i int) int {
	for b.first < len(b.words) && b.words[b.first] == 0 {
		b.first++
	}
	for i = max(i, 64*b.first); i/64 < len(b.words); i += 64 - i%64 {
		if rest := b.words[i/64] >> (i % 64); rest != 0 {
			return i + bits.TrailingZeros64(rest)
		}
	}
	return -1
}
