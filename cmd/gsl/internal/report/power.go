package report

import (
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/interp"
)

const groupsInChart = 4

// powerFigures draws all hosts together and, if there are several, the clusters and farms that drew most.
func (r *Recorder) powerFigures(result *interp.Result) []*figure {
	total := slices.IndexFunc(result.Figures, func(f interp.Figure) bool { return f.Kind == power.TotalKind && f.Name == power.EnergyFigure })
	if total < 0 {
		return nil
	}
	y := axis{name: "power", unit: "W"}
	caption := fmt.Sprintf("Of all hosts, averaged over short steps of time. They used %s", summary.Energy(float64(result.Figures[total].Value)))
	if result.Warmup > 0 {
		caption += " after the warm-up"
	}
	figures := []*figure{r.overTime("Power over time", caption+".", y, nil, r.named("", power.TotalObject, "power")...)}

	groups := slices.DeleteFunc(r.highest("power"), func(object string) bool { return object == power.TotalObject })
	if len(groups) > 1 {
		top := r.traces("power", groups[:min(len(groups), groupsInChart)]...)
		figures = append(figures, r.overTime("Power by cluster and farm", "Averaged over short steps of time.", y, nil, top...))
	}
	return figures
}
