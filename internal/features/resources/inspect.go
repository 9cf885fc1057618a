package resources

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/kernel/process"
)

// HeldBy returns the units that a process has, by the name of their resource.
func HeldBy(p *process.Process) map[string]int {
	own := process.Find[*holder](p)
	if own == nil {
		return nil
	}
	units := map[string]int{}
	for held := range own.all {
		units[held.resource.name] += held.units
	}
	return units
}

func (u *use) Timer() (timer *engine.Timer, isTimeout bool) { return &u.timer, u.units == 0 }

// Detail is for a trace.
func (u *use) Detail() string { return u.resource.name }
