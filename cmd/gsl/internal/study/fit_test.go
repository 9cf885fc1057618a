package study

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/gsl-sim/gsl/internal/testsize"
	"github.com/gsl-sim/gsl/interp"
)

func writeFile(t *testing.T, path, content string) string {
	t.Helper()
	err := os.WriteFile(path, []byte(content), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

type fitCase struct {
	script, table string
	free          []string
	runs          int
}

// run keeps the script and the table in a folder.
func (c fitCase) run(ctx context.Context, t *testing.T, folder string, options Options) (*Study, *Fitting, error) {
	t.Helper()
	var free []Free
	for _, text := range c.free {
		param, err := ParseFree(text)
		if err != nil {
			t.Fatal(err)
		}
		free = append(free, param)
	}
	d := &Design{Kind: Fit, Script: writeFile(t, filepath.Join(folder, "s.gsl"), c.script), Runs: c.runs}
	problem, err := Pose(ctx, d, free, writeFile(t, filepath.Join(folder, "data.csv"), c.table))
	if err != nil {
		t.Fatal(err)
	}

	options.Warn = func([]interp.Warning) {}
	options.Workers = max(1, options.Workers)
	s, err := Open(ctx, d, nil, options)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = s.Close() }()
	fitting, err := s.Fit(ctx, problem)
	return s, fitting, err
}

// The mean is base + size / rate. The table has that for 3 s and 2 MB/s, give or take 2%.
func noisyLine() fitCase {
	return fitCase{
		script: "param size = 1MB\nparam base = 1s\nparam rate = 1MB/s\nactivity { for i in 0..20 { record(\"t\", uniform(0.8, 1.2) * base + uniform(0.8, 1.2) * size / rate) } }",
		table:  "size,t\n1MB,3.55\n4MB,4.9\n16MB,11.2\n64MB,34.5\n",
		free:   []string{"base=0s..1h", "rate=1kB/s..1GB/s"},
		runs:   2,
	}
}

func TestFitRecoversParamsFromNoise(t *testing.T) {
	s, fitting, err := noisyLine().run(t.Context(), t, t.TempDir(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []float64{3, 2e6} {
		got, _ := ParseQuantity(fitting.Values[i])
		if math.Abs(got.Base()/want-1) > 0.08 {
			t.Errorf("fitted %s, want %g", fitting.Values[i], want)
		}
	}
	if !(fitting.Error < 0.03 && fitting.LeftOutError < 0.06) || len(s.FitWarnings(fitting)) > 0 {
		t.Errorf("errors of %g and %g, with %v", fitting.Error, fitting.LeftOutError, s.FitWarnings(fitting))
	}
}

func TestFitResumesToTheSameResult(t *testing.T) {
	folder := t.TempDir()
	whole, want, err := noisyLine().run(t.Context(), t, folder, Options{})
	if err != nil {
		t.Fatal(err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := Options{Folder: filepath.Join(folder, "out"), Workers: 3, OnProgress: func(done, _ int) {
		if done > whole.Done/2 {
			cancel()
		}
	}}
	first, _, err := noisyLine().run(ctx, t, folder, options)
	if err == nil {
		t.Fatal("the fit was not interrupted")
	}

	options.OnProgress = nil
	second, got, err := noisyLine().run(t.Context(), t, folder, options)
	if err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(got.Values, want.Values) || got.Error != want.Error || got.LeftOutError != want.LeftOutError {
		t.Errorf("got %v with %g, want %v with %g", got.Values, got.Error, want.Values, want.Error)
	}
	if second.Stored != first.Done || second.Stored+second.Done != whole.Done {
		t.Errorf("did %d runs, found %d and did %d more, of %d", first.Done, second.Stored, second.Done, whole.Done)
	}
}

type workflowShape struct{ path, depth, tasks float64 }

func (w workflowShape) makespan(delay, gap float64) float64 {
	return max(w.path+w.depth*delay, w.tasks*gap)
}

// byFormula stands in for the runs, so that many fits take little time.
func byFormula(shapes map[string]workflowShape) func(context.Context, *Study, []Task) error {
	return func(_ context.Context, s *Study, tasks []Task) (err error) {
		for i := 0; i < len(tasks) && err == nil; i++ {
			values := tasks[i].Values
			delay, _ := ParseQuantity(values[0])
			gap, _ := ParseQuantity(values[1])
			record := &Record{Point: s.point(values...).key, Seed: tasks[i].Seed, Status: statusDone}
			record.add("makespan", ofMetric, "s", shapes[values[2]].makespan(delay.Base(), gap.Base()))
			err = s.keep(record)
		}
		return err
	}
}

// Each row is flat in one of the two params, and which one changes across the ranges.
func TestFitMatchesTwoMakespans(t *testing.T) {
	const script = "param shape = \"\"\nparam delay = 0s\nparam gap = 0s\nactivity { record(\"makespan\", delay + gap) }"
	cases := testsize.Pick(30, 500)
	random := rand.New(rand.NewPCG(1, 2))
	folder := t.TempDir()
	for range cases {
		delay, gap := math.Pow(300, random.Float64()), 0.1*math.Pow(200, random.Float64())
		shapes := map[string]workflowShape{}
		table := "shape,makespan\n"
		for _, name := range []string{"a.json", "b.json"} {
			shapes[name] = workflowShape{20 * math.Pow(50, random.Float64()), float64(3 + random.IntN(10)), float64(20 + random.IntN(300))}
			table += fmt.Sprintf("%s,%.3f\n", name, shapes[name].makespan(delay, gap))
		}

		c := fitCase{script, table, []string{"delay=0s..10min", "gap=0s..1min"}, 1}
		_, fitting, err := c.run(t.Context(), t, folder, Options{Remote: byFormula(shapes)})
		if err != nil {
			t.Fatal(err)
		}
		if fitting.Error > 0.005 || !math.IsNaN(fitting.LeftOutError) {
			t.Errorf("%v with delay %g and gap %g: fitted %v, with an error of %g", shapes, delay, gap, fitting.Values, fitting.Error)
		}
	}
}
