package tests

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/interp"
)

// A plainAccount has all of its jobs' figures, from jobs.csv.
type plainAccount struct {
	waits                       []float64
	waited, coreTime, slowdowns float64
}

func plainAccounts(t *testing.T, path string, warmup float64) map[string]plainAccount {
	t.Helper()
	all := map[string]plainAccount{}
	for _, row := range rows(t, path) {
		const cores, finish, queued, ran, attempts, user, group = 2, 5, 8, 10, 12, 14, 15
		if row[finish] == "" || row[attempts] == "0" || number(t, row[finish]) < warmup {
			continue
		}
		size, wait, run := number(t, row[cores]), number(t, row[queued]), number(t, row[ran])
		class := fmt.Sprint("up to ", math.Pow(2, math.Ceil(math.Log2(size))))
		for _, name := range []string{"all", row[user], row[group], class} {
			own := all[name]
			own.waits = append(own.waits, wait)
			own.waited += wait
			own.coreTime += size * run
			own.slowdowns += max(1, (wait+run)/max(run, 10))
			all[name] = own
		}
	}
	return all
}

func TestWaitsAreThoseOfTheJobsTable(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	script := write(t, filepath.Join(out, "s.gsl"), `run { warmup = 1h, until = 30h }
site lab { farm nodes { hosts = 4, cores = 8, speed = 1Gflops, scheduler = easy } }
activity { for i in 1..9000 {
  wait(exponential(15s))
  let cores = floor(uniform(1, 13))
  launch(cores * exponential(60Gflop), cores = cores, span = true, user = str("u", i % 7), group = str("g", i % 2))
} }`)
	text := gsl(t, "run", script, "--out", out)
	if !strings.Contains(text, "and 2 more with less core time") || !strings.Contains(text, "\ng1 ") {
		t.Errorf("the summary is\n%s", text)
	}

	var result interp.Result
	err := json.Unmarshal([]byte(read(t, filepath.Join(out, "summary.json"))), &result)
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]interp.WaitFigures{"all": result.Waits.All}
	for _, byName := range []map[string]interp.WaitFigures{result.Waits.Users, result.Waits.Groups} {
		for name, figures := range byName {
			got[name] = figures
		}
	}
	for _, class := range result.Waits.Sizes {
		got[fmt.Sprint("up to ", class.Cores[1])] = class
	}

	want := plainAccounts(t, filepath.Join(out, "jobs.csv"), result.Warmup)
	if len(got) != 1+7+2+5 || len(want) != len(got) {
		t.Fatalf("got %d accounts, and the table has %d", len(got), len(want))
	}
	for name, plain := range want {
		slices.Sort(plain.waits)
		f, count := got[name], len(plain.waits)
		exact := f.Jobs == int64(count) && float64(f.Max) == plain.waits[count-1] && near(f.CoreTime, plain.coreTime, 1e-9) &&
			near(float64(f.Mean), plain.waited/float64(count), 1e-9) && near(float64(f.Slowdown), plain.slowdowns/float64(count), 1e-9)
		median, p95 := plain.waits[(count+1)/2-1], plain.waits[(95*count+99)/100-1]
		if !exact || !near(float64(f.Median), median, 1.0/128) || !near(float64(f.P95), p95, 1.0/128) {
			t.Errorf("%s: got %+v; the table has %d jobs, a median of %v and a p95 of %v", name, f, count, median, p95)
		}
	}

	farm, all := result.Farms["lab.nodes"], result.Waits.All
	if farm.Jobs != all.Jobs || !near(float64(farm.WaitMean), float64(all.Mean), 1e-9) || !near(float64(farm.SlowdownMean), float64(all.Slowdown), 1e-9) {
		t.Errorf("the farm has %+v, and all jobs have %+v", farm, all)
	}
}
