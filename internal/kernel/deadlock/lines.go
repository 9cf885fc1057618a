package deadlock

import (
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/lang/ir"
)

// Who may move a line is read from the code of each activity, once for all of its processes.

// lines are those that nothing is known to move, with the processes in them.
type lines struct {
	waiters map[process.Line][]*process.Process
	order   []process.Line // in which they were met, those that have been freed too
	tried   map[*ir.Func]bool
	served  map[*ir.Func][]process.Line
}

func codeOf(p *process.Process) *ir.Func { return p.Origin().Code.Func }

func (l *lines) add(line process.Line, p *process.Process) {
	if l.waiters == nil {
		l.waiters = map[process.Line][]*process.Process{}
		l.tried = map[*ir.Func]bool{}
		l.served = map[*ir.Func][]process.Line{}
	}
	if l.waiters[line] == nil {
		l.order = append(l.order, line)
	}
	l.waiters[line] = append(l.waiters[line], p)
}

// free returns the processes in a line, and forgets them.
func (l *lines) free(line process.Line) []*process.Process {
	waiters := l.waiters[line]
	delete(l.waiters, line)
	return waiters
}

// freeBy does that for all the lines that a process may move.
func (l *lines) freeBy(p *process.Process) (freed []*process.Process) {
	if len(l.waiters) == 0 || l.tried[codeOf(p)] {
		return nil
	}
	l.tried[codeOf(p)] = true
	for _, line := range l.order {
		maybe, _ := line.ServedBy(codeOf(p))
		if maybe {
			freed = append(freed, l.free(line)...)
		}
	}
	return freed
}

// plainlyServedBy leaves out a spawned process, which has only a part of its activity's code.
func (l *lines) plainlyServedBy(p *process.Process) []process.Line {
	if len(l.waiters) == 0 || p.Spawned() {
		return nil
	}
	served, known := l.served[codeOf(p)]
	if known {
		return served
	}

	for _, line := range l.order {
		_, plainly := line.ServedBy(codeOf(p))
		if plainly && l.waiters[line] != nil {
			served = append(served, line)
		}
	}
	l.served[codeOf(p)] = served
	return served
}

func (l *liveness) spreadToLines(p *process.Process) {
	if len(l.lines.waiters) > 0 {
		l.revive(l.lines.free(p.Prospect().Line)...) // it may leave the head of its own
		l.revive(l.lines.freeBy(p)...)
	}
}

// servedByWorkers returns the lines that a busy activity may yet move.
func (d *Detector) servedByWorkers() map[process.Line]bool {
	var all lines
	for _, p := range d.processes.All() {
		line := p.Prospect().Line
		if line != nil {
			all.add(line, p)
		}
	}

	served := map[process.Line]bool{}
	for _, p := range d.processes.All() {
		if !isWorker(p) {
			continue
		}
		for _, freed := range all.freeBy(p) {
			served[freed.Prospect().Line] = true
		}
	}
	return served
}
