package report

import (
	"fmt"

	"github.com/gsl-sim/gsl/internal/observers/series"
	"github.com/gsl-sim/gsl/interp"
)

const mostFarms = 12

// farms gives each the chart of its cores, and beside it that of its queue.
func (r *Recorder) farms(result *interp.Result) section {
	s := section{Title: "Farms", Note: "Each point is the average over a short step of time."}
	busiest := r.highest(series.CoresInUse)
	if len(busiest) > mostFarms {
		busiest = busiest[:mostFarms]
		s.Note += fmt.Sprintf(" The charts are of %d busy farms among the %d.", mostFarms, len(result.Farms))
	}

	for _, name := range busiest {
		farm := result.Farms[name]
		cores := r.wholeRun(axis{name: "cores"}, r.named("in use", name, series.CoresInUse))
		cores.lines = append(cores.lines, limitLine("all cores", float64(farm.Cores)))
		queue := r.wholeRun(axis{name: "jobs waiting"}, r.named("", name, series.JobsWaiting))

		s.Figures = append(s.Figures,
			cores.figure("Cores in use on "+name, fmt.Sprintf("%.1f%% of its %d were in use%s.", 100*farm.Utilization, farm.Cores, r.afterWarmup())),
			queue.figure("The queue of "+name, "Its mean length was "+withUnit(farm.QueueMean, "", 3)+r.afterWarmup()+"."))
	}
	return s
}
