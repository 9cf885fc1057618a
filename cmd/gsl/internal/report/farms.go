package report

import (
	"fmt"

	"github.com/gsl-sim/gsl/internal/observers/series"
	"github.com/gsl-sim/gsl/interp"
)

const mostFarms = 12 // or groups of like ones

// farms gives each the chart of its cores, and beside it that of its queue. Many like ones share them.
func (r *Recorder) farms(result *interp.Result) section {
	const fewAlike = 3
	s := section{Title: "Farms", Note: "Each point is the average over a short step of time."}
	shown := 0
	for _, names := range grouped(r.highest(series.CoresInUse), stem) {
		if shown >= mostFarms {
			s.Note += fmt.Sprintf(" The charts are of some busy farms among the %d.", len(result.Farms))
			break
		}
		if len(names) > fewAlike {
			s.Figures = append(s.Figures, r.likeOnes(names, series.CoresInUse, series.JobsWaiting)...)
			shown++
			continue
		}
		for _, name := range names {
			s.Figures = append(s.Figures, r.oneFarm(name, result.Farms[name])...)
			shown++
		}
	}
	return s
}

func (r *Recorder) oneFarm(name string, farm interp.Farm) []*figure {
	cores := r.wholeRun(axis{name: "cores"}, r.named("in use", name, series.CoresInUse))
	cores.lines = append(cores.lines, limitLine("all cores", float64(farm.Cores)))
	return []*figure{
		cores.figure("Cores in use on "+name, fmt.Sprintf("%s of its %d were in use%s.", percent(farm.Utilization), farm.Cores, r.afterWarmup())),
		r.queueOf(name, series.JobsWaiting, farm.QueueMean),
	}
}

func (r *Recorder) queueOf(name, waiting string, mean float64) *figure {
	caption := "Its mean length was " + withUnit(mean, "", 3) + r.afterWarmup() + "."
	return r.overTime("The queue of "+name, caption, axis{name: waiting}, nil, r.named("", name, waiting)...)
}
