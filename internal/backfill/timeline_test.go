package backfill

import (
	"math/rand/v2"
	"testing"
)

// plainEarliest looks at every step.
func plainEarliest(t timeline, need Amount, length, from, before float64) float64 {
	start := never()
	for i, s := range t {
		switch {
		case i+1 < len(t) && t[i+1].from <= from:
		case start < never() && By(start+length, s.from):
			return start
		case start == never() && s.from >= before:
			return never()
		case !s.free.Covers(need):
			start = never()
		case start == never():
			start = max(s.from, from)
		}
	}
	return start
}

func TestASearchThatSkipsStepsFindsTheEarliestStart(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 21))
	tenths := func(below int) float64 { return float64(random.IntN(below)) / 10 } // whose sums are rounded
	for range 300 {
		line := timeline{{0, Amount{Cores: 16, GPUs: 4}}}
		for range random.IntN(120) {
			from := tenths(600)
			line.add(from, from+tenths(80), Amount{Cores: -random.IntN(6), GPUs: -random.IntN(2)})
		}

		for range 100 {
			need := Amount{Cores: 1 + random.IntN(17), GPUs: random.IntN(3)}
			length, from := tenths(1+random.IntN(200)), tenths(1+random.IntN(600))
			before := never()
			if random.IntN(2) == 0 {
				before = from + tenths(400)
			}

			got, want := line.earliest(need, length, from, before), plainEarliest(line, need, length, from, before)
			if got != want {
				t.Fatalf("%+v for %v from %v and before %v: got %v, want %v, in %v", need, length, from, before, got, want, line)
			}
		}
	}
}
