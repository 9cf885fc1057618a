package report

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/observers/series"
	"github.com/gsl-sim/gsl/internal/observers/timeline"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

type recorded struct {
	*Recorder
	result *interp.Result
	farms  []*timeline.Farm
	page   string
}

func noting[T any](note func(T)) func(T) error {
	return func(x T) error {
		note(x)
		return nil
	}
}

// record runs a script. A job whose name is a number has that as its real wait.
func record(t *testing.T, script string) recorded {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(t.TempDir(), "s.gsl")
	check(os.WriteFile(path, []byte(script), 0o600))
	scenario, err := new(interp.Loader).Load(t.Context(), path)
	check(err)

	recorder := NewRecorder()
	run, err := scenario.NewRun(t.Context(), interp.Options{
		OnOverview: recorder.AddOverview, OnSample: noting(recorder.AddSample), OnJob: noting(recorder.AddJob), OnTransfer: noting(recorder.AddTransfer),
	})
	check(err)
	recorder.Warmup = run.Warmup()
	behind := (*kernel.Handle)(run).Run()
	kernel.State[jobs.Jobs](behind).Began.Add(func(job *grid.Job) {
		terms := &hidden.Of(job.Spec()).Terms
		wait, err := strconv.ParseFloat(terms.Name, 64)
		terms.RealWait, terms.HasRealWait = wait, err == nil
	})

	result, err := run.Execute(t.Context())
	check(err)
	page, err := recorder.Run(Subject{}, result, run)
	check(err)
	if strings.Contains(string(page), "could not be drawn") {
		t.Error("a chart could not be drawn")
	}
	return recorded{recorder, result, kernel.State[timeline.Timeline](behind).Farms, string(page)}
}

func (r recorded) mustShow(t *testing.T, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(r.page, text) {
			t.Errorf("the page lacks %q", text)
		}
	}
}

func TestRealWaitsStandBesideTheSimulated(t *testing.T) {
	// They start at 0, 10, 30, 60 and 100 s. The first is in the warm-up, the fourth has no real wait, and the last never starts.
	r := record(t, `run { warmup = 5s, until = 110s }
site lab { farm nodes { hosts = 1, cores = 2, speed = 1Gflops } }
activity {
  launch(20Gflop, cores = 2, name = "999")
  launch(40Gflop, cores = 2, name = "14")
  launch(60Gflop, cores = 2, name = "20")
  launch(80Gflop, cores = 2)
  launch(50Gflop, name = "200")
  launch(50Gflop, cores = 2, name = "999")
}`)
	want := &interp.RealWaits{
		All: interp.WaitComparison{Jobs: 3, RealMean: 78, SimulatedMean: 140.0 / 3, RealMedian: 20, SimulatedMedian: 30, RealP95: 200, SimulatedP95: 100, StartError: 10},
		Sizes: []interp.WaitComparison{
			{Cores: [2]int{1, 1}, Jobs: 1, RealMean: 200, SimulatedMean: 100, RealMedian: 200, SimulatedMedian: 100, RealP95: 200, SimulatedP95: 100, StartError: 100},
			{Cores: [2]int{2, 2}, Jobs: 2, RealMean: 17, SimulatedMean: 20, RealMedian: 14, SimulatedMedian: 10, RealP95: 20, SimulatedP95: 30, StartError: 4},
		},
		NotStarted: 1,
	}
	difference := cmp.Diff(want, r.result.RealWaits)
	if difference != "" {
		t.Error(difference)
	}
	r.mustShow(t, "<b>Real and simulated waits</b>", "<td>78 s / 46.7 s</td>", "all      3     78 s / 46.7 s", "Both leave out 1 job that had not started")
}

func describeBoxes(placed []placedAttempt) (all []string) {
	for _, p := range placed {
		all = append(all, fmt.Sprint(p.Label, " ", p.Outcome, " ", p.boxes))
	}
	return all
}

