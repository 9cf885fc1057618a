package tests

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// solved holds a plan's figures under the names that gsl and the reference share.
type solved struct {
	Capacity, Blocking, Jobs float64
	States                   int
	BlockingByClass          []float64 `json:"blocking_by_class"`
	JobsByClass              []float64 `json:"jobs_by_class"`
	Empty                    float64   `json:"p_empty"`
	Distribution             []struct {
		State []int
		P     float64
	}
}

type planAnswer struct {
	solved
	LeastCapacity float64 `json:"least_capacity"`
	MostClasses   int     `json:"most_classes"`
	TCP           struct {
		Cycles bool
		Rounds []solved
	}
}

type corrected struct {
	solved
	Outcome string
	Steps   []solved
}

// A referencePlan is in Gbit and Gbit/s.
type referencePlan struct {
	solved
	MRR, Rates, Volumes     []float64
	Classes                 int
	Load, Volume, Threshold float64
	OneLess                 *float64 `json:"blocking_one_less"`
	OneMore                 *float64 `json:"blocking_one_more"`
	Nearest, None           corrected
}

func (c referencePlan) withClasses(count int, volume float64) referencePlan {
	c.MRR, c.Rates, c.Volumes = nil, slices.Repeat([]float64{0.25 / float64(count)}, count), slices.Repeat([]float64{volume}, count)
	for i := range count {
		c.MRR = append(c.MRR, float64(i+1))
	}
	return c
}

func (c referencePlan) solve(t *testing.T, keys string, flags ...string) planAnswer {
	t.Helper()
	script := fmt.Sprintf("plan p {\ncapacity = %vGbps\n%s\n", c.Capacity, keys)
	for i := range c.MRR {
		script += fmt.Sprintf("class { rate = %vGbps, volume = %vGb, arrivals = %v/s }\n", c.MRR[i], c.Volumes[i], c.Rates[i])
	}
	return planOf(t, write(t, filepath.Join(t.TempDir(), "p.gsl"), script+"}"), flags...)["p"]
}

func planOf(t *testing.T, script string, flags ...string) map[string]planAnswer {
	t.Helper()
	var result struct{ Plans map[string]planAnswer }
	err := json.Unmarshal([]byte(gsl(t, append([]string{"plan", "--json", script}, flags...)...)), &result)
	if err != nil {
		t.Fatal(err)
	}
	return result.Plans
}

// matches holds got to each figure that want has.
func matches(t *testing.T, got, want solved) {
	t.Helper()
	pairs := [][2]float64{{got.Blocking, want.Blocking}, {got.Jobs, want.Jobs}, {got.Empty, want.Empty}, {float64(got.States), float64(want.States)}}
	for i := range want.BlockingByClass {
		pairs = append(pairs, [2]float64{got.BlockingByClass[i], want.BlockingByClass[i]})
	}
	for i := range want.JobsByClass {
		pairs = append(pairs, [2]float64{got.JobsByClass[i], want.JobsByClass[i]})
	}
	byState := map[string]float64{}
	for _, s := range got.Distribution {
		byState[fmt.Sprint(s.State)] = s.P
	}
	for _, s := range want.Distribution {
		pairs = append(pairs, [2]float64{byState[fmt.Sprint(s.State)], s.P})
	}
	for _, pair := range pairs {
		if pair[1] != 0 && !near(pair[0], pair[1], 1e-6) {
			t.Errorf("at %v Gbit/s: got %v, want %v", want.Capacity, pair[0], pair[1])
		}
	}
}

