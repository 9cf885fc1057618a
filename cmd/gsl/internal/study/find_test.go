package study

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/gsl-sim/gsl/internal/testsize"
	"github.com/gsl-sim/gsl/interp"
)

// The true mean of each kind is 1 s. The last has its outages with no bernoulli to give them away.
const skewed = `param limit = 1s
param kind = 0
activity a {
  let x = 0s
  if kind == 0 { x = normal(1s, 1s) }
  if kind == 1 { x = exponential(1s) }
  if kind == 2 { x = lognormal(1s, 2s) }
  if kind >= 3 { x = normal(0.5s, 0.05s) }
  if kind == 3 && bernoulli(10%) || kind == 4 && uniform(0, 1) < 10% { x += 5s }
  record("x", x)
}`

func openStudy(t *testing.T, d *Design, script string, options Options) *Study {
	t.Helper()
	d.Script = filepath.Join(t.TempDir(), "s.gsl")
	err := os.WriteFile(d.Script, []byte(script), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	options.Warn = func([]interp.Warning) {}
	s, err := Open(t.Context(), d, nil, options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// The searches share no seed. The runs of one are made once, since the limit does not change them.
func TestSearchesAreSeldomSureAndWrong(t *testing.T) {
	searches := testsize.Pick(50, 500)
	limits := map[string]exact{"0.9s": 0.9, "100s": 100}
	for kind := range 5 {
		t.Run(strconv.Itoa(kind), func(t *testing.T) {
			t.Parallel()
			ladder, _ := ParseLadder("limit=0.9s,100s")
			d := &Design{
				Kind: Find, Settings: map[string]string{"kind": strconv.Itoa(kind)}, Axes: []Axis{{"limit", []string{"0.9s", "100s"}}},
				Measures: []Measure{{"condition", `mean("x") < limit`}}, Runs: 10, MaxRuns: 80,
			}
			s := openStudy(t, d, skewed, Options{Workers: 1})
			script, err := s.load(t.Context(), []string{"0.9s"})
			if err != nil {
				t.Fatal(err)
			}

			wrong, sureOfTheTruth := 0, 0
			for search := range uint64(searches) {
				s.Seed = search * 80
				clear(s.records)
				for seed := s.Seed; seed < s.Seed+80; seed++ {
					record, _ := s.run(t.Context(), script, seed, func() {})
					for value, limit := range limits {
						twin := *record
						twin.Clauses = []clause{{`mean("x")`, "<", record.Clauses[0].Left, limit}}
						s.records[runKey{s.point(value).key, seed}] = &twin
					}
				}

				finding, err := s.Search(t.Context(), ladder, false)
				if err != nil {
					t.Fatal(err)
				}
				if finding.Good == finding.Probes[0] {
					wrong++
				}
				if finding.Good == finding.Probes[1] {
					sureOfTheTruth++
				}
			}
			t.Logf("sure and wrong in %d of %d searches, and sure of 100 s in %d", wrong, searches, sureOfTheTruth)
			if wrong > searches*2/100 || sureOfTheTruth < searches*9/10 {
				t.Fail()
			}
		})
	}
}

// A record that is copied shares its figures with the one that was run.
func TestAPointThatDrawsNothingRunsOnce(t *testing.T) {
	const script = `param n = 1
network packet
go { func Twice(x float64) float64 { return 2 * x } }
activity { wait(Twice(n) * 1s); if n > 2 { wait(exponential(1s)) } }`

	for _, workers := range []int{1, 8} {
		d := &Design{Kind: Sweep, Axes: []Axis{{"n", []string{"1", "2", "3"}}}, Runs: 10, MaxRuns: 10}
		s := openStudy(t, d, script, Options{Workers: workers})
		table, err := s.Complete(t.Context())
		if err != nil {
			t.Fatal(err)
		}

		runs := map[*Figure]bool{}
		for _, row := range table.Rows {
			for _, run := range row.Runs {
				runs[&run.Figures[0]] = true
			}
		}
		total, _ := table.Total()
		second := table.Estimate(1, endColumn())
		if len(runs) != 1+1+10 || total != 30 || second != (Estimate{Mean: 4, Runs: 10}) || table.Rows[1].Runs[9].Seed != 10 {
			t.Errorf("%d workers: %d runs were made for %d rows, and the second point has %+v", workers, len(runs), total, second)
		}
	}
}
