package series

import (
	"github.com/gsl-sim/gsl/internal/features/resources"
	"github.com/gsl-sim/gsl/internal/kernel"
)

// OverviewResources is how many are followed.
const OverviewResources = 100

// The series of a resource in an overview.
const (
	UnitsInUse       = "units in use"
	ProcessesWaiting = "processes waiting"
	Capacity         = "capacity"
)

// takeResources reads their own statistics, which start again with the warm-up's end.
func (o *overview) takeResources(span float64) {
	all := kernel.State[resources.Resources](o.run)
	for i := range min(all.Count(), OverviewResources) {
		if i == len(o.resources) {
			o.resources = append(o.resources, resources.Areas{})
		}
		before, after := o.resources[i], all.AreasOf(i)
		o.give(after.Name, UnitsInUse, growth(before.InUse, after.InUse)/span)
		o.give(after.Name, ProcessesWaiting, growth(before.Waiting, after.Waiting)/span)
		o.give(after.Name, Capacity, growth(before.Capacity, after.Capacity)/span)
		o.resources[i] = after
	}
}

func (o *overview) forgetResources() { clear(o.resources) }
