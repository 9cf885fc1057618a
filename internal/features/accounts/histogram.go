package accounts

import (
	"math"
	"slices"
)

// finestBits gives 128 bins for each power of two, as in engine.Tally.
const finestBits = 7

// A histogram is of times that are not negative. Unlike an engine.Tally it holds only the bins that are used,
// which matters with thousands of users, and it can be merged. A bin answers with the mean of what fell in it.
type histogram struct {
	bins    []bin // in rising order
	dropped uint8 // bits of each key: every one makes the bins twice as wide
}

type bin struct {
	key   uint32
	count uint32 // a bin that is full is followed by another with its key
	mean  float64
}

func (b *bin) absorb(other bin) bool {
	if b.key != other.key || b.count > math.MaxUint32-other.count {
		return false
	}
	b.count += other.count
	b.mean += (other.mean - b.mean) * (float64(other.count) / float64(b.count))
	return true
}

func (h *histogram) add(x float64) {
	key := uint32(math.Float64bits(math.Abs(x))>>(52-finestBits)) >> h.dropped

	// This finds the first bin with a higher key. It is written out since every job comes here.
	low, high := 0, len(h.bins)
	for low < high {
		middle := (low + high) / 2
		if h.bins[middle].key <= key {
			low = middle + 1
		} else {
			high = middle
		}
	}

	sample := bin{key: key, count: 1, mean: x}
	if low == 0 || !h.bins[low-1].absorb(sample) {
		h.bins = slices.Insert(h.bins, low, sample)
	}
}

func appendBin(bins []bin, next bin) []bin {
	if len(bins) > 0 && bins[len(bins)-1].absorb(next) {
		return bins
	}
	return append(bins, next)
}

// merge adds the samples of one whose bins are as wide.
func (h *histogram) merge(other *histogram) {
	own, added := h.bins, other.bins
	h.bins = make([]bin, 0, len(own)+len(added))
	for len(own)+len(added) > 0 {
		if len(added) == 0 || len(own) > 0 && own[0].key <= added[0].key {
			h.bins = appendBin(h.bins, own[0])
			own = own[1:]
		} else {
			h.bins = appendBin(h.bins, added[0])
			added = added[1:]
		}
	}
}

// coarsen makes the bins twice as wide.
func (h *histogram) coarsen() {
	var wider []bin
	for _, b := range h.bins {
		b.key >>= 1
		wider = appendBin(wider, b)
	}
	h.bins = wider
	h.dropped++
}

// quantile returns the least value with at least the fraction q of the samples at or below it, or NaN if there are none.
func (h *histogram) quantile(q float64) float64 {
	total := 0.0
	for _, b := range h.bins {
		total += float64(b.count)
	}

	wanted := q * total * (1 - 1e-12) // 0.07 * 100 is a little over 7
	for _, b := range h.bins {
		wanted -= float64(b.count)
		if wanted <= 0 {
			return b.mean
		}
	}
	return math.NaN()
}
