// Package states is the verb state, by which a process says what it is: a leader, a candidate, a server that is cold.
package states

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
)

// FigureKind names the table of the figures.
const FigureKind = "state"

// mostTallies keeps the summary short, and the memory bounded, where the names have numbers in them.
const mostTallies = 20

// States are those of one run.
type States struct {
	// Changed is told when a process has named another state. It is not told when one ends.
	Changed kernel.Hook[func(*process.Process)]

	run     *kernel.Run
	since   float64
	tallies []*tally
	byName  map[string]*tally
}

// A tally is how one name has been used since the warm-up.
type tally struct {
	name      string
	processes int
	inIt      engine.Integral
	entered   int64
}

// A label is a part of a process, from the first time that it names a state.
type label struct {
	all   *States
	name  string
	tally *tally // nil if the name has none
}

func start(run *kernel.Run) *States {
	s := &States{run: run}
	run.Hooks.WarmedUp.Add(s.restartStatistics)
	run.Hooks.Figures.Add(s.figures)
	return s
}

// Enter is the verb. The name "" is no state.
func (s *States) Enter(name string) {
	p := s.run.Processes.Current
	if p.Label() == name {
		return
	}
	own := process.Find[*label](p)
	if own == nil {
		own = &label{all: s}
		p.Attach(own)
	}

	own.Release(p)
	own.name = name
	own.tally = s.tallyOf(name)
	if own.tally != nil {
		own.tally.entered++
		s.count(own.tally, 1)
	}
	for _, tell := range s.Changed {
		tell(p)
	}
}

func (l *label) Label() string { return l.name }

func (l *label) Release(*process.Process) {
	if l.tally != nil {
		l.all.count(l.tally, -1)
	}
	l.name = ""
	l.tally = nil
}

func (s *States) tallyOf(name string) *tally {
	known := s.byName[name]
	if known != nil || name == "" || len(s.tallies) == mostTallies {
		return known
	}

	if s.byName == nil {
		s.byName = map[string]*tally{}
	}
	made := &tally{name: name}
	s.byName[name] = made
	s.tallies = append(s.tallies, made)
	return made
}

func (s *States) count(t *tally, change int) {
	t.processes += change
	t.inIt.Set(s.run.Clock.Now(), float64(t.processes))
}

func (s *States) restartStatistics() {
	s.since = s.run.Clock.Now()
	for _, t := range s.tallies {
		t.entered = 0
		t.inIt.Restart(s.since)
	}
}

func (s *States) figures() (figures []kernel.Figure) {
	now := s.run.Clock.Now()
	for _, t := range s.tallies {
		time := t.inIt.Area(now)
		figures = append(figures,
			kernel.Figure{Kind: FigureKind, Object: t.name, Name: "entered", Value: float64(t.entered)},
			kernel.Figure{Kind: FigureKind, Object: t.name, Name: "time", Value: time, Unit: "s"},
			kernel.Figure{Kind: FigureKind, Object: t.name, Name: "processes_mean", Value: time / (now - s.since)})
	}
	return figures
}
