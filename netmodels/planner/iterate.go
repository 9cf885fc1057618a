package planner

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"
)

const (
	tolerance     = 1e-12 // of what a sweep still changes, as a share of the vector
	patience      = 150   // iterations with no gain before a restart
	maxRestarts   = 50
	maxIterations = 100_000
	maxPolish     = 300
)

// ErrUnsolved says that the iteration has not come close enough.
var ErrUnsolved = errors.New("the iteration does not converge")

// A solver finds the fixed point of a sweep, which solves the odd runs from the even ones and then the even from the odd.
// Sweeps alone would get there. BiCGSTAB combines them so that it takes a few dozen in place of thousands.
type solver struct {
	*chain
	workers   []*equations
	even, odd []float64
	partial   [][2]float64 // sums by task, which are added in order so that the number of cores cannot matter
}

// share runs tasks on all cores.
func (s *solver) share(tasks int, do func(task int, e *equations)) {
	var next atomic.Int64
	work := func(e *equations) {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			do(task, e)
		}
	}
	var others sync.WaitGroup
	for _, e := range s.workers[1:min(len(s.workers), tasks)] {
		others.Go(func() { work(e) })
	}
	work(s.workers[0])
	others.Wait()
}

func (s *solver) relax(side int, own, other []float64) {
	h := &s.halves[side]
	s.share(len(h.tasks)-1, func(task int, e *equations) {
		for i := h.tasks[task]; i < h.tasks[task+1]; i++ {
			r := &h.runs[i]
			e.set(s.chain, r, other)
			e.solve(s.classes[0].Arrivals, own[r.offset:][:r.length])
		}
	})
}

func (s *solver) sweep(to, from []float64) {
	s.relax(1, s.odd, from)
	s.relax(0, to, s.odd)
}

// pieces works on the even half piece by piece, and adds up two figures.
func (s *solver) pieces(do func(low, high int) (float64, float64)) (first, second float64) {
	s.share(len(s.partial), func(task int, _ *equations) {
		s.partial[task][0], s.partial[task][1] = do(task*statesPerTask, min((task+1)*statesPerTask, len(s.even)))
	})
	for _, sums := range s.partial {
		first, second = first+sums[0], second+sums[1]
	}
	return first, second
}

// iterate improves a guess until it is the solution, and returns the iterations that this took.
func (c *chain) iterate(ctx context.Context, p []float64, progress func(done float64)) (iterations int, err error) {
	halves := c.split(p)
	s := &solver{chain: c, even: halves[0], odd: halves[1], partial: make([][2]float64, (len(halves[0])+statesPerTask-1)/statesPerTask)}
	for range min(runtime.GOMAXPROCS(0), len(s.partial)) {
		s.workers = append(s.workers, c.newEquations())
	}
	var work [6][]float64
	for i := range work {
		work[i] = make([]float64, len(s.even))
	}
	least := 1.0
	for restarts := 0; ; restarts++ {
		// A few plain sweeps make every probability positive again, and put mass where the guess had none.
		for range 2 + 10*restarts {
			s.sweep(s.even, s.even)
			c.normalise(s.even)
		}
		copy(work[5], s.even)
		change := s.accelerate(work, func(change float64) bool {
			iterations, least = iterations+1, min(least, change)
			progress(min(1, math.Log(least)/math.Log(tolerance)))
			return ctx.Err() == nil && iterations < maxIterations
		})

		total := floats.Sum(s.even)
		if !(math.Abs(total) > 0 && math.Abs(total) <= math.MaxFloat64) {
			copy(s.even, work[5])
		} else {
			floats.Scale(1/total, s.even)
		}

		c.normalise(s.even)
		switch {
		case ctx.Err() != nil:
			return iterations, ctx.Err()
		case change <= 10*tolerance:
			s.polish(ctx, p)
			return iterations, ctx.Err()
		case restarts == maxRestarts || iterations >= maxIterations:
			return iterations, fmt.Errorf("%w: after %d iterations, a sweep still changes %.1g of the solution", ErrUnsolved, iterations, change)
		}
	}
}

// accelerate is BiCGSTAB on x - sweep(x) = 0. It returns what a sweep truly changes at its end.
func (s *solver) accelerate(work [6][]float64, carryOn func(change float64) bool) float64 {
	x, r, shadow, direction, v, t := s.even, work[0], work[1], work[2], work[3], work[4]
	trueChange := func() float64 {
		s.sweep(r, x)
		floats.Sub(r, x)
		return floats.Norm(r, 1) / floats.Norm(x, 1)
	}

	change := trueChange()
	if change <= tolerance {
		return change
	}

	copy(shadow, r)
	copy(direction, r)
	rho, best, stalled := floats.Dot(r, r), math.Inf(1), 0
	for stalled < patience+s.longest {
		s.sweep(v, direction)
		along, _ := s.pieces(func(low, high int) (float64, float64) {
			floats.SubTo(v[low:high], direction[low:high], v[low:high])
			return floats.Dot(shadow[low:high], v[low:high]), 0
		})
		alpha := rho / along
		if !(math.Abs(alpha) <= math.MaxFloat64) || alpha == 0 {
			break
		}
		s.pieces(func(low, high int) (float64, float64) {
			floats.AddScaled(r[low:high], -alpha, v[low:high])
			floats.AddScaled(x[low:high], alpha, direction[low:high])
			return 0, 0
		})
		s.sweep(t, r)
		overlap, square := s.pieces(func(low, high int) (float64, float64) {
			floats.SubTo(t[low:high], r[low:high], t[low:high])
			return floats.Dot(t[low:high], r[low:high]), floats.Dot(t[low:high], t[low:high])
		})
		omega := overlap / square
		if !(math.Abs(omega) <= math.MaxFloat64) || omega == 0 {
			break
		}
		nextRho, change := s.pieces(func(low, high int) (float64, float64) {
			floats.AddScaled(x[low:high], omega, r[low:high])
			floats.AddScaled(r[low:high], -omega, t[low:high])
			return floats.Dot(shadow[low:high], r[low:high]), floats.Norm(r[low:high], 1)
		})

		stalled++
		if change < best {
			best, stalled = change, 0
		}

		if !carryOn(change) || change <= tolerance {
			break
		}
		beta := nextRho / rho * alpha / omega
		rho = nextRho
		s.pieces(func(low, high int) (float64, float64) {
			floats.AddScaled(direction[low:high], -omega, v[low:high])
			floats.AddScaledTo(direction[low:high], r[low:high], beta, direction[low:high])
			return 0, 0
		})
	}
	return trueChange()
}

// polish sweeps until the figures hold still. A rare state's digits are lost in a
// norm of the whole vector, but sweeps work them out afresh from the likely states.
func (s *solver) polish(ctx context.Context, p []float64) {
	var before []float64
	for i := 0; i < maxPolish && ctx.Err() == nil; i++ {
		s.sweep(s.even, s.even)
		s.normalise(p)
		figures := slices.Concat(s.figures(p))
		if slices.EqualFunc(figures, before, func(a, b float64) bool { return math.Abs(a-b) <= 1e-10*a+1e-30 }) {
			return
		}
		before = figures
	}
}
