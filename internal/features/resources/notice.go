package resources

import (
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/warning"
)

// A notice interrupts a process that has lost units which it acquired.
// It is an action of its own, so one that has a turn to come at that instant may yet release them, and hears nothing.
type notice struct {
	timer   engine.Timer
	all     *Resources
	process *process.Process
	losses  []*resource // that it has yet to hear of
}

func (h *holder) tellOfLoss(r *resource) {
	if h.notice == nil {
		h.notice = &notice{all: r.all, process: h.process}
	}
	h.notice.losses = append(h.notice.losses, r)
	h.notice.send()
}

// Resumed sends a notice that could not reach the process while it was suspended.
func (h *holder) Resumed() {
	if h.notice != nil && len(h.notice.losses) > 0 {
		h.notice.send()
	}
}

func (n *notice) send() {
	clock := n.all.run.Clock
	clock.Set(&n.timer, clock.Now(), engine.Act, n)
}

func (n *notice) Fire() {
	switch {
	case n.process.Blocked():
		n.warnIfUnheeded()
		n.cancel()
		n.process.Interrupt()
	case n.process.Status() == process.Running: // it has a turn to come, in which it blocks or ends
		n.send()
	}
}

// warnIfUnheeded looks once at each place.
func (n *notice) warnIfUnheeded() {
	run, at := n.all.run, n.process.Where()
	if n.all.cutShort[at] || n.process.InRoutine() { // what Go code does with a result is not known
		return
	}
	n.all.cutShort[at] = true

	script := run.Script.Usage()
	if script.DropsResult(at) && len(script.Calls("interrupted", "held")) == 0 {
		run.Warnings.Add(warning.At(at, warning.CutShort, "a preemption of %s ended this early, and the process went on as if it were done", n.losses[0].name).
			Mendf("write use(resource, time), which goes on where it stopped; or look at this verb's result, or at interrupted()"))
	}
}

// withdraw is for a process that has released what it lost.
func (n *notice) withdraw(r *resource) {
	n.losses = slices.DeleteFunc(n.losses, func(lost *resource) bool { return lost == r })
	if len(n.losses) == 0 {
		n.cancel()
	}
}

func (n *notice) cancel() {
	n.losses = n.losses[:0]
	n.all.run.Clock.Cancel(&n.timer)
}
