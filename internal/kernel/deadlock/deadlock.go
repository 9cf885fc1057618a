// Package deadlock finds the processes that can never go on. Services and profiles can keep the clock
// running long after the last process that matters is stuck, so an empty queue of events is not the only sign.
// It knows tasks only by their prospects.
package deadlock

import (
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

const mostShown = 10 // processes

// A Detector watches one run.
type Detector struct {
	// MayFail reports whether a host has a failure or a repair to come.
	MayFail func(process.Host) bool
	// Powers, if set, says what a process's code may do to the units of others.
	Powers func(*process.Process) Powers

	clock         *engine.Clock
	processes     *process.Table
	memory        *quota.Quota
	costs         []func() int
	hopes         []func() bool
	blames        []func() error
	nextCycleLook int64 // in events
}

// New returns one that knows of nothing but processes.
func New(clock *engine.Clock, processes *process.Table, memory *quota.Quota) *Detector {
	return &Detector{clock: clock, processes: processes, memory: memory, MayFail: func(process.Host) bool { return false }}
}

// AddHope is for work that the run waits for though no process does. It reports whether any of that may go on.
func (d *Detector) AddHope(mayGoOn func() bool) { d.hopes = append(d.hopes, mayGoOn) }

// AddBlame gives the error for such work when it cannot, or nil. The first error counts.
func (d *Detector) AddBlame(blame func() error) { d.blames = append(d.blames, blame) }

// AddCost counts things that hopes and prospects go through, so that looks are rare where those are many.
func (d *Detector) AddCost(things func() int) { d.costs = append(d.costs, things) }

// Gap returns the events between two looks. Each takes a pass over the processes, which this makes cheap.
func (d *Detector) Gap() int64 {
	things := len(d.processes.All())
	for _, cost := range d.costs {
		things += cost()
	}
	return 4 * int64(things)
}

// Look returns an error if the run waits for something that can never end. It errs towards nil.
func (d *Detector) Look() error {
	if !d.clock.Idle() && d.mayGoOn() {
		return nil
	}

	var blocked []*process.Process
	for _, p := range d.processes.All() {
		if p.Alive() && !p.IsService() {
			blocked = append(blocked, p)
		}
	}
	if len(blocked) > 0 {
		return errorOf(blocked)
	}

	for _, blame := range d.blames {
		err := blame()
		if err != nil {
			return err
		}
	}
	return say.Errorf("deadlock: the run waits for work that cannot go on").Mendf("end it with run { until = ... }")
}

func (d *Detector) mayGoOn() bool {
	if slices.ContainsFunc(d.processes.All(), func(p *process.Process) bool { return !p.IsService() && advances(p) }) {
		return true
	}
	if slices.ContainsFunc(d.hopes, func(mayGoOn func() bool) bool { return mayGoOn() }) {
		return true
	}

	live := d.soberLiveness()
	for p := range live.spread() {
		if !p.IsService() || p.Effects()&vocab.Controls != 0 {
			return true
		}
	}
	return false
}

// advances reports whether a process will go on with no help.
func advances(p *process.Process) bool {
	return p.HasTimer() || p.Status() == process.Running && p.Prospect().Advances
}

// errorOf says who waits for what, since when and where.
func errorOf(blocked []*process.Process) error {
	message, mend := plightOf(blocked[0])
	err := source.Errorf(blocked[0].Where(), "deadlock: %s", message).Mendf("%s", mend)
	for _, p := range blocked[1:min(len(blocked), mostShown)] {
		message, _ = plightOf(p)
		err = err.Relate(p.Where(), message)
	}
	if len(blocked) > mostShown {
		return err.Relate(source.Span{}, fmt.Sprintf("and %d more processes", len(blocked)-mostShown))
	}
	return err
}

func plightOf(p *process.Process) (message, mend string) {
	what, mend := p.Plight()
	name := p.Name()
	if p.Label() != "" {
		name += " (" + source.Printable(p.Label()) + ")"
	}
	return fmt.Sprintf("%s %s since %s", name, what, say.Seconds(p.Since())), mend
}
