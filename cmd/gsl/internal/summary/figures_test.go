package summary

import (
	"math"
	"testing"

	"github.com/gsl-sim/gsl/interp"
)

func TestFiguresFormATableForEachKind(t *testing.T) {
	got := figures([]interp.Figure{
		{Kind: "tank", Object: "t[10]", Name: "level", Value: 2e6, Unit: "B"},
		{Kind: "pump", Object: "p", Name: "starts", Value: 3},
		{Kind: "tank", Object: "t[2]", Name: "level", Value: interp.Number(math.NaN()), Unit: "B"},
		{Kind: "tank", Object: "t[2]", Name: "full", Value: 0.25, Unit: "%"},
	})
	const want = `tank   level  full
t[2]   -      25.0%
t[10]  2 MB   -

pump  starts
p     3
`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
