package deadlock

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
)

// The shares of a run for which a process must have waited to be named: if only a kill or an interrupt can free it, and if another process yet may.
const (
	surelyStuckShare = 0.1
	maybeStuckShare  = 0.5
)

// An Ending is why a run is over, if it has not come to its end by itself.
type Ending struct {
	Stopped     bool // by the script, which has chosen to leave its other processes where they are
	Interrupted bool
}

// Stuck names, for each line, the processes that have long waited there.
func (d *Detector) Stuck(ending Ending) []warning.Warning {
	if !slices.ContainsFunc(d.processes.All(), d.mayBeStuck) {
		return nil
	}
	live, _ := d.hopefulLiveness()
	cycleOf := map[*process.Process][]*process.Process{}
	for _, cycle := range d.cycles(live) {
		for _, p := range cycle {
			cycleOf[p] = cycle
		}
	}

	expected := d.signalledByWorkers()
	supplied := d.servedByWorkers()
	var lines []source.Span
	byLine := map[source.Span][]*process.Process{}
	for _, p := range d.processes.All() {
		signal := p.Prospect().Signal
		isExpected := signal != nil && expected[address{*signal, p.Origin().Node.Text}] || supplied[p.Prospect().Line]
		awaitsWorker := isExpected && !ending.Interrupted
		inCycle := cycleOf[p] != nil && d.hasWaited(p, surelyStuckShare)
		if !inCycle && (ending.Stopped || awaitsWorker || !d.hasBeenStuck(p, live)) {
			continue
		}
		line := p.Where()
		if byLine[line] == nil {
			lines = append(lines, line)
		}
		byLine[line] = append(byLine[line], p)
	}

	var warnings []warning.Warning
	for _, line := range lines {
		longest := slices.MinFunc(byLine[line], func(a, b *process.Process) int { return cmp.Compare(a.Since(), b.Since()) })
		warnings = append(warnings, stuckWarning(longest, len(byLine[line])-1, cycleOf[longest]))
	}
	return warnings
}

// mayBeStuck spares the runs in which nothing has waited long the cost of a closer look.
func (d *Detector) mayBeStuck(p *process.Process) bool {
	return mayBeInCycle(p) || p.Status() == process.Suspended || p.Task() != nil && d.hasWaited(p, maybeStuckShare)
}

// signalledByWorkers goes by the activities that are busy. A service may go round for ever without a signal.
func (d *Detector) signalledByWorkers() map[address]bool {
	var signals []process.Signal
	workers := map[*process.Origin]bool{}
	for _, p := range d.processes.All() {
		signal := p.Prospect().Signal
		if signal != nil && !slices.Contains(signals, *signal) {
			signals = append(signals, *signal)
		}
		if isWorker(p) {
			workers[p.Origin()] = true
		}
	}

	expected := map[address]bool{}
	for origin := range workers {
		for _, to := range signalledBy(origin, signals) {
			expected[to] = true
		}
	}
	return expected
}

func isWorker(p *process.Process) bool { return p.Alive() && !p.IsService() && advances(p) }

func (d *Detector) hasWaited(p *process.Process, share float64) bool {
	now := d.clock.Now()
	waited := now - p.Since()
	return waited > 0 && waited >= share*now
}

// hasBeenStuck is for activities, since a service is meant to wait.
func (d *Detector) hasBeenStuck(p *process.Process, live *liveness) bool {
	prospect, now := p.Prospect(), d.clock.Now()
	switch {
	case !p.Alive() || p.IsService():
		return false
	case live.isStuck(p):
		return d.hasWaited(p, surelyStuckShare)
	case p.Status() == process.Suspended:
		return now > 0 && p.SuspendedAt() <= (1-maybeStuckShare)*now
	case prospect.StandsStill:
		return d.hasWaited(p, maybeStuckShare)
	case !waitsForProcess(p) || prospect.Target != nil || prospect.Targets != nil:
		return false
	case prospect.Moving: // its queue is only long
		return false
	}
	return d.hasWaited(p, maybeStuckShare)
}

func stuckWarning(p *process.Process, others int, cycle []*process.Process) warning.Warning {
	message, mend := plightOf(p)
	if len(cycle) > 1 {
		partner := cycle[(slices.Index(cycle, p)+1)%len(cycle)]
		message += ", in a cycle with " + partner.Name()
	}
	if others > 0 {
		message += ", and " + say.Count(others, "other process has", "other processes have") + " long waited here too"
	}
	return warning.At(p.Where(), warning.Stuck, "%s", message).Mendf("%s", mend)
}
