package report

import (
	"fmt"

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
			s.Figures = append(s.Figures, r.oneResource(names[0], result.Resources[names[0]])...)
		} else {
			s.Figures = append(s.Figures, r.likeOnes(names, series.UnitsInUse, series.ProcessesWaiting)...)
		}
	}
	return s
}

func (r *Recorder) oneResource(name string, resource interp.Resource) []*figure {
	use := r.wholeRun(axis{name: "units"}, r.named("in use", name, series.UnitsInUse))
	use.addLimit("capacity at the end", float64(resource.Capacity))
	return []*figure{
		use.figure("Use of "+name, percent(resource.Utilization)+" of it was in use"+r.afterWarmup()+"."),
		r.queueOf(name, series.ProcessesWaiting, resource.QueueMean),
	}
}
