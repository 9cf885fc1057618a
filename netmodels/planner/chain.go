package planner

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/memory"
)

// A chain holds no matrix, only where each state's neighbours are.
//
// Its classes are sorted by rate. The states that differ only in the first class
// form a run, and lie side by side in a vector. A transition of any other class
// leads from a run with an even number of such transfers to one with an odd number,
// or back. So the runs of one half depend on the other half alone, and can be solved at once.
type chain struct {
	capacity float64
	classes  []class
	states   int
	longest  int     // run
	halves   [2]half // the even one is first in a vector
	ups      []up
	downs    []down
}

type class struct {
	Class
	size     int64 // its rate in whole parts, so that what fits does not depend on the order of a sum
	declared int
}

// parts is the capacity in those units.
const parts = 1 << 50

type half struct {
	runs   []run
	states int
	tasks  []int // the first run of each piece of work, and then the end
}

type run struct {
	offset, length int32 // within its half
	ups, downs     int32 // the first of each
	fitting, kinds int16 // how many
	jobs           int32
	spare          float64 // the capacity that its first state leaves
	// Transfers of the other classes end at the rate guaranteed + elastic * each one's share of what is spare.
	guaranteed, elastic float64
}

// An up is the run with one more transfer of a class. The i-th is for class i + 1, since what fits has the lowest rates.
type up struct{ offset, length, count int32 }

// A down is the run with one fewer.
type down struct{ offset, class int32 }

const statesPerTask = 1 << 13

func sortedChain(capacity float64, declared []Class) *chain {
	c := &chain{capacity: capacity}
	for i, d := range declared {
		c.classes = append(c.classes, class{d, int64(max(1, min(2*parts, d.Rate/(capacity*(1+Slack))*parts))), i})
	}
	slices.SortStableFunc(c.classes, func(a, b class) int { return cmp.Compare(a.Rate, b.Rate) })
	return c
}

func newChain(capacity float64, declared []Class, guard *memory.Guard) (*chain, error) {
	c := sortedChain(capacity, declared)
	var runs [2]int
	edges := 0
	for at := range c.walk() {
		c.states += at.length
		if c.states > maxStates {
			return nil, c.tooLarge()
		}

		runs[at.jobs%2]++
		edges, c.longest = edges+c.fitting(at.room), max(c.longest, at.length)
	}

	const runBytes, edgeBytes, stateBytes = 48, 20, 32 // a state is in the solution, and half of them in the solver's six vectors
	exhaustion := guard.Check(float64((runs[0]+runs[1])*runBytes + edges*edgeBytes + c.states*stateBytes))
	if exhaustion != nil {
		return nil, &TooLargeError{Capacity: capacity, states: float64(c.states), exact: true, limit: exhaustion.Limit}
	}

	c.halves[0].runs, c.halves[1].runs = make([]run, 0, runs[0]), make([]run, 0, runs[1])
	c.ups, c.downs = make([]up, 0, edges), make([]down, 0, edges)
	c.link()
	return c, nil
}

// A place is a run as the walk sees it. Its first count is 0.
type place struct {
	counts       []int
	room         int64
	jobs, length int
}

// walk visits the runs in the order of an odometer whose fastest wheel is the second class.
func (c *chain) walk() iter.Seq[*place] {
	return func(yield func(*place) bool) {
		at := &place{counts: make([]int, len(c.classes)), room: parts}
		for {
			at.length = int(at.room/c.classes[0].size) + 1
			if !yield(at) {
				return
			}

			i := 1
			for ; i < len(c.classes) && at.room < c.classes[i].size; i++ {
				at.room, at.jobs = at.room+int64(at.counts[i])*c.classes[i].size, at.jobs-at.counts[i]
				at.counts[i] = 0
			}
			if i == len(c.classes) {
				return
			}
			at.counts[i]++
			at.room, at.jobs = at.room-c.classes[i].size, at.jobs+1
		}
	}
}

func (c *chain) fitting(room int64) (count int) {
	for count+1 < len(c.classes) && c.classes[count+1].size <= room {
		count++
	}
	return count
}

// link finds the neighbours with no search. Adding a transfer keeps the order of
// the walk, so the n-th run with room for a class leads to the n-th that has one of it.
func (c *chain) link() {
	type opening struct{ offset, up int32 }
	open := make([][]opening, len(c.classes))
	for at := range c.walk() {
		h := &c.halves[at.jobs%2]
		r := run{
			offset: int32(h.states), length: int32(at.length), ups: int32(len(c.ups)), downs: int32(len(c.downs)),
			fitting: int16(c.fitting(at.room)), jobs: int32(at.jobs), spare: c.capacity,
		}
		for i := 1; i < len(c.classes); i++ {
			class := &c.classes[i]
			count := float64(at.counts[i])
			if count > 0 {
				below := open[i][0]
				c.ups[below.up], open[i] = up{r.offset, r.length, int32(count)}, open[i][1:]
				c.downs, r.kinds = append(c.downs, down{below.offset, int32(i)}), r.kinds+1
				r.spare, r.guaranteed, r.elastic = r.spare-count*class.Rate, r.guaranteed+count*class.Rate/class.Volume, r.elastic+count/class.Volume
			}

			if i <= int(r.fitting) {
				open[i], c.ups = append(open[i], opening{r.offset, int32(len(c.ups))}), append(c.ups, up{})
			}
		}
		if h.states >= len(h.tasks)*statesPerTask {
			h.tasks = append(h.tasks, len(h.runs))
		}
		h.runs, h.states = append(h.runs, r), h.states+at.length
	}
	for i := range c.halves {
		c.halves[i].tasks = append(c.halves[i].tasks, len(c.halves[i].runs))
	}
}

