// Package plans gathers the answers of a script's plans, for people and for programs.
package plans

import (
	"context"
	"fmt"
	"slices"

	declared "github.com/gsl-sim/gsl/internal/features/plans"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

const maxListed = 1_000_000 // states

// An Answer is what gsl plan says of one plan. Its slices go by class.
type Answer struct {
	Name            string    `json:"-"`
	Capacity        float64   `json:"capacity"`
	Load            float64   `json:"load"`
	Classes         []Class   `json:"classes"`
	States          int       `json:"states"`
	Blocking        float64   `json:"blocking"`
	BlockingByClass []float64 `json:"blocking_by_class"`
	Jobs            float64   `json:"jobs"`
	JobsByClass     []float64 `json:"jobs_by_class"`
	Empty           float64   `json:"p_empty"`
	Residual        float64   `json:"residual"`
	Iterations      int       `json:"iterations"`
	Target          float64   `json:"target,omitempty"`
	LeastCapacity   *float64  `json:"least_capacity,omitempty"`
	MostClasses     *int      `json:"most_classes,omitempty"`
	Step            float64   `json:"step,omitempty"`
	TCP             *TCP      `json:"tcp,omitempty"`
	Distribution    []State   `json:"distribution,omitempty"`
	Curve           []Sample  `json:"curve,omitempty"`

	declared source.Span
}

// A Class is one as it was declared.
type Class struct {
	Name     string  `json:"name"`
	Rate     float64 `json:"rate"`
	Volume   float64 `json:"volume"`
	Arrivals float64 `json:"arrivals"`
	Target   float64 `json:"target,omitempty"`
}

// TCP says how the correction went.
type TCP struct {
	Capacity float64 `json:"capacity"` // that the connections fill
	Cycles   bool    `json:"cycles"`
	Rounds   []Round `json:"rounds"`
}

// A Round is one of its steps. The first is the plan without it.
type Round struct {
	Capacity float64 `json:"capacity"`
	Jobs     float64 `json:"jobs"`
	Blocking float64 `json:"blocking"`
}

// A State is the transfers of each class that are under way, with its probability.
type State struct {
	State []int   `json:"state"`
	P     float64 `json:"p"`
}

// Solve answers all that a plan asks, and lists its states if told to.
func Solve(ctx context.Context, plan *interp.Plan, listStates bool) (*Answer, error) {
	s, err := plan.Solve(ctx)
	if err != nil {
		return nil, err
	}
	a := &Answer{
		declared: (*declared.Plan)(plan).Span(), Name: plan.Name, Capacity: plan.Path.Capacity, States: s.States, Blocking: s.Blocking, BlockingByClass: s.BlockingByClass,
		Jobs: s.Jobs, JobsByClass: s.JobsByClass, Empty: s.Empty, Residual: s.Residual, Iterations: s.Iterations, Target: plan.Path.Target,
	}
	for i, c := range plan.Path.Classes {
		a.Classes, a.Load = append(a.Classes, Class{plan.ClassNames[i], c.Rate, c.Volume, c.Arrivals, c.Target}), a.Load+c.Arrivals*c.Volume/a.Capacity
	}
	if plan.Path.TCP {
		a.TCP = &TCP{Capacity: s.Capacity, Cycles: s.Cycles}
		for _, round := range s.Rounds {
			a.TCP.Rounds = append(a.TCP.Rounds, Round(round))
		}
	}
	if listStates {
		if s.States > maxListed {
			return nil, fmt.Errorf("the plan %s has %d states, and --distribution lists at most %d\n  leave it out, or give the plan fewer classes", plan.Name, s.States, maxListed)
		}
		for state, p := range s.Distribution() {
			a.Distribution = append(a.Distribution, State{slices.Clone(state), p})
		}
		slices.SortFunc(a.Distribution, func(a, b State) int { return slices.Compare(a.State, b.State) })
	}
	if !plan.Path.HasTarget() {
		return a, nil
	}
	least, err := plan.LeastCapacity(ctx)
	if err != nil {
		return nil, err
	}
	most, err := plan.MostClasses(ctx)
	a.LeastCapacity, a.MostClasses, a.Step = &least, &most, plan.Step
	return a, err
}

// Warnings returns the reasons to doubt an answer.
func (a *Answer) Warnings() (all []warning.Warning) {
	if a.TCP != nil && a.TCP.Cycles {
		all = append(all, warning.At(a.declared, warning.TCPCorrection, "the TCP correction of %s does not settle, so it reports its worst capacity, %s", a.Name, units.FormatBits(a.TCP.Capacity)).
			Mendf("leave tcp_step out, or make it finer"))
	}
	if a.TCP != nil && a.Jobs < 1 {
		all = append(all, warning.At(a.declared, warning.TCPCorrection, "the TCP correction misleads at light load, and %s has only %.2g transfers on average", a.Name, a.Jobs).
			Mendf("its formula is for connections that are always on, so it overstates the blocking; simulate with network packet"))
	}
	return all
}

// HasClassTargets reports whether any class has a target.
func (a *Answer) HasClassTargets() bool {
	return slices.ContainsFunc(a.Classes, func(c Class) bool { return c.Target > 0 })
}
