package interp

import (
	"fmt"

	"github.com/gsl-sim/gsl/lang/source"
)

const maxBlockedShown = 10

// deadlock says who waits for what, since when and where.
func (r *Run) deadlock() error {
	var d *source.Diagnostic
	count, mend := 0, "let a process wake it, or give it a timeout"
	for _, p := range r.table {
		if !p.alive() || p.isService() {
			continue
		}
		at := p.origin.node.Span
		if p.started {
			at = r.machine.BlockedAt(&p.thread).Span
		}
		if count++; count == 1 {
			d = source.Errorf(at, "deadlock at %s: %s", seconds(r.clock.Now()), r.plight(p))
			if p.blocked == receiving {
				mend = "send it a message or give recv a timeout; if it should wait for ever, declare a service in place of an activity"
			}
		} else if count <= maxBlockedShown {
			d = d.Relate(at, r.plight(p))
		}
	}
	if d == nil {
		return problem("deadlock at %s: replayed transfers have no bandwidth left", seconds(r.clock.Now())).Mendf("lower the background rate")
	}
	if count > maxBlockedShown {
		d = d.Relate(source.Span{}, fmt.Sprintf("and %d more processes", count-maxBlockedShown))
	}
	return d.Mendf("%s", mend)
}

func (r *Run) plight(p *process) string {
	what := "waits for a message"
	switch task := p.task.(type) {
	case *ending:
		what = "waits for the end of " + (*process)(task).name()
	case *resource:
		what = "waits for " + task.name
	case *transfer:
		what = "waits for a transfer to " + r.model.Name(task.To) + " that cannot advance"
	case *computation:
		what = "waits for a computation that cannot advance"
	}
	if p.status == suspended {
		what = "is suspended, and has been blocked"
	} else if p.blocked == sleeping {
		what = "waits for longer than the clock can count"
	}
	return fmt.Sprintf("%s %s since %s", p.name(), what, seconds(p.since))
}
