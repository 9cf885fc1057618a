package study

import (
	"slices"
	"testing"

	"github.com/gsl-sim/gsl/interp"
)

func TestAFigureGivesWayToAMeasureOfItsName(t *testing.T) {
	var record Record
	record.add("desk.pages", ofMeasure, "", 14)
	record.takeFeatureFigures([]interp.Figure{{Object: "desk", Name: "pages", Value: 7}, {Object: "desk", Name: "jams", Value: 2}})

	want := []Figure{{Column{"desk.pages", ofMeasure, ""}, 14}, {Column{"desk.jams", ofMeasure, ""}, 2}}
	if !slices.Equal(record.Figures, want) {
		t.Errorf("got %v, want %v", record.Figures, want)
	}
}
