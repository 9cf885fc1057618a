package report

import (
	"slices"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/interp"
)

const groupsInChart = 4

func totalEnergy(result *interp.Result) (joules float64, measured bool) {
	for _, f := range result.Figures {
		if f.Kind == power.TotalKind && f.Name == power.EnergyFigure {
			return float64(f.Value), true
		}
	}
	return 0, false
}

// powerFigures draws all hosts together and, if there are several, the clusters and farms that drew most.
func (r *Recorder) powerFigures(result *interp.Result) []*figure {
	joules, measured := totalEnergy(result)
	if !measured {
		return nil
	}
	y := axis{name: "power", unit: "W"}
	caption := "Of all hosts, averaged over short steps of time. They used " + summary.Energy(joules) + r.afterWarmup()
	figures := []*figure{r.overTime("Power over time", caption+".", y, nil, r.named("", power.TotalObject, "power")...)}

	groups := slices.DeleteFunc(r.highest("power"), func(object string) bool { return object == power.TotalObject })
	if len(groups) > 1 {
		top := r.traces("power", groups[:min(len(groups), groupsInChart)]...)
		figures = append(figures, r.overTime("Power by cluster and farm", "Averaged over short steps of time.", y, nil, top...))
	}
	return figures
}
