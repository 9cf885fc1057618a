package report

import (
	"slices"
	"testing"

	"github.com/gsl-sim/gsl/internal/observers/outline"
	"github.com/gsl-sim/gsl/internal/observers/recording"
)

func TestMessagesWithNoTextGoByTheirLine(t *testing.T) {
	for kind, want := range map[string]string{"vote": "vote", "": "sent on line 7"} {
		got := messageKind(kind, recording.Line{Number: 7})
		if got != want {
			t.Errorf("the kind %q is shown as %q, want %q", kind, got, want)
		}
	}
}

func TestTimesArePackedAsGapsAndLengths(t *testing.T) {
	d := packRecording(&recording.Recording{Until: 50, Rows: []recording.Row{
		{Spans: []recording.Span{{Start: 1, End: 3}, {Start: 3, End: 50}}},
		{Spans: []recording.Span{{Start: 2, End: 2.000001}}},
	}})
	if !slices.Equal(d.Spans["gap"], []int64{1e10, 0, -48e10}) || !slices.Equal(d.Spans["length"], []int64{2e10, 47e10, 1e4}) || d.Rows[1].Spans != [2]int{2, 3} {
		t.Errorf("got %+v", d)
	}
}

func TestHostsAreFoundOnThePlatform(t *testing.T) {
	o := outline.Outline{Places: []outline.Place{{Name: "a"}, {Name: "farm"}}, Edges: []outline.Edge{{A: 0, B: 1}}, Homes: map[string]int{"a": 0, "farm[3]": 1}}
	p := packPlatform(o, []string{"farm[3]", "far", "a"})
	if !slices.Equal(p.Homes, []int{1, recording.None, 0}) || p.Places[0].X >= p.Places[1].X {
		t.Errorf("got %+v", p)
	}
}
