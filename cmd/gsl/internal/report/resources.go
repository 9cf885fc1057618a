package report

import (
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/internal/observers/series"
	"github.com/gsl-sim/gsl/interp"
)

const mostResources = 6 // or groups of like ones

// resources gives each the chart of its units, and beside it that of its queue. Like ones share them.
func (r *Recorder) resources(result *interp.Result) section {
	s := section{Title: "Resources", Note: "Each point is the average over a short step of time."}
	groups := grouped(r.highest(series.UnitsInUse), stem)
	if len(groups) > mostResources || len(result.Resources) > series.OverviewResources {
		groups = groups[:min(len(groups), mostResources)]
		s.Note += fmt.Sprintf(" The charts are of some busy ones among the %d.", len(result.Resources))
	}
	for _, names := range groups {
		if len(names) == 1 {
			s.Figures = append(s.Figures, r.oneResource(names[0], result)...)
		} else {
			s.Figures = append(s.Figures, r.likeOnes(names, series.UnitsInUse, series.ProcessesWaiting)...)
		}
	}
	return s
}

func (r *Recorder) oneResource(name string, result *interp.Result) []*figure {
	resource := result.Resources[name]
	use := r.wholeRun(axis{name: "units"}, r.named("in use", name, series.UnitsInUse))
	mayVary := slices.ContainsFunc(result.Figures, func(f interp.Figure) bool { return f.Object == name && f.Name == "capacity_mean" })
	if mayVary {
		for _, capacity := range r.wholeRun(use.y, r.named("capacity", name, series.Capacity)).lines {
			capacity.style |= dashed
			capacity.colour = palette(7)
			use.lines = append(use.lines, capacity)
		}
	} else {
		use.addLimit("capacity", float64(resource.Capacity))
	}
	return []*figure{
		use.figure("Use of "+name, percent(resource.Utilization)+" of it was in use"+r.afterWarmup()+"."),
		r.queueOf(name, series.ProcessesWaiting, resource.QueueMean),
	}
}