func TestPlansMatchTheReference(t *testing.T) {
	t.Parallel()
	var reference struct {
		Example16, Sweep, Uneven, TCP []referencePlan
		Capacities                    []referencePlan `json:"capacity_planning"`
		Classes                       []referencePlan `json:"class_planning"`
		Checks                        struct {
			MM1K []struct{ Capacity, MRR, Load, Blocking, Jobs float64 }
		}
		Scale struct{ SciPy []referencePlan }
	}

	err := json.Unmarshal([]byte(read(t, shared(t, "reference/rps.json"))), &reference)
	if err != nil {
		t.Fatal(err)
	}

	for _, c := range slices.Concat(reference.Example16, reference.Sweep, reference.Uneven) {
		matches(t, c.solve(t, "", fmt.Sprint("--distribution=", c.Distribution != nil)).solved, c.solved)
	}
	for _, c := range reference.Checks.MM1K {
		want := solved{Capacity: c.Capacity, Blocking: c.Blocking, Jobs: c.Jobs}
		matches(t, referencePlan{solved: want, MRR: []float64{c.MRR}, Rates: []float64{1}, Volumes: []float64{c.Load * c.Capacity}}.solve(t, "").solved, want)
	}
	for _, c := range slices.CompactFunc(reference.Scale.SciPy, func(a, b referencePlan) bool { return a.Capacity == b.Capacity }) {
		matches(t, c.withClasses(10, 3.6*c.Capacity).solve(t, "").solved, c.solved)
	}
	for _, c := range reference.Capacities {
		c = c.withClasses(c.Classes, c.Volume)
		got := c.solve(t, fmt.Sprint("target = ", c.Threshold))
		matches(t, got.solved, c.solved)
		if got.LeastCapacity != c.Capacity*125e6 {
			t.Errorf("the least capacity is %v B/s, want %v Gbit/s", got.LeastCapacity, c.Capacity)
		}

		c.Capacity--
		if c.OneLess != nil {
			matches(t, c.solve(t, "").solved, solved{Blocking: *c.OneLess})
		}
	}
	for _, c := range reference.Classes {
		got := c.withClasses(10, c.Volume).solve(t, fmt.Sprint("target = ", c.Threshold)).MostClasses
		if got != c.Classes {
			t.Errorf("%d classes, want %d", got, c.Classes)
		}

		if c.Classes > 0 {
			matches(t, c.withClasses(c.Classes, c.Volume).solve(t, "").solved, c.solved)
		}
		if c.OneMore != nil {
			matches(t, c.withClasses(c.Classes+1, c.Volume).solve(t, "").solved, solved{Blocking: *c.OneMore})
		}
	}
	for _, c := range reference.TCP {
		for keys, want := range map[string]corrected{"tcp_step = 1Gbps": c.Nearest, "": c.None} {
			got := c.withClasses(c.Classes, c.Volume).solve(t, keys, "--tcp")
			matches(t, got.solved, want.solved)
			if got.TCP.Cycles != (want.Outcome == "cycles") || len(got.TCP.Rounds) != len(want.Steps) {
				t.Fatalf("at load %v: got %+v, want %+v", c.Load, got.TCP, want)
			}

			for i, step := range want.Steps {
				matches(t, got.TCP.Rounds[i], step)
				if !near(got.TCP.Rounds[i].Capacity, step.Capacity*125e6, 1e-6) {
					t.Errorf("at load %v: round %d is at %v B/s, want %v Gbit/s", c.Load, i, got.TCP.Rounds[i].Capacity, step.Capacity)
				}
			}
		}
	}
}

func TestSimulationAgreesWithThePlan(t *testing.T) {
	t.Parallel()
	const script, seeds, student = "scenarios/deadlines.gsl", 10, 4.78 // at 99.9%
	plan, samples := planOf(t, script)["path"], make([][]float64, 11)
	for seed := 1; seed <= seeds; seed++ {
		result := run(t, script, "--seed", fmt.Sprint(seed))
		for i, class := range result.Guarantees.Classes {
			samples[i] = append(samples[i], float64(class.Blocking))
		}

		samples[10] = append(samples[10], float64(result.Metrics["blocked"].Mean))
		if result.Guarantees.Missed > 0 {
			t.Errorf("seed %d: %d deadlines are missed", seed, result.Guarantees.Missed)
		}
	}
	for i, want := range append(plan.BlockingByClass, plan.Blocking) {
		mean, sd := stat.MeanStdDev(samples[i], nil)
		t.Logf("%.5f ± %.5f against %.5f", mean, sd/math.Sqrt(seeds), want)
		if !(math.Abs(mean-want) <= student*sd/math.Sqrt(seeds)) {
			t.Errorf("class %d is outside the sampling error", i+1)
		}
	}
}

func TestPaperVolumesAtOtherLoads(t *testing.T) {
	t.Parallel()
	output := gsl(t, "test", "../examples/deadlines/volumes.gsl", "--set", "smallest=15Gb")
	if !strings.Contains(output, "4 expects hold") {
		t.Error(output)
	}
}
