package interp

import (
	"math"
	"testing"
)

// overviewMeans returns the mean of each of the overview's series, from a time on.
func overviewMeans(t *testing.T, script string, from float64) (map[string]float64, *Result) {
	t.Helper()
	areas := map[string]float64{}
	before, latest := 0.0, 0.0
	result, err := attempt(t.Context(), scriptFile(t, script), nil, Options{OnOverview: func(p Point) {
		if p.Time > latest {
			before, latest = latest, p.Time
		}
		areas[p.Object+" "+p.Series] += p.Value * max(0, p.Time-max(before, from))
	}})
	if err != nil {
		t.Fatal(err)
	}
	for name := range areas {
		areas[name] /= result.End - from
	}
	return areas, result
}

func wantMean(t *testing.T, means map[string]float64, series string, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(means[series]-want) <= tolerance*want) {
		t.Errorf("%s has the mean %v, want %v", series, means[series], want)
	}
}

// Each load here is over long before the next instant at which a sample would be taken.
func TestTheOverviewHoldsTheMeansOfPeriodicLoads(t *testing.T) {
	means, _ := overviewMeans(t, `host a, b
link a -- b { latency = 5ms }
site s { farm f }
run { until = 100s }
activity beat[1..4] on a { every 50ms { transfer(0B, to = b) } }
activity work[1..3] { every 100ms { submit(2Mflop) } }`, 50)

	wantMean(t, means, "transfers under way", 4*5.0/50, 0.002)
	wantMean(t, means, "jobs running", 3*2.0/100, 0.002)
	wantMean(t, means, "jobs queued", (2.0+4)/100, 0.002)
}

// The script samples RED's levels at random moments, which no period can fool.
func TestTheOverviewHoldsTheMeansOfQueues(t *testing.T) {
	means, result := overviewMeans(t, `network packet { transport = udp }
run { warmup = 10s, until = 60s }
buffer q { policy = ared, weight = 0.1 }
host a, b
link l: a -- b { bandwidth = 1.5MB/s, buffer = q }
activity burst[1..20] on a { every 100ms { transfer(1500B, to = b) } }
service { while true { wait(exponential(1ms)); record("average", l.forward.average); record("maxp", l.forward.maxp) } }`, 10)

	wantMean(t, means, "l.forward queue", result.Links["l"].Forward.QueueMean, 1e-9)
	wantMean(t, means, "l.forward utilization", result.Links["l"].Forward.Utilization, 1e-9)
	wantMean(t, means, "l.forward average", float64(result.Metrics["average"].Mean), 0.01)
	wantMean(t, means, "l.forward maxp", float64(result.Metrics["maxp"].Mean), 0.01)
}

func TestTheOverviewKeepsABurstWhereItWas(t *testing.T) {
	var last Point
	_, err := attempt(t.Context(), scriptFile(t, `host a, b
link a -- b { latency = 1ms }
activity on a { wait(100s); transfer(0B, to = b); wait(900s) }`), nil, Options{OnOverview: func(p Point) {
		if p.Series == "under way" && p.Value > 0 {
			last = p
		}
	}})
	if err != nil || last.Time < 100 || last.Time > 101 {
		t.Errorf("the transfer shows up to %v s; %v", last.Time, err)
	}
}
