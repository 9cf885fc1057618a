package report

import "math"

const (
	mostDots = 1000
	bins     = 2048
)

// A history is a metric's samples over time: each of them while they are few, and their sums in bins that widen with the run.
type history struct {
	dots   []point
	count  int64
	last   float64 // the time of the last sample
	graded bool    // some sample is neither 0 nor 1
	width  float64
	bins   []bin
}

type bin struct{ count, sum, highest float64 }

func (b *bin) take(other bin) {
	if other.count > 0 && (b.count == 0 || other.highest > b.highest) {
		b.highest = other.highest
	}
	b.count += other.count
	b.sum += other.sum
}

func (h *history) add(at, x float64) {
	h.graded = h.graded || x != 0 && x != 1
	if !(math.Abs(x) < largestShown && at < largestShown) {
		return
	}
	if h.bins == nil {
		h.bins = make([]bin, bins)
		h.width = 0x1p-40
	}
	for at >= bins*h.width {
		h.bins = append(pooled(h.bins, 2), make([]bin, bins/2)...)
		h.width *= 2
	}
	h.bins[int(at/h.width)].take(bin{1, x, x})

	h.count++
	h.last = at
	if h.count <= mostDots {
		h.dots = append(h.dots, point{x: at, y: x})
	}
}

func pooled(all []bin, inOne int) []bin {
	pools := make([]bin, len(all)/inOne)
	for i, b := range all {
		pools[i/inOne].take(b)
	}
	return pools
}

// spread reports whether the samples come from more than one moment.
func (h *history) spread() bool {
	filled := 0
	for _, b := range h.bins {
		if b.count > 0 {
			filled++
		}
	}
	return filled > 1
}

// stairs returns the mean and the highest sample in each step of some bins, up to the last that has any.
func (h *history) stairs(inOne int) (means, highest stairs) {
	means.width = h.width * float64(inOne)
	highest.width = means.width
	pools := pooled(h.bins, inOne)
	for pools[len(pools)-1].count == 0 {
		pools = pools[:len(pools)-1]
	}

	for _, b := range pools {
		if b.count == 0 {
			b.highest = math.NaN()
		}
		means.values = append(means.values, b.sum/b.count)
		means.counts = append(means.counts, b.count)
		highest.values = append(highest.values, b.highest)
	}
	return means, highest
}

func (h *history) lines() (lines []line, caption string) {
	if h.count <= mostDots {
		return []line{{points: h.dots, style: dotted}}, "Each mark is a sample, at the time when it was recorded."
	}
	means, highest := h.stairs(bins / 256)
	fineMeans, fineHighest := h.stairs(1)
	mean := line{name: "mean", points: means.points(), fine: []stairs{fineMeans}, style: joined, colour: palette(0)}
	caption = "Of the samples that were recorded in each short step of time."
	if !h.graded {
		return []line{mean}, caption
	}
	return []line{
		{name: "highest", points: highest.points(), fine: []stairs{fineHighest}, style: joined | peaks, colour: palette(4)},
		mean,
	}, caption
}
