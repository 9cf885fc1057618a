package slurm

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/backfill"
)

// A window slides over a calendar's slices, and gives the hosts that are open in all that it covers. It reads each slice at most twice.
type window struct {
	calendar *calendar
	// It covers a front up to middle, and a back from there up to end.
	middle, end int
	front       []uint64         // for each slice of the front, the hosts that are open from it up to middle
	back        backfill.HostSet // those that are open throughout the back
}

func (w *window) begin(c *calendar) {
	w.calendar = c
	w.middle = 0
	w.end = 0
	w.front = slices.Grow(w.front[:0], len(c.open))[:len(c.open)]
	w.back = slices.Grow(w.back[:0], c.words)[:c.words]
}

// keepOpen takes out of a set the hosts that a job would find reserved, if it ran from within a slice up to a time. Neither may go back.
func (w *window) keepOpen(hosts backfill.HostSet, first int, until float64) {
	c := w.calendar
	had := w.end
	w.end = max(w.end, first+1)
	for w.end < len(c.starts) && c.rules.reaches(until, c.starts[w.end]) {
		w.end++
	}

	if first >= w.middle {
		w.moveAllToFront(first)
	} else {
		for i := had; i < w.end; i++ {
			w.back.Keep(new(c.slice(i)))
		}
	}
	for i := range hosts {
		hosts[i] &= w.front[first*c.words+i] & w.back[i]
	}
}

func (w *window) moveAllToFront(first int) {
	words := w.calendar.words
	open := w.calendar.open[first*words : w.end*words]
	front := w.front[first*words : w.end*words]
	copy(front, open)
	for i := len(front) - words - 1; i >= 0; i-- {
		front[i] &= front[i+words]
	}

	w.middle = w.end
	for i := range w.back {
		w.back[i] = math.MaxUint64
	}
}
