package grid

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/batch"
)

// What a scheduler may do beside starting jobs.

// powers is what a farm keeps for those.
type powers struct {
	alarm      engine.Timer
	alarms     []float64 // that are to come, latest first
	idleAlarms int       // since the farm last changed
	wakesOnEnd bool
	preempted  []*Job // in this pass
	ledgers    []*batch.Ledger
	switching  int  // hosts that are booting or shutting down
	reboots    bool // those that are shutting down are to come back
}

func (f *Farm) offerPowers() {
	known := f.known()
	known.StartOn = f.startOnHosts
	known.Preempt = f.preempt
	known.WakeAt = f.wakeAt
	known.WakeOnEnd = func() { f.wakesOnEnd = true }
	known.Ledger = f.ledger
	known.Switch = f.switchHost
	known.Slurm = f.runSlurm
	known.Misuse = func(message, mend string) { panic(misuse(message, mend)) }
}

// mayDecide blames the scheduler unless it is being asked.
func (f *Farm) mayDecide(what string) bool {
	if !f.deciding {
		f.grid.blame(f.scheduledAt, "scheduler", "of %s is the only one that may %s, and only while it is being asked", f.Name, what)
	}
	return f.deciding
}

func (f *Farm) noteEnd(j *Job) {
	f.known().Ended = append(f.known().Ended, &j.public)
}
