package plans

import (
	"context"
	"slices"

	"github.com/gsl-sim/gsl/netmodels/planner"
)

const (
	// MostCurves is how many of a script's plans get one.
	MostCurves  = 12
	curvePoints = 24
	curveStates = 300_000 // or as many as the plan itself has
)

// A Sample is the blocking at one capacity.
type Sample struct {
	Capacity float64 `json:"capacity"`
	Blocking float64 `json:"blocking"`
}

// Trace solves a plan at capacities around its own and its least.
func (a *Answer) Trace(ctx context.Context, path planner.Path) error {
	marks := []float64{a.Capacity}
	if a.LeastCapacity != nil {
		marks = append(marks, *a.LeastCapacity)
	}
	low, high := slices.Min(marks)/2, slices.Max(marks)*1.5
	for i := range curvePoints + 1 {
		marks = append(marks, low+(high-low)*float64(i)/curvePoints)
	}
	slices.Sort(marks)
	bound := max(curveStates, a.States+1)
	for _, path.Capacity = range slices.Compact(marks) {
		if path.States(bound) == bound {
			break
		}

		s, err := path.Solve(ctx)
		if err == nil { // a capacity that has no solution leaves a gap
			a.Curve = append(a.Curve, Sample{path.Capacity, s.Blocking})
		}
	}
	return ctx.Err()
}