func (c *chain) split(vector []float64) [2][]float64 {
	return [2][]float64{vector[:c.halves[0].states], vector[c.halves[0].states:]}
}

// byRun gives the counts of each run, and its part of a vector.
func (c *chain) byRun(vector []float64) iter.Seq2[[]int, []float64] {
	return func(yield func([]int, []float64) bool) {
		rest := c.split(vector)
		for at := range c.walk() {
			part := &rest[at.jobs%2]
			if !yield(at.counts, (*part)[:at.length]) {
				return
			}
			*part = (*part)[at.length:]
		}
	}
}

// guess returns the steady state under plain processor sharing, which has a product form.
func (c *chain) guess() []float64 {
	p, loads, highest := make([]float64, c.states), make([]float64, len(c.classes)), 0.0
	for i, class := range c.classes {
		loads[i] = math.Log(class.Arrivals) + math.Log(class.Volume) - math.Log(c.capacity)
	}
	logFactorial := make([]float64, c.longest+1)
	for n := 2; n < len(logFactorial); n++ {
		logFactorial[n] = logFactorial[n-1] + math.Log(float64(n))
	}
	for counts, part := range c.byRun(p) {
		base, jobs := 0.0, 0
		for i, count := range counts {
			if count > 0 {
				base, jobs = base+float64(count)*loads[i]-logFactorial[count], jobs+count
			}
		}
		part[0] = base + logFactorial[jobs]
		for k := 1; k < len(part); k++ {
			part[k] = base + float64(k)*loads[0] + (logFactorial[jobs+k] - logFactorial[k])
		}
		highest = max(highest, slices.Max(part))
	}
	for i := range p {
		p[i] = math.Exp(p[i] - highest)
	}
	return p
}

func (c *chain) normalise(p []float64) {
	total := 0.0
	for i := range p {
		p[i] = max(0, p[i])
		total += p[i]
	}
	for i := range p {
		p[i] /= total
	}
}

// figures returns each class's blocking and its mean number of transfers.
func (c *chain) figures(p []float64) (blocking, jobs []float64) {
	blocking, jobs = make([]float64, len(c.classes)), make([]float64, len(c.classes))
	tails, rest := make([]float64, c.longest+1), c.split(p)
	for at := range c.walk() {
		part := &rest[at.jobs%2]
		tails[at.length] = 0
		for k, x := range slices.Backward((*part)[:at.length]) {
			tails[k], jobs[0] = tails[k+1]+x, jobs[0]+float64(k)*x
		}
		for i, class := range c.classes {
			admitting := 0
			if class.size <= at.room {
				admitting = int((at.room-class.size)/c.classes[0].size) + 1
			}
			blocking[i], jobs[i] = blocking[i]+tails[admitting], jobs[i]+float64(at.counts[i])*tails[0]
		}
		*part = (*part)[at.length:]
	}
	for i := range blocking {
		blocking[i] = min(1, blocking[i])
	}
	return blocking, jobs
}

// tooLarge counts the states on a grid, which is exact if the rates have a common measure that is not too fine.
func (c *chain) tooLarge() error {
	const cells = 1 << 18
	measure := c.classes[0].Rate
	for _, class := range c.classes {
		for other := class.Rate; other > c.capacity/cells/2 && class.size <= parts; {
			measure, other = other, math.Abs(math.Remainder(measure, other))
		}
	}
	exact := true
	for _, class := range c.classes {
		exact = exact && (class.size > parts || math.Abs(math.Remainder(class.Rate, measure)) <= Slack*class.Rate)
	}

	exact = exact && c.capacity/measure <= cells
	if !exact {
		measure = c.capacity / cells
	}

	ways, finer := make([]float64, int(c.capacity*(1+Slack)/measure)+1), 1.0
	for i := range ways {
		ways[i] = 1
	}
	for _, class := range c.classes {
		step := int(min(max(1, math.Round(class.Rate/measure)), 2*cells))
		finer *= max(1, math.Round(measure/class.Rate))
		for i := step; i < len(ways); i++ {
			ways[i] += ways[i-step]
		}
	}
	states := ways[len(ways)-1] * finer
	return &TooLargeError{c.capacity, min(max(states, maxStates), math.MaxFloat64), exact && states < 1e15, ""}
}
