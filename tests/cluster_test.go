package tests

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// A jobStart is when a job was submitted and when it got its cores, in a real Slurm and in gsl.
type jobStart struct{ submit, real, simulated float64 }

func startsOf(t *testing.T, config, log string) (starts []jobStart) {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	gsl(t, "run", "scenarios/cluster.gsl", "--set", "config="+config, "--set", "log="+log, "--out", out, "--strict")

	table := rows(t, filepath.Join(out, "jobs.csv"))
	header := strings.Split(strings.SplitN(read(t, filepath.Join(out, "jobs.csv")), "\n", 2)[0], ",")
	for _, row := range table {
		cell := func(name string) float64 { return number(t, row[slices.Index(header, name)]) }
		starts = append(starts, jobStart{cell("submit"), cell("submit") + cell("real_wait"), cell("start")})
	}
	return starts
}

// ranks gives equal values their mean rank.
func ranks(values []float64) []float64 {
	all := make([]float64, len(values))
	for i, v := range values {
		for _, other := range values {
			all[i] += float64(cmp.Compare(v, other)+1) / 2
		}
	}
	return all
}

// errorsOf returns the relative error of the mean wait, the median error of a start, and the rank correlation of the starts.
func errorsOf(starts []jobStart) (wait, median, order float64) {
	var submits, reals, ours, gaps []float64
	for _, s := range starts {
		submits = append(submits, s.submit)
		reals = append(reals, s.real)
		ours = append(ours, s.simulated)
		gaps = append(gaps, math.Abs(s.simulated-s.real))
	}
	slices.Sort(gaps)

	submitted := stat.Mean(submits, nil)
	wait = math.Abs((stat.Mean(ours, nil)-submitted)/(stat.Mean(reals, nil)-submitted) - 1)
	median = (gaps[(len(gaps)-1)/2] + gaps[len(gaps)/2]) / 2
	return wait, median, stat.Correlation(ranks(reals), ranks(ours), nil)
}

func TestStartsAgreeWithARealSlurm(t *testing.T) {
	folder, _ := filepath.Abs(shared(t, "reference/slurm"))
	for _, name := range []string{"fifo", "backfill", "multifactor", "fairshare"} {
		logs, _ := filepath.Glob(filepath.Join(folder, name+"-*.sacct.txt"))
		var waits, medians, orders []float64
		for _, log := range logs {
			starts := startsOf(t, filepath.Join(folder, name+".conf"), log)
			if len(starts) != 72 {
				t.Fatalf("%s: %d jobs ran", log, len(starts))
			}
			wait, median, order := errorsOf(starts)
			waits = append(waits, wait)
			medians = append(medians, median)
			orders = append(orders, order)
		}

		wait, median, order := stat.Mean(waits, nil), stat.Mean(medians, nil), stat.Mean(orders, nil)
		if !(wait <= 0.2 && median <= 7 && order >= 0.94) {
			t.Errorf("%s: the mean wait is %.0f%% off, a start %.1f s, and the order is %.3f", name, 100*wait, median, order)
		}
	}
}
