package grid

import (
	"slices"
	"sort"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/backfill"
)

// Reserve keeps jobs off some of the farm's hosts for a time. No job starts on them that is due after that has begun.
func (m farmMethods) Reserve(closure backfill.Closure) {
	f := m.farm
	if closure.End <= f.Now() {
		return
	}
	known := f.known()
	at := sort.Search(len(known.Closures), func(i int) bool { return known.Closures[i].Start > closure.Start })
	known.Closures = slices.Insert(known.Closures, at, closure)
	f.closuresChanged()

	f.grid.clock.Set(new(engine.Timer), closure.End, engine.Release, action(func() {
		known.Closures = slices.DeleteFunc(known.Closures, func(c backfill.Closure) bool { return c.End <= f.Now() })
		f.closuresChanged()
	}))
}

func (f *Farm) closuresChanged() {
	f.known().Changes++
	if f.slurm.Controller != nil {
		f.slurm.Touch()
	}
	f.wake()
}
