package interp

import (
	"cmp"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/warning"
)

const (
	day  = 24 * 3600
	year = 365 * day
)

// firstReplay returns the one that starts first, or nil if none has a row.
func (r *Run) firstReplay() *replay {
	if len(r.replays) == 0 {
		return nil
	}
	first := slices.MinFunc(r.replays, func(a, b *replay) int { return cmp.Compare(a.first, b.first) })
	if math.IsInf(first.first, 1) {
		return nil
	}
	return first
}

// warnOfLateReplays gives what is plain before the run: a log in Unix time, or one that the run never comes to.
func (r *Run) warnOfLateReplays() {
	for _, p := range r.replays {
		if p.first > r.until && !math.IsInf(p.first, 1) {
			r.warn(warning.At(p.span, warning.NothingToRun, "this file starts at %s, after the run has ended", seconds(p.first)).
				Mendf("count its times from 0, or raise until"))
		}
	}
	first := r.firstReplay()
	if first != nil && first.first <= r.until && first.first-r.warmup >= year {
		r.warn(idleStart(first))
	}
}

// idleStarts finds, once the length of the run is known, a shorter wait that is still most of it.
func (r *Run) idleStarts() []Warning {
	first := r.firstReplay()
	if first == nil || len(r.origins) > 0 {
		return nil
	}
	idle := first.first - r.warmup
	if idle < day || idle >= year || first.first > r.clock.Now() || idle < r.clock.Now()-first.first {
		return nil
	}
	return []Warning{idleStart(first)}
}

func idleStart(p *replay) Warning {
	idle := countOf(int(p.first/day), "day", "days")
	if p.first >= 2*year {
		idle = countOf(int(p.first/year), "year", "years")
	}
	return warning.At(p.span, warning.IdleStart, "nothing is replayed for the first %s, and that idle time counts in every utilization and mean queue", idle).
		Mendf("start the statistics with the file: run { warmup = %.0fs }", math.Floor(p.first))
}
