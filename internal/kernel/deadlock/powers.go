package deadlock

import "github.com/gsl-sim/gsl/internal/kernel/process"

// The effects of Go code, whose verbs the script's tree does not show. Each holds for any channel, stock or resource.
const (
	MayPut = Aborts >> (1 + iota)
	MayTake
	MayPreempt
	MayAddUnits
)

// Powers are the ways to free those who wait for units, or hold some, without holding any.
type Powers struct{ Preempts, AddsUnits bool }

// applyPowers goes through the processes at most once for each power.
func (l *liveness) applyPowers(of *process.Process) {
	if l.detector.Powers == nil {
		return
	}
	powers := l.detector.Powers(of)

	if powers.Preempts && !l.applied.Preempts {
		l.applied.Preempts = true
		l.reviveHolders()
	}
	if powers.AddsUnits && !l.applied.AddsUnits {
		l.applied.AddsUnits = true
		l.reviveQueued()
	}
}

func (l *liveness) reviveHolders() {
	for _, p := range l.detector.processes.All() {
		for queue := range p.Holdings() {
			l.free(queue)
			if p.Status() == process.Running {
				l.revive(p)
			}
		}
	}
}

func (l *liveness) reviveQueued() {
	for queue := range l.queued {
		l.free(queue)
	}
}
