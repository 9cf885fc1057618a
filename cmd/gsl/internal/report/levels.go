package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/internal/features/channels"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/observers/series"
	"github.com/gsl-sim/gsl/interp"
)

const (
	channelsInChart = 4
	mostStocks      = 6
)

// levels draws the longest channels together, and each stock alone, since their units differ.
func (r *Recorder) levels(run *kernel.Run, result *interp.Result) section {
	capacities := map[string]float64{}
	for _, level := range kernel.State[channels.Channels](run).Levels(series.OverviewLevels) {
		capacities[level.Object] = level.Capacity
	}
	s := section{Title: "Channels and stocks", Note: "Each point is the average over a short step of time."}
	s.Figures = append(s.Figures, r.lengths(capacities))

	stocks := r.highest("level")
	for _, f := range result.Figures {
		if f.Name == "level" && slices.Contains(stocks[:min(len(stocks), mostStocks)], f.Object) {
			c := r.wholeRun(axis{name: "level", unit: f.Unit}, r.named("level", f.Object, "level"))
			c.addLimit("capacity", capacities[f.Object])
			s.Figures = append(s.Figures, c.figure("The level of "+f.Object, "It ended with "+withUnit(float64(f.Value), f.Unit, 4)+"."))
		}
	}
	return s
}

func (r *Recorder) lengths(capacities map[string]float64) *figure {
	names, caption := r.highest("length"), "The values that wait to be taken."
	if len(names) > channelsInChart {
		caption += fmt.Sprintf(" These are the %d channels that were longest.", channelsInChart)
		names = names[:channelsInChart]
	}
	c := r.wholeRun(axis{name: "values"}, r.traces("length", names...))
	if len(names) == 1 {
		c.addLimit("capacity", capacities[names[0]])
	}
	return c.figure("The lengths of channels", caption)
}

// A holdUp is a line of processes at a channel or a stock. It is no load, since what is slow is at the other end.
type holdUp struct {
	Place, What string
	waiting     float64 // on average since the warm-up
}

// holdUps returns the longest lines first.
func holdUps(run *kernel.Run, result *interp.Result) (all []holdUp) {
	kinds := map[string]string{}
	for _, f := range result.Figures {
		if f.Name == "puts" {
			kinds[f.Object] = f.Kind
		}
	}
	purposes := map[string]string{"put": "for room in", "take": "to take from"}
	for _, waits := range run.Hooks.Waits {
		for _, w := range waits() {
			waiting := w.Time / (result.End - result.Warmup)
			if purposes[w.Cause] != "" && waiting >= noticeableQueue {
				what := fmt.Sprintf("%s processes waited %s", withUnit(waiting, "", 3), purposes[w.Cause])
				all = append(all, holdUp{Place: kinds[w.Object] + " " + label(w.Object, 60), What: what, waiting: waiting})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b holdUp) int { return cmp.Compare(b.waiting, a.waiting) })
	return all[:min(len(all), mostFullest)]
}
