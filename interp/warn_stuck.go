package interp

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
)

// The shares of a run for which a process must have waited to be named: if only a kill or an interrupt can free it, and if another process yet may.
const (
	surelyStuckShare = 0.1
	maybeStuckShare  = 0.5
)

// stuckProcesses names, for each line, the processes that have long waited there.
func (r *Run) stuckProcesses(interrupted bool) []Warning {
	if !slices.ContainsFunc(r.table, func(p *process) bool { return mayBeInCycle(p) || p.status == suspended || r.mayStandStill(p) }) {
		return nil
	}
	o := r.hopefulOutlook()
	cycleOf := map[*process][]*process{}
	for _, cycle := range o.cycles() {
		for _, p := range cycle {
			cycleOf[p] = cycle
		}
	}

	// A script that calls stop has chosen to leave its other processes where they are.
	stopped := r.halted && !interrupted
	expected := o.namesThatWorkersSendTo()
	var lines []source.Span
	byLine := map[source.Span][]*process{}
	for _, p := range r.table {
		inCycle := cycleOf[p] != nil && r.hasWaited(p, surelyStuckShare)
		awaitsWorker := p.blocked == receiving && expected[p.origin.node.Text] && !interrupted
		if inCycle || !stopped && !awaitsWorker && o.hasBeenStuck(p) {
			line := r.whereIs(p)
			if byLine[line] == nil {
				lines = append(lines, line)
			}
			byLine[line] = append(byLine[line], p)
		}
	}

	var all []Warning
	for _, line := range lines {
		longest := slices.MinFunc(byLine[line], func(a, b *process) int { return cmp.Compare(a.since, b.since) })
		all = append(all, r.stuckWarning(longest, len(byLine[line])-1, cycleOf[longest]))
	}
	return all
}

// mayStandStill spares the runs in which nothing has waited long the cost of an outlook.
func (r *Run) mayStandStill(p *process) bool {
	return p.status == running && p.task != nil && r.hasWaited(p, maybeStuckShare)
}

// namesThatWorkersSendTo goes by the activities that are busy. A service may go round for ever without sending.
func (o *outlook) namesThatWorkersSendTo() map[string]bool {
	names := map[string]bool{}
	seen := map[*origin]bool{}
	for _, p := range o.table {
		if !p.alive() || p.isService() || seen[p.origin] || !o.advances(p) {
			continue
		}
		seen[p.origin] = true
		for _, name := range namesSentTo(p.origin) {
			names[name] = name != ""
		}
	}
	return names
}

func (r *Run) hasWaited(p *process, share float64) bool {
	waited := r.clock.Now() - p.since
	return waited > 0 && waited >= share*r.clock.Now()
}

// hasBeenStuck is for activities, since a service is meant to wait.
func (o *outlook) hasBeenStuck(p *process) bool {
	res, acquires := p.task.(*resource)
	switch {
	case !p.alive() || p.isService():
		return false
	case o.isStuck(p):
		return o.hasWaited(p, surelyStuckShare)
	case p.status == suspended:
		return o.clock.Now() > 0 && p.more.suspendedAt <= (1-maybeStuckShare)*o.clock.Now()
	case o.standsStill(p):
		return o.hasWaited(p, maybeStuckShare)
	case !waitsForProcess(p) || p.blocked == joining:
		return false
	case acquires && res.lastGrant > p.since:
		return false // its queue is only long
	}
	return o.hasWaited(p, maybeStuckShare)
}

func (r *Run) stuckWarning(p *process, others int, cycle []*process) Warning {
	what, mend := r.plight(p)
	message := fmt.Sprintf("%s %s since %s", p.name(), what, seconds(p.since))
	if len(cycle) > 1 {
		partner := cycle[(slices.Index(cycle, p)+1)%len(cycle)]
		message += ", in a cycle with " + partner.name()
	}
	if others > 0 {
		message += ", and " + countOf(others, "other process has", "other processes have") + " long waited here too"
	}
	return warning.At(r.whereIs(p), warning.Stuck, "%s", message).Mendf("%s", mend)
}
