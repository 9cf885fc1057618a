package accounts

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

func checkQuantiles(t *testing.T, h *histogram, samples []float64, tolerance float64) {
	t.Helper()
	slices.Sort(samples)
	for percent := 1; percent <= 100; percent++ {
		want := samples[(percent*len(samples)+99)/100-1]
		got := h.quantile(float64(percent) / 100)
		if !(math.Abs(got-want) <= tolerance*want) {
			t.Errorf("at %d%%: got %v, want %v", percent, got, want)
		}
	}
}

func TestMergedHistogramsGiveTheQuantilesOfASortedList(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var all histogram
	var samples []float64
	for _, count := range []int{1, 7, 5000, 300} {
		var part histogram
		for range count {
			x := max(0, math.Exp(4*random.NormFloat64())-0.1)
			part.add(x)
			samples = append(samples, x)
		}
		all.merge(&part)
		checkQuantiles(t, &all, samples, 1.0/128)
	}
}

func TestAFullBinDoesNotOverflow(t *testing.T) {
	var h histogram
	h.add(1)
	h.bins[0].count = math.MaxUint32
	h.add(1)
	h.add(2)
	if h.quantile(0.99) != 1 || h.quantile(1) != 2 || len(h.bins) != 3 {
		t.Errorf("got %v", h.bins)
	}
}

func TestThousandsOfUsersShareTheBins(t *testing.T) {
	const users, jobsOfEach = 5000, 260
	random := rand.New(rand.NewPCG(3, 4))
	l := newLedger("user", nil)
	var first []float64
	for user := range users {
		name := strconv.Itoa(user)
		for range jobsOfEach {
			wait := math.Exp(14 * random.Float64())
			l.add(name, charge{wait: wait})
			if user == 0 {
				first = append(first, wait)
			}
		}
	}

	bins := 0
	for _, own := range l.byName {
		bins += len(own.waits.bins)
	}
	if bins > mostBins || l.tolerance() <= 1.0/128 {
		t.Errorf("%d bins, and a tolerance of %v", bins, l.tolerance())
	}
	checkQuantiles(t, &l.byName["0"].waits, first, l.tolerance())
}
