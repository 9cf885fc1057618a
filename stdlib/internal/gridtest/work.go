package gridtest

import (
	"cmp"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/stdlib/grid"
)

// Submit numbers a job from 1 and submits it. Unless its spec says otherwise, it has one core and an exact estimate.
func (w *World) Submit(spec grid.JobSpec) *grid.Job {
	w.jobs++
	spec.ID = w.jobs
	spec.Cores = cmp.Or(spec.Cores, 1)
	spec.Weight = cmp.Or(spec.Weight, 1)
	spec.Estimate = cmp.Or(spec.Estimate, math.NaN())
	return w.Grid.Submit(spec, nil)
}

// An Outcome is how a file operation has ended, and when.
type Outcome struct {
	Failure grid.Failure
	Time    float64
}

// Note returns the function for a file operation to call at its end. Until then the outcome's time is NaN.
func (w *World) Note(outcome *Outcome) func(grid.Failure) {
	outcome.Time = math.NaN()
	return func(failure grid.Failure) { *outcome = Outcome{failure, w.Clock.Now()} }
}

// Holders returns the sorted names of the stores that have a file.
func Holders(file *grid.File) (names []string) {
	for _, store := range file.Stores() {
		names = append(names, store.Name)
	}
	slices.Sort(names)
	return names
}
