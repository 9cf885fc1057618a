package replays

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/warning"
)

const (
	day  = 24 * 3600
	year = 365 * day
)

// earliest returns the one that starts first, or nil if none has a row.
func (r *Replays) earliest() *replay {
	if len(r.all) == 0 {
		return nil
	}
	earliest := slices.MinFunc(r.all, func(a, b *replay) int { return cmp.Compare(a.first, b.first) })
	if math.IsInf(earliest.first, 1) {
		return nil
	}
	return earliest
}

// warnOfLateStarts gives what is plain before the run: a log in Unix time, or one that the run never comes to.
func (r *Replays) warnOfLateStarts() error {
	run := r.run
	for _, played := range r.all {
		if played.first > run.Until && !math.IsInf(played.first, 1) {
			run.Warnings.Add(warning.At(played.at, warning.NothingToRun, "this file starts at %s, after the run has ended", say.Seconds(played.first)).
				Mendf("count its times from 0, or raise until"))
		}
	}
	earliest := r.earliest()
	if earliest != nil && earliest.first <= run.Until && earliest.first-run.Warmup >= year {
		run.Warnings.Add(earliest.idleStart())
	}
	return nil
}

// warnOfIdleStart finds, once the length of the run is known, a shorter wait that is still most of it.
func (r *Replays) warnOfIdleStart(ending kernel.Ending) []warning.Warning {
	earliest := r.earliest()
	if ending.Faulty || earliest == nil || len(r.run.Processes.Origins()) > 0 {
		return nil
	}
	idle, busy := earliest.first-r.run.Warmup, r.run.Clock.Now()-earliest.first
	if idle < day || idle >= year || busy < 0 || idle < busy {
		return nil
	}
	return []warning.Warning{earliest.idleStart()}
}

func (p *replay) idleStart() warning.Warning {
	idle := say.Count(int(p.first/day), "day", "days")
	if p.first >= 2*year {
		idle = say.Count(int(p.first/year), "year", "years")
	}
	mend := fmt.Sprintf("start the statistics with the file: run { warmup = %.0fs }", math.Floor(p.first))
	if p.isLog {
		mend = "give replay rebase = true, or " + mend
	}
	return warning.At(p.at, warning.IdleStart, "nothing is replayed for the first %s, and that idle time counts in every utilization and mean queue", idle).
		Mendf("%s", mend)
}
