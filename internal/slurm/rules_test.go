package slurm

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/backfill"
)

func TestBatchesOfEnds(t *testing.T) {
	for _, c := range []struct{ epoch, linear, first, end, want float64 }{
		{0, 0, 100, 100, 150}, // the next half minute but one
		{0, 0, 120, 120, 180},
		{17, 0, 107, 154, 163}, // the clock reads 124 at the first end
		{0, 0, 100, 151, 180},  // 120 + 60
		{0, 0, 100, 400, 600},  // 120 + 480
		{0, 1, 100, 400, 400},
		{0, 60, 100, 400, 450}, // 120 + 30 + 5 × 60
	} {
		rules := Rules{Epoch: c.epoch, Linear: c.linear}
		got := rules.batchEnd(c.first, c.end)
		if got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestBestFit(t *testing.T) {
	for _, c := range []struct {
		why           string
		free, weights []int
		cores         int
		want          string
	}{
		{"the tightest row", []int{4, 4, 0, 3, 0, 4}, nil, 3, "3:3"},
		{"and in it the tightest host", []int{4, 2, 3, 0}, nil, 2, "1:2"},
		{"a row is filled in order", []int{1, 4, 4, 0}, nil, 6, "0:1 1:4 2:1"},
		{"the largest row, and then the tightest for the rest", []int{3, 0, 4, 4, 0, 2}, nil, 10, "2:4 3:4 5:2"},
		{"the lightest hosts before any fit", []int{2, 4, 1}, []int{5, 5, 1}, 2, "2:1 0:1"},
		{"no room", []int{1, 0, 1}, nil, 3, ""},
	} {
		free := make([]backfill.Amount, len(c.free))
		for i, cores := range c.free {
			free[i].Cores = cores
		}
		f := fitter{empty: free, weights: c.weights, room: make([]int, len(free))}

		var got []string
		for _, share := range f.bestFit(&backfill.Need{Piece: backfill.Amount{Cores: 1}, Pieces: c.cores}, backfill.AllHosts(len(free)), free) {
			got = append(got, fmt.Sprint(share.Host, ":", share.Cores))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %v, want %s", c.why, got, c.want)
		}
	}
}

func TestGroupsRankBeforeTheirUsers(t *testing.T) {
	var tree fairTree
	users := []struct {
		user, group  string
		usage, wants float64
	}{
		{"idle", "heavy", 0, 0.4}, {"hog", "heavy", 100, 0.2}, {"ann", "light", 30, 1}, {"bob", "light", 30, 1}, {"cy", "light", 35, 0.6},
	}
	for _, u := range users {
		tree.account(u.user, u.group).usage = u.usage
	}
	tree.rank()

	for _, u := range users {
		got := tree.factor(tree.account(u.user, u.group))
		if math.Abs(got-u.wants) > 1e-12 {
			t.Errorf("%s: got %v, want %v", u.user, got, u.wants)
		}
	}
}

func TestUsageDecays(t *testing.T) {
	const steps = 100_000
	sum := 0.0
	for i := range steps {
		sum += math.Exp2(-(float64(i)+0.5)/steps*30/10) * 30 / steps
	}
	got := Decayed(30, 10)
	if math.Abs(got-sum) > 1e-6 || Decayed(30, never()) != 30 {
		t.Errorf("got %v, want %v", got, sum)
	}
}
