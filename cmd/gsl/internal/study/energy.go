package study

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/interp"
)

func totalEnergyColumn() Column {
	return Column{power.TotalObject + "." + power.EnergyFigure, ofEnergy, "J"}
}

// takeEnergy leaves out single hosts where the run may name only those that used most: they differ from run to run, so their means would be too high.
func (r *Record) takeEnergy(figures []interp.Figure) {
	taken := map[string]bool{}
	for _, f := range r.Figures {
		taken[f.Name] = true
	}
	hosts := 0
	for _, f := range figures {
		if f.Kind == "host" && f.Name == power.EnergyFigure {
			hosts++
		}
	}

	for _, f := range figures {
		name := f.Object + "." + f.Name
		if power.IsFigure(f.Name) && !taken[name] && (f.Kind != "host" || hosts < power.MostHosts) {
			taken[name] = true
			r.add(name, ofEnergy, f.Unit, float64(f.Value))
		}
	}
}

// withEnergy adds that of all hosts to the figures that count, unless those were asked for.
func (t *Table) withEnergy(chosen []Column) []Column {
	if t.Metrics != nil || !slices.Contains(t.Columns, totalEnergyColumn()) {
		return chosen
	}
	return append(chosen, totalEnergyColumn())
}
