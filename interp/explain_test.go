package interp

import (
	"encoding/json"
	"math"
	"regexp"
	"testing"

	"github.com/gsl-sim/gsl/internal/testsize"
)

// passingChunks checks each script that passes. The few that are long, for the sake of their statistics, are left to GSL_TEST_ALL.
func passingChunks(t *testing.T, check func(t *testing.T, text string, plain *Result)) {
	marker := regexp.MustCompile(`// (refused|fails): `)
	for _, c := range chunks(t) {
		if marker.MatchString(c.text) {
			continue
		}
		t.Run(c.title, func(t *testing.T) {
			t.Parallel()
			plain, err := outcome(t, c.text)
			if err != nil {
				t.Fatal(err)
			}
			if plain.Events > 200_000 && !testsize.Whole() {
				t.Skip("is long; set GSL_TEST_ALL")
			}
			check(t, c.text, plain)
		})
	}
}

// The history of a run that is not explained gives the totals.
func TestExplanationsAddUpAndOverviewsChangeNothing(t *testing.T) {
	passingChunks(t, func(t *testing.T, text string, _ *Result) {
		scenario, err := loadScript(t.Context(), scriptFile(t, text), nil)
		if err != nil {
			t.Fatal(err)
		}
		var lives [2][][2]float64
		watched, _ := scenario.NewRun(t.Context(), Options{
			OnOverview: func(Point) {},
			OnJob:      func(j Job) error { lives[0] = append(lives[0], [2]float64{j.Submit, j.Finish}); return nil },
			OnTransfer: func(x Transfer) error { lives[1] = append(lives[1], [2]float64{x.Start, x.Finish}); return nil },
		})
		result, _ := watched.Execute(t.Context())
		watched.Outline()
		got, _ := json.Marshal(result)
		plain, _ := scenario.NewRun(t.Context(), Options{})
		result, _ = plain.Execute(t.Context())
		want, _ := json.Marshal(result)
		if string(got) != string(want) {
			t.Errorf("with an overview: %s\nwithout: %s", got, want)
		}

		totals := map[string]float64{}
		for i, name := range []string{"jobs", "transfers"} {
			for _, life := range lives[i] {
				if math.IsNaN(life[1]) {
					life[1] = result.End
				}
				totals[name] += life[1] - life[0]
			}
		}
		run, _ := scenario.NewRun(t.Context(), Options{})
		explanation, err := run.Explain(t.Context(), Question{})
		if err != nil {
			t.Fatal(err)
		}
		for _, a := range explanation.Accounts {
			sum := 0.0
			for _, p := range a.Parts {
				sum += p.Time
			}
			if want, known := totals[a.Name]; !(math.Abs(sum-a.Total) <= 1e-9*a.Total) || known && !(math.Abs(want-a.Total) <= 1e-9*want) {
				t.Errorf("%s: the parts make %v, the total is %v, and the history has %v", a.Name, sum, a.Total, want)
			}
		}
	})
}

func TestATapeRecallIsExplained(t *testing.T) {
	scenario, err := Load(t.Context(), scriptFile(t, `
site lab {
  farm nodes
  disk pool
  tape vault { mount = 60s, bandwidth = 10MB/s }
}
file old { size = 100MB, at = lab.vault }
activity { submit(5Gflop, to = lab, inputs = [old]) }`), nil)
	if err != nil {
		t.Fatal(err)
	}
	run, err := scenario.NewRun(t.Context(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	explanation, err := run.Explain(t.Context(), Question{Job: new(int64(1))})
	if err != nil {
		t.Fatal(err)
	}
	want := map[string]float64{"mount and seek lab.vault": 60, "tape drive lab.vault": 10, "cores lab.nodes": 5}
	for _, p := range explanation.Accounts[0].Parts {
		if name := p.Cause + " " + p.Object; math.Abs(p.Time-want[name]) < 1e-9 {
			delete(want, name)
		}
	}
	if len(want) > 0 {
		t.Errorf("%+v lacks %v", explanation, want)
	}
}
