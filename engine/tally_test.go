package engine

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"
)

func TestTallyAgreesWithTheKeptSamples(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		samples := rapid.SliceOfN(rapid.Float64Range(-1e6, 1e6), 1, 300).Draw(t, "samples")
		var tally Tally
		for _, x := range samples {
			tally.Add(x, 1)
		}
		slices.Sort(samples)
		mean, variance := stat.PopMeanVariance(samples, nil)
		if math.Abs(tally.Mean()-mean) > 1e-6 || math.Abs(tally.Variance()-variance) > 1e-9*variance+1e-6 {
			t.Fatalf("mean %v and variance %v, want %v and %v", tally.Mean(), tally.Variance(), mean, variance)
		}
		for _, q := range []float64{0, 0.25, 0.5, 0.9375, 1} {
			want := stat.Quantile(q, stat.Empirical, samples, nil)
			got := tally.Quantile(q)
			if !near(got, want, 1.0/128) && math.Abs(got-want) > 1e-300 {
				t.Fatalf("quantile %v is %v, want %v", q, got, want)
			}
		}
	})
}

func TestDerivedStreamsIgnoreDraws(t *testing.T) {
	drawn, fresh := NewStream(7), NewStream(7)
	drawn.Uniform()
	a, b, other := drawn.Named("user"), fresh.Named("user"), fresh.Named("server")
	x := a.Uniform()
	if x != b.Uniform() || x == other.Uniform() {
		t.Error("a derived stream must depend on the seed and the name, and on nothing else")
	}
}

func TestNeighbouringStreamsAreUncorrelated(t *testing.T) {
	const n = 20_000
	root := NewStream(1)
	first := make([]float64, n+1)
	for i := range first {
		s := root.Numbered(uint64(i))
		first[i] = s.Uniform()
	}

	r := stat.Correlation(first[:n], first[1:], nil)
	if math.Abs(r) > 4/math.Sqrt(n) {
		t.Errorf("correlation %v", r)
	}
}
