package interp

import (
	"fmt"
	"math"
	"testing"
)

func within(t *testing.T, what string, got Number, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s is %v, want %v within %v%%", what, got, want, 100*tolerance)
	}
}

// erlangC is the chance that an arrival at an M/M/c queue must wait.
func erlangC(servers int, offered float64) float64 {
	blocking := 1.0
	for k := 1; k <= servers; k++ {
		blocking = offered * blocking / (float64(k) + offered*blocking)
	}
	return blocking / (1 - offered/float64(servers)*(1-blocking))
}

func TestQueuesMatchTheirFormulas(t *testing.T) {
	const script = `
		param servers = 1
		run { warmup = 1000s, until = 400_000s / servers }
		resource desk { capacity = servers }
		host h { cores = servers, sharing = space_shared }
		activity desks {
			every exponential(1s / (0.7 * servers)) {
				let start = now
				acquire(desk); wait(exponential(1s)); release(desk)
				record("desk", now - start)
			}
		}
		activity cores on h { every exponential(1s / (0.7 * servers)) { record("core", compute(exponential(1Gflop)).duration) } }`
	for _, servers := range []int{1, 4} {
		t.Run(fmt.Sprint("M/M/", servers), func(t *testing.T) {
			result := mustRun(t, script, map[string]string{"servers": fmt.Sprint(servers)})
			offered := 0.7 * float64(servers)
			wait := erlangC(servers, offered) / (float64(servers) - offered)
			desk := result.Resources["desk"]
			within(t, "the time at a resource", result.Metrics["desk"].Mean, wait+1, 0.03)
			within(t, "the time on space-shared cores", result.Metrics["core"].Mean, wait+1, 0.03)
			within(t, "the wait", desk.WaitMean, wait, 0.06)
			within(t, "the queue", Number(desk.QueueMean), offered*wait, 0.06)
			within(t, "the utilization", Number(desk.Utilization), 0.7, 0.01)
			if servers == 1 {
				within(t, "the 95th percentile", result.Metrics["desk"].P95, math.Log(20)/0.3, 0.04)
			}
		})
	}
}

// Under processor sharing the mean time is 1 / (1 - load) whatever the sizes' distribution; first come, first served would differ.
func TestProcessorSharingMatchesItsFormula(t *testing.T) {
	for _, size := range []string{"exponential(1)", "1", "uniform(0, 2)"} {
		result := mustRun(t, `
			run { warmup = 1000s, until = 300_000s }
			host a, b
			link a -- b { bandwidth = 1MB/s }
			activity jobs on a { every exponential(1s / 0.7) { record("cpu", compute(`+size+` * 1Gflop).duration) } }
			activity files on a { every exponential(1s / 0.7) { record("link", transfer(`+size+` * 1MB, to = b).duration) } }`, nil)
		within(t, size+" on a core", result.Metrics["cpu"].Mean, 1/0.3, 0.04)
		within(t, size+" on a link", result.Metrics["link"].Mean, 1/0.3, 0.04)
	}
}

func TestDrawsHaveTheirMoments(t *testing.T) {
	zipfMoments := func(n int, exponent float64) [2]float64 {
		var sums [3]float64
		for k := 1; k <= n; k++ {
			for power := range sums {
				sums[power] += math.Pow(float64(k), float64(power)-exponent)
			}
		}
		mean := sums[1] / sums[0]
		return [2]float64{mean, math.Sqrt(sums[2]/sums[0] - mean*mean)}
	}
	for draw, want := range map[string][2]float64{
		"exponential(4s)":                    {4, 4},
		"uniform(2MB, 8MB)":                  {5e6, 6e6 / math.Sqrt(12)},
		"integer(1, 6)":                      {3.5, math.Sqrt(35.0 / 12)},
		"normal(10s, 2s)":                    {10, 2},
		"lognormal(10s, 5s)":                 {10, 5},
		"pareto(2, 10)":                      {20.0 / 9, 2.0 / 9 * math.Sqrt(10.0/8)},
		"bounded_pareto(1, 10, 1)":           {math.Log(10) / 0.9, math.Sqrt(10 - math.Pow(math.Log(10)/0.9, 2))},
		"weibull(3s, 2)":                     {3 * math.Gamma(1.5), 3 * math.Sqrt(1-math.Pi/4)},
		"zipf(100)":                          zipfMoments(100, 1),
		"zipf(50, 0.6)":                      zipfMoments(50, 0.6),
		"zipf(5, 2.5)":                       zipfMoments(5, 2.5),
		"choice([1, 2, 6])":                  {3, math.Sqrt(14.0 / 3)},
		"choice([0, 5, 1], [1, 0, 3])":       {0.75, math.Sqrt(0.75 * 0.25)},
		"shuffled([1, 2, 6])[0]":             {3, math.Sqrt(14.0 / 3)},
		"{true: 1, false: 0}[bernoulli(.3)]": {0.3, math.Sqrt(0.21)},
	} {
		m := mustRun(t, `activity a { for _ in 1..200_000 { record("x", `+draw+`) } }`, nil).Metrics["x"]
		within(t, "the mean of "+draw, m.Mean, want[0], 0.015)
		within(t, "the sd of "+draw, m.SD, want[1], 0.02)
	}
}

func TestStreamsAreApart(t *testing.T) {
	const script = `
		param noisy = false
		param seed = 1
		let early = uniform(0, 1)
		run { seed = seed, until = 100s }
		if noisy { activity noise { every exponential(1s) { } } }
		activity arrivals[1..2] { record("early", early); every exponential(1s) { record("at", now); if noisy { wait(exponential(1s)) } } }`
	quiet := mustRun(t, script, nil).Metrics
	noisy := mustRun(t, script, map[string]string{"noisy": "true"}).Metrics
	if noisy["at"] != quiet["at"] {
		t.Errorf("other draws moved the arrivals: %+v against %+v", noisy["at"], quiet["at"])
	}

	reseeded, seed := mustRun(t, script, map[string]string{"seed": "2"}).Metrics, uint64(2)
	if reseeded["at"] == quiet["at"] || reseeded["early"] == quiet["early"] {
		t.Error("the script's seed must reach all draws, those among declarations too")
	}
	overridden, err := attempt(t.Context(), scriptFile(t, script), nil, Options{Seed: &seed})
	if err != nil || overridden.Metrics["at"] != reseeded["at"] || overridden.Metrics["early"] != reseeded["early"] {
		t.Errorf("a seed from outside must act as the script's own; error %v", err)
	}
}
