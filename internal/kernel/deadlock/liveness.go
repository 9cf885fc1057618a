package deadlock

import (
	"iter"

	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/pool"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A liveness works out which processes may yet go on: some by themselves, and others because a live one could free them.
type liveness struct {
	live      []bool // by id
	lines     lines
	found     []*process.Process
	queued    map[*pool.Pool][]*process.Process
	listening map[process.Signal][]*process.Process

	detector *Detector
	applied  Powers
}

func (d *Detector) newLiveness() *liveness {
	return &liveness{
		live:      make([]bool, len(d.processes.All())),
		queued:    map[*pool.Pool][]*process.Process{},
		listening: map[process.Signal][]*process.Process{},
		detector:  d,
	}
}

// soberLiveness starts from the processes that advance, and those that a scheduled change may set going.
func (d *Detector) soberLiveness() *liveness {
	l := d.newLiveness()
	for _, p := range d.processes.All() {
		prospect := p.Prospect()
		switch {
		case !p.Alive() && !p.MayRestart():
		case advances(p) || d.MayFail(p.Host()):
			l.revive(p)
		case p.Status() != process.Running:
		case prospect.MayChange:
			l.revive(p)
		default:
			l.addWaiter(p, prospect)
		}
	}
	return l
}

// hopefulLiveness takes every process for live unless it waits for others, none of which is. Kills and interrupts aside, the rest are stuck for good.
func (d *Detector) hopefulLiveness() (_ *liveness, ofTheLive vocab.Effects) {
	l := d.newLiveness()
	for _, p := range d.processes.All() {
		switch {
		case !p.Alive() && !p.MayRestart():
		case !waitsForProcess(p) || d.MayFail(p.Host()):
			l.revive(p)
		default:
			l.addWaiter(p, p.Prospect())
		}
	}
	for p := range l.spread() {
		ofTheLive |= p.Effects()
	}
	return l, ofTheLive
}

// waitsForProcess reports whether only another process can end p's wait.
func waitsForProcess(p *process.Process) bool {
	return p.Status() == process.Running && !p.HasTimer() && p.Prospect().Passive
}

func (l *liveness) isStuck(p *process.Process) bool { return p.Alive() && !l.live[p.ID()] }

func (l *liveness) addWaiter(p *process.Process, prospect process.Prospect) {
	switch {
	case prospect.Signal != nil:
		l.listening[*prospect.Signal] = append(l.listening[*prospect.Signal], p)
	case prospect.Line != nil:
		l.lines.add(prospect.Line, p)
	case prospect.Queued:
		l.queued[prospect.Queue] = append(l.queued[prospect.Queue], p)
	}
}

func (l *liveness) revive(processes ...*process.Process) {
	for _, p := range processes {
		if !l.live[p.ID()] {
			l.live[p.ID()] = true
			l.found = append(l.found, p)
		}
	}
}

// spread gives each live process, and goes on to those that it could free.
func (l *liveness) spread() iter.Seq[*process.Process] {
	return func(yield func(*process.Process) bool) {
		for i := 0; i < len(l.found); i++ {
			if !yield(l.found[i]) {
				return
			}
			l.spreadFrom(l.found[i])
			l.applyPowers(l.found[i])
		}
	}
}

func (l *liveness) spreadFrom(p *process.Process) {
	for signal, listeners := range l.listening {
		if p.Effects()&signal.Effects != 0 {
			l.revive(listeners...)
			delete(l.listening, signal)
		}
	}

	l.spreadToLines(p)
	l.free(p.Prospect().Queue) // it may give its units back, or leave the head of the queue
	if p.IsAwaited() {
		l.spreadToWaiters(p)
	}
}

func (l *liveness) spreadToWaiters(p *process.Process) {
	for queue := range p.Holdings() {
		l.free(queue)
	}

	for joiner := range p.Joiners() {
		if joiner.Status() == process.Running {
			l.revive(joiner)
		}
	}
}

func (l *liveness) free(queue *pool.Pool) {
	l.revive(l.queued[queue]...)
	delete(l.queued, queue)
}