func TestEveryAttemptHasItsPlace(t *testing.T) {
	r := record(t, `run { until = 50s }
site lab { farm nodes { hosts = 2, cores = 4, speed = 1Gflops } }
activity {
  launch(10Gflop, user = "<ann>")
  launch(20Gflop, user = "bob")
  launch(180Gflop, cores = 6, span = true, retries = 1, name = "30")
  wait(15s)
  fail(lab.nodes.hosts[1])
  wait(1s)
  restore(lab.nodes.hosts[1])
  wait(10s)
  launch(100Gflop)
}`)
	placed, until := stack(r.farms[0], mostBoxes)
	difference := cmp.Diff([]string{
		"1 done [{0 10 0 0.25}]",
		"2 done [{0 20 0.25 0.5}]",
		"3 cut short [{0 15 0.5 2}]",
		"3 done [{16 46 0 0.25} {16 46 0.5 1.75}]",
		"4 unfinished [{26 50 0.25 0.5}]",
	}, describeBoxes(placed))
	if difference != "" || !math.IsInf(until, 1) {
		t.Errorf("until %v: %s", until, difference)
	}
	r.mustShow(t, "<title>job 1, user &lt;ann&gt;\n1 core on nodes.hosts[0]\nsubmitted at 0 s, ran from 0 s to 10 s\ndone</title>", "attempt 2: done")
	got := r.result.RealWaits.All
	if got.Jobs != 1 || got.SimulatedMean != 0 {
		t.Errorf("only the first start counts, but got %+v", got)
	}

	placed, until = stack(r.farms[0], 4)
	if len(placed) != 3 || until != 16 {
		t.Errorf("four boxes hold %v, until %v", describeBoxes(placed), until)
	}
}

func TestATimeSharedHostHasRoomForAllItsJobs(t *testing.T) {
	r := record(t, `site lab { farm nodes { hosts = 1, speed = 1Gflops, sharing = time_shared } }
activity { launch(1Gflop); launch(2Gflop) }`)
	placed, _ := stack(r.farms[0], mostBoxes)
	difference := cmp.Diff([]string{"1 done [{0 2 0 0.5}]", "2 done [{0 3 0.5 1}]"}, describeBoxes(placed))
	if difference != "" {
		t.Error(difference)
	}
}

func TestTooManyJobsBecomeOccupancyAndAWindow(t *testing.T) {
	// One of the first host's two cores is busy for half of every 2 s. A small farm keeps all of its jobs.
	r := record(t, `run { warmup = 1000s }
site lab { farm nodes { hosts = 2, cores = 2, speed = 1Gflops }; farm spare }
activity {
  for _ in 1..3 { launch(1Gflop, to = lab.spare) }
  for _ in 1..12000 { submit(1Gflop, to = lab.nodes); wait(1s) }
}`)
	r.mustShow(t, "Its 12000 attempts are too many to draw", "with 9997 of its 12000 attempts", "<b>Jobs on the hosts of lab.spare</b>")
	got := strings.Count(r.page, "<title>job ")
	if got != mostBoxes {
		t.Errorf("%d jobs are drawn", got)
	}

	bands, step := r.farms[1].Occupancy.Shares(r.result.End)
	if len(bands) != 2 || step != 128 || len(bands[0]) != 188 {
		t.Fatalf("%d bands of %d steps of %v s", len(bands), len(bands[0]), step)
	}
	for i := range bands[0] {
		if bands[0][i] != 0.25 || bands[1][i] != 0 {
			t.Fatalf("step %d has %v and %v", i, bands[0][i], bands[1][i])
		}
	}

	// The warm-up is drawn too. On the small farm, two jobs wait 1 s and 2 s.
	for name, want := range map[trackName]float64{{"lab.nodes", series.CoresInUse}: 12000, {"lab.spare", series.JobsWaiting}: 3} {
		got := r.tracks[name].area()
		if math.Abs(got-want) > 1e-6 {
			t.Errorf("%v adds up to %v, not %v", name, got, want)
		}
	}
}
