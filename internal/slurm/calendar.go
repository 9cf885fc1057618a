package slurm

import (
	"math/bits"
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

// lastReached returns the last slice that a job runs into, if it ends at a time. It looks from one that the job is known to reach.
func (c *calendar) lastReached(end float64, known int) int {
	for known+1 < len(c.starts) && c.rules.reaches(end, c.starts[known+1]) {
		known++
	}
	return known
}

// keepOpen takes out of a set the hosts that are reserved in any of some slices, from the last to the first.
// When fewer are left than it is told to keep, it stops and returns that slice: no job that runs from it to the last has enough. Else it returns -1.
func (c *calendar) keepOpen(hosts backfill.HostSet, first, last, least int) (short int) {
	for i := last; i >= first; i-- {
		left := 0
		for w, word := range c.slice(i) {
			hosts[w] &= word
			left += bits.OnesCount64(hosts[w])
		}
		if left < least {
			return i
		}
	}
	return -1
}

// keepOpenNow is keepOpen for a job that starts at once, and reports whether enough hosts are left.
func (c *calendar) keepOpenNow(hosts backfill.HostSet, end float64, least int) bool {
	return c.keepOpen(hosts, 0, c.lastReached(end, 0), least) < 0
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

// stairs say how many of some cores are on hosts that stay open, from one time on. They fall at each step.
type stairs struct {
	steps []stair
	all   int
	hosts backfill.HostSet
}

type stair struct {
	from  float64
	cores int
}

// survey builds the stairs of some free cores.
func (s *stairs) survey(c *calendar, from float64, free freeCores) {
	s.steps = s.steps[:0]
	s.all = free.all
	copy(s.hosts, free.hosts)

	cores := s.all
	for i := c.at(from); i < len(c.starts) && cores > 0; i++ {
		had := cores
		for w, word := range c.slice(i) {
			for lost := s.hosts[w] &^ word; lost != 0; lost &= lost - 1 {
				cores -= free.byHost[w<<6+bits.TrailingZeros64(lost)]
			}
			s.hosts[w] &= word
		}
		if cores < had {
			s.steps = append(s.steps, stair{max(from, c.starts[i]), cores})
		}
	}
}

// mayHold errs towards yes about whether so many of the cores stay open up to an end.
func (s *stairs) mayHold(cores int, end float64) bool {
	if cores > s.all {
		return false
	}
	for _, step := range s.steps {
		if step.cores < cores {
			return backfill.By(end, step.from)
		}
	}
	return true
}
