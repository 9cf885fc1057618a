package slurm

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/backfill"
)

// A calendar has the hosts that are not reserved, in slices of time. The last slice has no end.
type calendar struct {
	rules  *Rules
	starts []float64
	open   []uint64 // the sets of all slices, one after another
	words  int      // of each
}

func (c *calendar) reset(now float64, up backfill.HostSet) {
	c.starts = append(c.starts[:0], now)
	c.open = append(c.open[:0], up...)
	c.words = len(up)
}

func (c *calendar) slice(i int) backfill.HostSet { return c.open[i*c.words : (i+1)*c.words] }

// at returns the slice that holds a time, or the first if that has passed.
func (c *calendar) at(time float64) int {
	i, found := slices.BinarySearch(c.starts, time)
	if found {
		return i
	}
	return max(0, i-1)
}

// split returns the slice that starts at a time, and adds one if need be.
func (c *calendar) split(time float64) int {
	if time == never() {
		return len(c.starts)
	}
	i := c.at(time)
	if c.starts[i] >= time {
		return i
	}
	c.starts = slices.Insert(c.starts, i+1, time)
	c.open = append(c.open, c.slice(i)...)
	copy(c.open[(i+1)*c.words:], c.open[i*c.words:])
	return i + 1
}

func (c *calendar) reserve(hosts *backfill.HostSet, start, end float64) {
	first := c.split(start)
	last := c.split(end)
	for i := first; i < last; i++ {
		c.slice(i).Drop(hosts)
	}
}

// keepOpen takes out of a set the hosts that a job would find reserved if it started at once, and reports whether enough are left.
func (c *calendar) keepOpen(hosts backfill.HostSet, end float64, least int) bool {
	for i := 0; i < len(c.starts) && (i == 0 || c.rules.reaches(end, c.starts[i])); i++ {
		hosts.Keep(new(c.slice(i)))
		if hosts.Count() < least {
			return false
		}
	}
	return true
}

// isOpen reports whether none of some hosts is reserved from one time up to another.
func (c *calendar) isOpen(hosts backfill.HostSet, start, end float64) bool {
	for i := c.at(start); i < len(c.starts) && !backfill.By(end, c.starts[i]); i++ {
		for w, word := range c.slice(i) {
			if hosts[w]&^word != 0 {
				return false
			}
		}
	}
	return true
}

// nextOpening returns the first slice after one in which the reservation of some of these hosts has ended, and its start. That may be never.
func (c *calendar) nextOpening(hosts backfill.HostSet, after int) (slice int, start float64) {
	for i := after + 1; i < len(c.starts); i++ {
		earlier := c.slice(i - 1)
		for w, word := range c.slice(i) {
			if hosts[w]&word&^earlier[w] != 0 {
				return i, c.starts[i]
			}
		}
	}
	return len(c.starts), never()
}
