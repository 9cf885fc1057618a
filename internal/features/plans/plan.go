package plans

import (
	"context"
	"errors"
	"math"

	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/netmodels/planner"
)

// A Plan is solved only when it is asked for, and then only once. interp.Plan is one, so its exported fields are released.
type Plan struct {
	Name       string
	ClassNames []string // empty for a class with none
	Path       planner.Path
	Step       float64

	span     source.Span
	solution *planner.Solution
	least    *float64
	most     *int
}

// Span returns where it is declared.
func (p *Plan) Span() source.Span { return p.span }

func (p *Plan) defaultStep() float64 {
	lowest, highest := math.Inf(1), 0.0
	for _, class := range p.Path.Classes {
		lowest = min(lowest, class.Rate)
		highest = max(highest, class.Rate)
	}
	digits := math.Floor(math.Log10(8*max(lowest, highest/100)) + 1e-9)
	return min(1e9, math.Pow(10, digits)) / 8
}

// CorrectForTCP turns the correction on, and forgets the answers without it.
func (p *Plan) CorrectForTCP() {
	p.Path.TCP = true
	p.solution, p.least, p.most = nil, nil, nil
}

// Solve returns the steady state at the declared capacity.
func (p *Plan) Solve(ctx context.Context) (_ *planner.Solution, err error) {
	if p.solution == nil {
		p.solution, err = p.Path.Solve(ctx)
	}
	return p.solution, p.explain(err)
}

// LeastCapacity returns the least multiple of Step that meets the targets.
func (p *Plan) LeastCapacity(ctx context.Context) (float64, error) {
	return answer(p, &p.least, func() (float64, error) { return p.Path.LeastCapacity(ctx, p.Step) })
}

// MostClasses returns how many of the classes the capacity serves within the targets.
func (p *Plan) MostClasses(ctx context.Context) (int, error) {
	return answer(p, &p.most, func() (int, error) { return p.Path.MostClasses(ctx) })
}

func answer[T int | float64](p *Plan, kept **T, search func() (T, error)) (T, error) {
	if !p.Path.HasTarget() {
		return 0, say.Errorf("the plan %s has no target to meet", p.Name).Mendf("give it one: target = 1%%")
	}
	if *kept == nil {
		found, err := search()
		if err != nil {
			return 0, p.explain(err)
		}
		*kept = &found
	}
	return **kept, nil
}

func (p *Plan) explain(err error) error {
	const mend = "simulate it with gsl run, or give it fewer classes or larger rates"
	var large *planner.TooLargeError
	switch {
	case errors.As(err, &large):
		return source.Errorf(p.span, "the plan %s is too large: at %s %v", p.Name, units.FormatBits(large.Capacity), large).Mendf(mend)
	case errors.Is(err, planner.ErrUnsolved):
		return source.Errorf(p.span, "the plan %s cannot be solved: %v", p.Name, err).Mendf(mend)
	case errors.Is(err, planner.ErrCollapses):
		return source.Errorf(p.span, "no capacity meets the target of %s: %v", p.Name, err).Mendf("plan without the correction, and check that under network packet")
	}
	return err
}
