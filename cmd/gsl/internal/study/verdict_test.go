package study

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// figures draw one whose mean is 1.
func figures() map[string]func(*rand.Rand) float64 {
	lognormal := func(sd float64) func(*rand.Rand) float64 {
		variance := math.Log1p(sd * sd)
		return func(r *rand.Rand) float64 { return math.Exp(math.Sqrt(variance)*r.NormFloat64() - variance/2) }
	}
	outages := func(p float64) func(*rand.Rand) float64 {
		return func(r *rand.Rand) float64 {
			usual := 0.5 + 0.05*r.NormFloat64()
			if r.Float64() < p {
				return usual + 0.5/p
			}
			return usual
		}
	}
	return map[string]func(*rand.Rand) float64{
		"normal":          func(r *rand.Rand) float64 { return 1 + r.NormFloat64() },
		"exponential":     (*rand.Rand).ExpFloat64,
		"lognormal, sd 2": lognormal(2),
		"Pareto, 2.5":     func(r *rand.Rand) float64 { return distuv.Pareto{Xm: 0.6, Alpha: 2.5}.Quantile(r.Float64()) },
		"outages, 10%":    outages(0.1),
		"outages, 6%":     outages(0.06),
	}
}

// probeAt judges "mean < limit" on 80 runs.
func probeAt(t *testing.T, limit float64, draw func() float64) *Probe {
	t.Helper()
	d := &Design{MaxRuns: 80, Axes: []Axis{{Name: "limit"}}}
	p := &Probe{Row: new(Row)}
	for range d.MaxRuns {
		p.Runs = append(p.Runs, &Record{Status: statusDone, Random: true, Clauses: []clause{{"x", "<", exact(draw()), exact(limit)}}})
	}
	err := p.judge(d)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// The hardest case is a limit right at the true mean, where a sure verdict either way is wrong.
func TestSureVerdictsKeepTheirConfidence(t *testing.T) {
	const trials = 4000
	for name, figure := range figures() {
		random := rand.New(rand.NewPCG(1, 2))
		draw := func() float64 { return figure(random) }
		wrong := map[bool]int{}
		sureWhenFar := 0
		for range trials {
			p := probeAt(t, 1, draw)
			if p.Sure {
				wrong[p.Holds]++
			}
			p = probeAt(t, 3, draw)
			if p.Sure && p.Holds {
				sureWhenFar++
			}
		}
		t.Logf("%s: sure and wrong %v times, and sure when far %d times, of %d", name, wrong, sureWhenFar, trials)
		if max(wrong[true], wrong[false]) > trials/100 || sureWhenFar < trials*8/10 {
			t.Errorf("%s: of %d verdicts, %v are sure and wrong, and %d sure of what is plain", name, trials, wrong, sureWhenFar)
		}
	}
}

// Of 80 runs, all miss an event of 5.6% once in a hundred times.
func TestRunsThatAllGiveZeroProveOnlySoMuch(t *testing.T) {
	for limit, want := range map[float64]bool{0.01: false, 0.055: false, 0.057: true} {
		p := probeAt(t, limit, func() float64 { return 0 })
		if p.Sure != want || !p.Holds {
			t.Errorf("below %v: sure is %v, want %v", limit, p.Sure, want)
		}
	}
}

func TestFewNormalSamplesPassForSkewed(t *testing.T) {
	const trials = 5000
	random := rand.New(rand.NewPCG(3, 4))
	for _, runs := range []int{5, 10, 30, 100} {
		alarms := 0
		samples := make([]float64, runs)
		for range trials {
			for i := range samples {
				samples[i] = random.NormFloat64()
			}
			if tooSkewed(samples) {
				alarms++
			}
		}
		if alarms > trials/200 {
			t.Errorf("%d runs: %d false alarms in %d", runs, alarms, trials)
		}
	}
	if !tooSkewed([]float64{1, 1.1, 0.9, 1, 1.05, 0.95, 1, 1.1, 0.9, 6}) {
		t.Error("one outage in ten runs passes")
	}
}
