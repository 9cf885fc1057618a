package accounts

import (
	"math"
	"math/bits"
	"strconv"

	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// shortJob is the run time below which a job's slowdown is not held against the farm, as in a farm's summary.
const shortJob = 10

// Figures are those of some jobs that have had cores and ended. With none, all but the first two are NaN.
type Figures struct {
	Jobs                   int64
	CoreTime               float64
	Mean, Median, P95, Max float64
	Slowdown               float64
}

// An account sums up some jobs.
type account struct {
	jobs                        int64
	coreTime, waited, slowdowns float64
	longest                     float64
	waits                       histogram
}

// A charge is what one job adds to its accounts.
type charge struct{ wait, coreTime, slowdown float64 }

func chargeOf(job *grid.Job) charge {
	wait, held := job.Time(grid.Queued), jobs.OnCores(job)
	return charge{wait: wait, coreTime: held * float64(job.Cores), slowdown: max(1, (wait+held)/max(held, shortJob))}
}

func (a *account) add(c charge) {
	a.jobs++
	a.coreTime += c.coreTime
	a.waited += c.wait
	a.slowdowns += c.slowdown
	a.longest = max(a.longest, c.wait)
	a.waits.add(c.wait)
}

func (a *account) merge(other *account) {
	a.jobs += other.jobs
	a.coreTime += other.coreTime
	a.waited += other.waited
	a.slowdowns += other.slowdowns
	a.longest = max(a.longest, other.longest)
	a.waits.merge(&other.waits)
}

func (a *account) figures() Figures {
	count := float64(a.jobs)
	f := Figures{
		Jobs: a.jobs, CoreTime: a.coreTime, Slowdown: a.slowdowns / count,
		Mean: a.waited / count, Median: a.waits.quantile(0.5), P95: a.waits.quantile(0.95), Max: a.longest,
	}
	if a.jobs == 0 {
		f.Max = math.NaN()
	}
	return f
}

// A Size is a class of jobs by their cores: 1, 2, 3-4, 5-8 and so on, numbered from 0.
type Size int

func sizeOf(cores int) Size { return Size(bits.Len(uint(cores - 1))) }

// Least returns the cores of its smallest jobs.
func (s Size) Least() int { return s.Most()/2 + 1 }

// Most returns those of its largest.
func (s Size) Most() int { return 1 << s }

// SizeName writes a class as "1 core" or "3-4 cores".
func SizeName(least, most int) string {
	switch {
	case most == 1:
		return "1 core"
	case least == most:
		return strconv.Itoa(most) + " cores"
	}
	return strconv.Itoa(least) + "-" + strconv.Itoa(most) + " cores"
}

// A sizeAccount knows the cores of the smallest and the largest job in it.
type sizeAccount struct {
	account
	smallest, largest int
}

func (s *sizeAccount) add(c charge, cores int) {
	if s.jobs == 0 {
		s.smallest = cores
	}
	s.smallest = min(s.smallest, cores)
	s.largest = max(s.largest, cores)
	s.account.add(c)
}

// entryAt returns an item of a list, which it lengthens if need be.
func entryAt[T any](list *[]T, size Size) *T {
	for int(size) >= len(*list) {
		*list = append(*list, *new(T))
	}
	return &(*list)[size]
}
