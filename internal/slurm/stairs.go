package slurm

import (
	"math/bits"

	"github.com/gsl-sim/gsl/internal/backfill"
)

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
