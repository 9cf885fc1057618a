package summary

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

const kilowattHour = 3.6e6

// Energy writes an amount in joules and, from one kilowatt-hour on, in those too.
func Energy(joules float64) string {
	text := quantity(joules, "J")
	if joules >= kilowattHour {
		text += " (" + units.Format(joules/kilowattHour, units.Dim{}, digits) + " kWh)"
	}
	return text
}

func withoutEnergy(all []interp.Figure) []interp.Figure {
	return slices.DeleteFunc(slices.Clone(all), func(f interp.Figure) bool { return power.IsFigure(f.Name) })
}

// energyTable keeps the order of the figures: the total, the groups, and the hosts that have used most.
func energyTable(all []interp.Figure) string {
	type object struct{ kind, name string }
	means := map[object]float64{}
	for _, f := range all {
		if f.Name == power.MeanFigure {
			means[object{f.Kind, f.Object}] = float64(f.Value)
		}
	}
	if len(means) == 0 {
		return ""
	}

	var lines strings.Builder
	rows := map[string]int{}
	for _, f := range all {
		if f.Name != power.EnergyFigure {
			continue
		}
		rows[f.Kind]++
		label := f.Kind + " " + source.Printable(f.Object)
		if f.Kind == power.TotalKind {
			label = "all hosts"
		}
		if rows[f.Kind] <= maxRows {
			fmt.Fprintf(&lines, "%s\t%s\t%s\n", label, Energy(float64(f.Value)), quantity(means[object{f.Kind, f.Object}], "W"))
		}
	}

	text := align("energy of\tused\tmean power\n" + lines.String())
	for _, kind := range []string{power.Cluster, power.Farm} {
		if rows[kind] > maxRows {
			text += fmt.Sprintf("and %s more; --json has them all\n", Count(rows[kind]-maxRows, kind))
		}
	}
	if rows["host"] == power.MostHosts {
		text += fmt.Sprintf("These are the %d hosts that used most.\n", power.MostHosts)
	}
	return text
}
