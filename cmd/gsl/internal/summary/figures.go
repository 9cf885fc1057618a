package summary

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/interp"
)

// figures gives a table for each kind, with a row for each object and a column for each name.
func figures(all []interp.Figure) string {
	var kinds []string
	byKind := map[string][]interp.Figure{}
	for _, f := range all {
		if byKind[f.Kind] == nil {
			kinds = append(kinds, f.Kind)
		}
		byKind[f.Kind] = append(byKind[f.Kind], f)
	}

	var tables []string
	for _, kind := range kinds {
		tables = append(tables, figureTable(kind, byKind[kind]))
	}
	return strings.Join(tables, "\n")
}

func figureTable(kind string, all []interp.Figure) string {
	var names []string
	rows := map[string]map[string]string{}
	for _, f := range all {
		if !slices.Contains(names, f.Name) {
			names = append(names, f.Name)
		}
		if rows[f.Object] == nil {
			rows[f.Object] = map[string]string{}
		}
		rows[f.Object][f.Name] = figureCell(f)
	}

	return table(kind+"\t"+strings.Join(names, "\t"), rows, func(row map[string]string) []string {
		cells := make([]string, len(names))
		for i, name := range names {
			cells[i] = cmp.Or(row[name], "-")
		}
		return cells
	})
}

func figureCell(f interp.Figure) string {
	x := float64(f.Value)
	if f.Unit == "%" && !math.IsNaN(x) {
		return percent(x)
	}
	return quantity(x, f.Unit)
}
