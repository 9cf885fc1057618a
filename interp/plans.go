package interp

import (
	"context"

	"github.com/gsl-sim/gsl/internal/features/plans"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/netmodels/planner"
)

// A Plan is one that a script declares. Nothing is solved until it is asked for, and then only once. Its fields are:
//
//	Name       string
//	ClassNames []string // empty for a class with none
//	Path       planner.Path
//	Step       float64
type Plan plans.Plan

// Plans returns those that the script declares, in order.
func (r *Run) Plans() []*Plan {
	var all []*Plan
	for _, p := range kernel.State[plans.Plans](r.core()).All {
		all = append(all, (*Plan)(p))
	}
	return all
}

// CorrectForTCP turns the correction on, whatever the script says.
func (p *Plan) CorrectForTCP() { (*plans.Plan)(p).CorrectForTCP() }

// Solve returns the steady state at the declared capacity.
func (p *Plan) Solve(ctx context.Context) (_ *planner.Solution, err error) {
	return (*plans.Plan)(p).Solve(ctx)
}

// LeastCapacity returns the least multiple of Step that meets the targets.
func (p *Plan) LeastCapacity(ctx context.Context) (float64, error) {
	return (*plans.Plan)(p).LeastCapacity(ctx)
}

// MostClasses returns how many of the classes the capacity serves within the targets.
func (p *Plan) MostClasses(ctx context.Context) (int, error) {
	return (*plans.Plan)(p).MostClasses(ctx)
}
