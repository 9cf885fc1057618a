package planner

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
)

const maxRounds = 100

// correctForTCP is Algorithm 3, as the errata read it: E connections fill 1 - 1 / (1 + 3E) of the whole capacity.
// If rounding makes it go round in a circle, the answer is the worst on that circle.
func (p Path) correctForTCP(ctx context.Context) (*Solution, error) {
	plain, jobs := p, math.NaN() // the paper starts from 1, and so makes no correction if E is near that
	plain.TCP = false
	var rounds []Round
	for {
		s, err := plain.Solve(ctx)
		if err != nil {
			return nil, err
		}
		rounds = append(rounds, Round{s.Capacity, s.Jobs, s.Blocking})
		s.Rounds = rounds
		if math.Abs(s.Jobs-jobs) <= 0.01*s.Jobs {
			return s, nil
		}

		jobs = s.Jobs
		plain.Capacity = p.Capacity * (1 - 1/(1+3*s.Jobs))
		if p.TCPStep > 0 {
			plain.Capacity = math.Round(plain.Capacity/p.TCPStep) * p.TCPStep
		}

		earlier := slices.IndexFunc(rounds[:len(rounds)-1], func(r Round) bool { return r.Capacity == plain.Capacity })
		if len(rounds) == maxRounds {
			earlier = maxRounds / 2
		}
		if earlier >= 0 {
			plain.Capacity = slices.MaxFunc(rounds[earlier:], func(a, b Round) int { return int(math.Copysign(1, a.Blocking-b.Blocking)) }).Capacity
			s, err = plain.Solve(ctx)
			if err == nil {
				s.Rounds, s.Cycles = rounds, true
			}
			return s, err
		}
	}
}

// HasTarget reports whether the path or a class has one.
func (p Path) HasTarget() bool {
	return p.Target > 0 || slices.ContainsFunc(p.Classes, func(c Class) bool { return c.Target > 0 })
}

// excess returns the greatest amount by which a blocking passes its target.
func (p Path) excess(s *Solution) float64 {
	excess := math.Inf(-1)
	if p.Target > 0 {
		excess = s.Blocking - p.Target
	}
	for i, class := range p.Classes {
		if class.Target > 0 {
			excess = max(excess, s.BlockingByClass[i]-class.Target)
		}
	}
	return excess
}

// ErrCollapses says that the TCP correction leaves no room for any class, however large the capacity.
var ErrCollapses = errors.New("at so light a load the TCP correction leaves no room for a transfer at any capacity")

// LeastCapacity is Algorithm 1: the first multiple of step at which every blocking is below its target. Blocking can rise with the
// capacity, where that lets a large class in, so it tries each of the first hundred. From there it goes on by 5% at a time, and bisects the last stride.
func (p Path) LeastCapacity(ctx context.Context, step float64) (float64, error) {
	const exhaustive, growth = 100, 0.05
	scale := 0.0
	for _, c := range p.Classes {
		scale += c.Arrivals*c.Volume + c.Rate
	}
	meets := func(multiple float64) (bool, error) {
		p.Capacity = multiple * step
		s, err := p.Solve(ctx)
		if err == nil && p.TCP && s.States == 1 && p.Capacity > 100*scale {
			err = ErrCollapses
		}
		return err == nil && p.excess(s) < 0, cmp.Or(err, ctx.Err())
	}
	high := max(1, math.Floor(p.lowerBound()/step))
	low := high - 1
	met, err := meets(high)
	for ; !met && err == nil; met, err = meets(high) {
		low, high = high, high+1
		if low >= exhaustive {
			high = math.Ceil(low * (1 + growth))
		}
	}
	for middle := math.Floor((low + high) / 2); middle > low && middle < high && err == nil; middle = math.Floor((low + high) / 2) {
		met, err = meets(middle)
		if met {
			high = middle
		} else {
			low = middle
		}
	}
	return high * step, err
}

// lowerBound returns a capacity that the targets cannot be met below: a path carries no more than its capacity, and blocks all of a class that does not fit.
func (p Path) lowerBound() float64 {
	var arrivals, offered, largest, required, fits float64
	for _, c := range p.Classes {
		arrivals, offered, largest = arrivals+c.Arrivals, offered+c.Arrivals*c.Volume, max(largest, c.Volume)
	}
	for _, c := range p.Classes {
		if c.Target > 0 {
			required += (1 - c.Target) * c.Arrivals * c.Volume
		}
		if c.Target > 0 || p.Target > 0 && c.Arrivals >= p.Target*arrivals {
			fits = max(fits, c.Rate)
		}
	}
	if p.Target > 0 {
		required = max(required, offered-p.Target*arrivals*largest)
	}
	return max(required, fits)
}

// MostClasses is Algorithm 2: how many of the classes, from the first on, the capacity
// serves before a blocking passes its target. Those that are kept take over the arrivals of the rest, in proportion.
func (p Path) MostClasses(ctx context.Context) (int, error) {
	all, total, kept := p.Classes, 0.0, 0.0
	for _, c := range all {
		total += c.Arrivals
	}
	for count := 1; count <= len(all); count++ {
		kept, p.Classes = kept+all[count-1].Arrivals, slices.Clone(all[:count])
		for i := range p.Classes {
			p.Classes[i].Arrivals *= total / kept
		}

		s, err := p.Solve(ctx)
		if err != nil || p.excess(s) > 0 {
			return count - 1, err
		}
	}
	return len(all), nil
}
