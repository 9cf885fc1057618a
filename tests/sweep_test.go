package tests

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gsl-sim/gsl/internal/testsize"
)

const queue = "scenarios/mm1.gsl"

type figure struct {
	Mean, CI95 float64
	Runs       int
}

type digest struct {
	Points []struct {
		Runs    int
		Figures map[string]figure
	}
	Differences []struct {
		figure
		Figure, Side, Verdict string
	}
	Search struct {
		Outcome string
		Value   float64
		HoldsAt float64 `json:"holds_at"`
		FailsAt float64 `json:"fails_at"`
	}
}

func studied(t *testing.T, args ...string) (d digest) {
	t.Helper()
	err := json.Unmarshal([]byte(gsl(t, append(args, "--json")...)), &d)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func sameResults(t *testing.T, got, want string) {
	t.Helper()
	for _, name := range []string{"runs.csv", "summary.csv", "summary.json", "report.html"} {
		if read(t, filepath.Join(got, name)) != read(t, filepath.Join(want, name)) {
			t.Errorf("%s differs", name)
		}
	}
}

// All points of a sweep have the same seeds, so the repeats get their own streams from their activity's index.
func TestIntervalsCoverTheTrueMean(t *testing.T) {
	t.Parallel()
	text := "param repeat = 1\n" + strings.Replace(read(t, queue), "activity clients", "activity clients[_ in repeat..repeat]", 1)
	covered := 0
	for _, p := range studied(t, "sweep", write(t, filepath.Join(t.TempDir(), "s.gsl"), text), "--vary", "repeat=1..1000", "--runs", "5").Points {
		if f := p.Figures["response"]; math.Abs(f.Mean-2) <= f.CI95 {
			covered++
		}
	}

	t.Logf("%d of 1,000 intervals cover the mean", covered)
	if covered < 920 || covered > 980 {
		t.Fail()
	}
}

func TestASweepsRunsAreThoseOfRun(t *testing.T) {
	t.Parallel()
	var means []float64
	for seed := 7; seed <= 9; seed++ {
		means = append(means, float64(run(t, queue, "--seed", fmt.Sprint(seed)).Metrics["response"].Mean))
	}
	mean, squares := (means[0]+means[1]+means[2])/3, 0.0
	for _, x := range means {
		squares += (x - mean) * (x - mean)
	}
	const student = 4.302652729749 // for two degrees of freedom, from the tables
	got := studied(t, "run", queue, "--runs", "3", "--seed", "7").Points[0].Figures["response"]
	want := student * math.Sqrt(squares/2/3)
	if !near(got.Mean, mean, 1e-12) || !near(got.CI95, want, 1e-9) {
		t.Errorf("got %+v, want %v ± %v", got, mean, want)
	}
}

func TestWorkersAndShardsChangeNothing(t *testing.T) {
	t.Parallel()
	for _, flags := range []string{"--runs 7", "--runs 3 --precision 4%"} {
		folder := t.TempDir()
		sweep := func(out, more string) {
			gsl(t, append(strings.Fields("sweep "+queue+" --vary load=0.2..0.6:0.2 "+flags+" "+more), "--out", filepath.Join(folder, out))...)
		}
		sweep("one", "--workers 1")
		sweep("many", "--workers 5")
		sweep("a", "--shard 1/3")
		sweep("b", "--shard 2/3")
		sweep("b", "--shard 3/3")
		gsl(t, "merge", filepath.Join(folder, "a"), filepath.Join(folder, "b"), "--out", filepath.Join(folder, "merged"))
		gsl(t, "merge", filepath.Join(folder, "merged"))
		sameResults(t, filepath.Join(folder, "many"), filepath.Join(folder, "one"))
		sameResults(t, filepath.Join(folder, "merged"), filepath.Join(folder, "one"))
	}
}

func TestPrecisionAddsRunsWhereTheyAreNeeded(t *testing.T) {
	t.Parallel()
	points := studied(t, "sweep", queue, "--vary", "load=0.2,0.7", "--precision", "2%").Points
	for _, p := range points {
		if f := p.Figures["response"]; f.CI95 > 0.02*f.Mean || f.CI95 < 0.01*f.Mean {
			t.Errorf("%+v is not just within 2%%", f)
		}
	}
	if points[1].Runs < 2*points[0].Runs {
		t.Errorf("the busy queue took %d runs, and the quiet one %d", points[1].Runs, points[0].Runs)
	}
}

func storedRuns(folder string) (count int) {
	journals, _ := filepath.Glob(filepath.Join(folder, "journal", "*.runs"))
	for _, path := range journals {
		content, _ := os.ReadFile(path)
		count += strings.Count(string(content), "\n")
	}
	return count
}

func TestAKilledSweepGoesOn(t *testing.T) {
	t.Parallel()
	const runs = 600
	whole, broken, random := t.TempDir(), t.TempDir(), rand.New(rand.NewPCG(1, 1))
	args := strings.Fields("sweep " + queue + " --vary load=0.3,0.5,0.7 --runs 200 --out")
	gsl(t, append(args, whole)...)
	for kills := 0; storedRuns(broken) < runs || kills < 12; kills++ {
		command, goal := exec.Command("gsl", append(args, broken)...), min(runs, storedRuns(broken)+random.IntN(90))
		err := command.Start()
		if err != nil || kills > 100 {
			t.Fatal(err, kills)
		}

		for patience := time.Now().Add(time.Minute); storedRuns(broken) < goal && time.Now().Before(patience); {
			time.Sleep(time.Millisecond)
		}
		time.Sleep(time.Duration(random.IntN(20_000)) * time.Microsecond)
		_, _ = command.Process.Kill(), command.Wait()
	}
	gsl(t, append(args, broken)...)
	sameResults(t, broken, whole)
	if storedRuns(broken) != runs {
		t.Errorf("%d runs were done, for %d", storedRuns(broken), runs)
	}
}

func TestASweepSurvivesAFullDiskAndADamagedLine(t *testing.T) {
	t.Parallel()
	_, err := exec.LookPath("sh")
	if err != nil {
		missing(t, "sh")
	}

	whole, broken := t.TempDir(), t.TempDir()
	args := strings.Fields("sweep " + queue + " --runs 100 --out")
	gsl(t, append(args, whole)...)
	output, err := exec.Command("sh", append([]string{"-c", `ulimit -f 20; exec gsl "$@"`, "sh"}, append(args, broken)...)...).CombinedOutput()
	if err == nil || !strings.Contains(string(output), "on a disk with room") || storedRuns(broken) == 0 {
		t.Fatalf("%v, with %d runs stored: %s", err, storedRuns(broken), output)
	}
	journals, _ := filepath.Glob(filepath.Join(broken, "journal", "*"))
	write(t, journals[0], strings.Replace(read(t, journals[0]), `"value":"`, `"value":"9`, 1))
	gsl(t, append(args, broken)...)
	sameResults(t, broken, whole)
}

func TestCompareIsPaired(t *testing.T) {
	t.Parallel()
	script := write(t, filepath.Join(t.TempDir(), "s.gsl"), `param extra = 0s
activity { record("noisy", exponential(1h) + extra); record("alike", uniform(0, 1)) }`)
	all := studied(t, "compare", script, "--vary", "extra=2s,1s,5s").Differences
	got := ""
	for _, d := range all {
		got += fmt.Sprintf("%s %s %s %.3f %.3f; ", d.Figure, d.Side, d.Verdict, d.Mean, d.CI95)
	}
	if want := "alike 1s same 0.000 0.000; alike 5s same 0.000 0.000; noisy 1s lower -1.000 0.000; noisy 5s higher 3.000 0.000; "; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestFindAgreesWithThePlanner(t *testing.T) {
	t.Parallel()
	script := write(t, filepath.Join(t.TempDir(), "s.gsl"), strings.Replace(read(t, "scenarios/deadlines.gsl"), "plan path {", "plan path {\n  target = 1%", 1))
	var planned struct {
		Plans map[string]struct {
			Least float64 `json:"least_capacity"`
		}
	}

	err := json.Unmarshal([]byte(gsl(t, "plan", script, "--json")), &planned)
	if err != nil {
		t.Fatal(err)
	}

	want := planned.Plans["path"].Least
	gigabits := want / 125e6
	ladder := testsize.Pick(fmt.Sprintf("%gGbps..%gGbps", gigabits-1, gigabits+1), "10Gbps..100Gbps")
	found := studied(t, "find", script, "--set", "duration=40000s", "--least", "capacity="+ladder+":1Gbps", "--such-that", `mean("blocked") < 1%`).Search
	if found.Value != want || found.HoldsAt != want || found.FailsAt != want-125e6 {
		t.Errorf("found %+v, but the plan says %v", found, want)
	}
}

// The response reaches 2 s at a load of a half.
func TestFindBracketsAKnownAnswer(t *testing.T) {
	t.Parallel()
	found := studied(t, "find", queue, "--most", "load=0.1..0.9", "--such-that", `mean("response") < 2s`).Search
	if !(found.HoldsAt < 0.5 && 0.5 < found.FailsAt && found.FailsAt-found.HoldsAt < 0.1) || !near(found.Value, 0.5, 0.03) {
		t.Errorf("found %+v", found)
	}
}
