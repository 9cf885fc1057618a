package outline

import (
	"maps"
	"testing"
)

func TestAHostStaysInItsPlaceAsPlacesAreFolded(t *testing.T) {
	// a to d hang on the hub alone, and far hangs on the relay.
	o := Outline{
		Places: []Place{{Name: "a"}, {Name: "b"}, {Name: "c"}, {Name: "d"}, {Name: "hub"}, {Name: "relay"}, {Name: "far"}},
		Edges:  []Edge{{A: 0, B: 4}, {A: 1, B: 4}, {A: 2, B: 4}, {A: 3, B: 4}, {A: 4, B: 5}, {A: 5, B: 6}},
		Homes:  map[string]int{"a": 0, "d": 3, "far": 6},
	}
	folded := o.withLeavesFolded()
	if !maps.Equal(folded.Homes, map[string]int{"a": 0, "d": 0, "far": 3}) {
		t.Errorf("once folded, the homes are %v", folded.Homes)
	}

	withoutFirst := folded.renumbered(func(place int) int { return place - 1 })
	if !maps.Equal(withoutFirst.Homes, map[string]int{"far": 2}) {
		t.Errorf("without the first place, the homes are %v", withoutFirst.Homes)
	}
}
