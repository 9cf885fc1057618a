package engine

import (
	"math"
	"slices"
	"testing"
)

type noteTime struct {
	clock *Clock
	times *[]float64
}

func (n noteTime) Fire() { *n.times = append(*n.times, n.clock.Now()) }

func TestAMilestoneOutlastsChangesOfGroupAndMovesNoEnd(t *testing.T) {
	var (
		clock        Clock
		link         Resource
		long, short  Flow
		passed, ends []float64
	)
	s := NewSolver(&clock, MaxMin)
	s.SetCapacity(&link, 10)
	long.Use(&link, 1)
	short.Use(&link, 1)

	s.Start(&long, 100, 1, math.Inf(1), noteTime{&clock, &ends})
	s.Notify(&long, 90, noteTime{&clock, &passed})
	s.Notify(&long, 60, noteTime{&clock, &passed})
	s.Start(&short, 10, 1, math.Inf(1), noteTime{&clock, &ends})
	if s.Remaining(&long) != 100 {
		t.Errorf("%g is left before it has run", s.Remaining(&long))
	}
	for clock.Advance(math.Inf(1)) {
		clock.Step()
	}

	// Each has 10 done after 2 s, and the long one then has the link to itself.
	if !slices.Equal(passed, []float64{5}) || !slices.Equal(ends, []float64{2, 11}) {
		t.Errorf("it passed at %v and the flows ended at %v, want 5, and 2 and 11", passed, ends)
	}
}
