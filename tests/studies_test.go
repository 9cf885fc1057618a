package tests

import (
	"fmt"
	"slices"
	"testing"

	"github.com/gsl-sim/gsl/internal/testsize"
)

// The findings that docs/studies.md reports and that take more than one run.

func TestTierTimesFallAsTheAtlanticLinkGrows(t *testing.T) {
	t.Parallel()
	var before []float64
	for _, gigabits := range testsize.Pick([]int{3, 10}, []int{3, 5, 7, 10}) {
		result := run(t, "../examples/t0t1/t0t1.gsl", "--set", fmt.Sprintf("transatlantic=%dGbps", gigabits))
		times := []float64{float64(result.Datasets["raw"].CopyTimeMean), float64(result.Datasets["dst"].CopyTimeMean), float64(result.Metrics["analysis"].Mean)}
		for i := range before {
			if !(times[i] < before[i]) {
				t.Errorf("at %d Gbit/s the times of RAW, DST and the analysis go from %v to %v", gigabits, before, times)
			}
		}
		before = times
	}
	run(t, "../examples/t0t1/t0t1.gsl", "--set", "agents=false") // its expects hold the rates
}

// proof returns a metric's mean over some seeds, for 25, 50 and 100 workers.
func proof(t *testing.T, metric string, flags ...string) (means []float64) {
	t.Helper()
	seeds := testsize.Pick(2, 8)
	for _, workers := range []int{25, 50, 100} {
		total := 0.0
		for seed := 1; seed <= seeds; seed++ {
			result := run(t, "../examples/proof/proof.gsl", append(flags, "--seed", fmt.Sprint(seed), "--set", fmt.Sprint("workers=", workers))...)
			total += float64(result.Metrics[metric].Mean)
		}
		means = append(means, total/float64(seeds))
	}
	t.Logf("%s with %v: %.3f", metric, flags, means)
	return means
}

func TestProofFindings(t *testing.T) {
	t.Parallel()
	times := proof(t, "request")
	if !slices.IsSorted(times) {
		t.Errorf("with one single-threaded server, requests should be quickest with the fewest workers: %v", times)
	}

	use := proof(t, "cpu use", "--set", "requests=10")
	if !slices.IsSorted(use) || use[2] < 1.1*use[0] {
		t.Errorf("with pauses, more workers should raise CPU use: %v", use)
	}
}
