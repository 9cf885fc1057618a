package interp

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"
)

// A channel of K - 1 with one server is M/M/1/K, in which the chance of n customers goes as load^n.
func TestABoundedChannelMatchesItsFormula(t *testing.T) {
	const script = `
		param room = 0
		run { warmup = 100s, until = 200_000s }
		channel c { capacity = room }
		service server { while true { take(c); wait(exponential(1s)) } }
		activity source {
			while true {
				wait(exponential(1.25s))
				if put(c, 1, timeout = 0s) { record("lost", 0) } else { record("lost", 1) }
			}
		}
		activity { wait(200_000s); record("length", c.length_mean) }`
	for _, room := range []int{0, 3} {
		var all, full, length float64
		for n := range room + 2 {
			full = math.Pow(0.8, float64(n))
			all += full
			length += full * float64(max(n-1, 0))
		}
		result := mustRun(t, script, map[string]string{"room": fmt.Sprint(room)})
		within(t, "the share that is lost", result.Metrics["lost"].Mean, full/all, 0.03)
		within(t, "the length", result.Metrics["length"].Mean, length/all, 0.02)
	}
}

const slowConsumer = `
	run { warmup = 2s }
	channel belt { capacity = 1 }
	channel idle
	stock fuel { level = 1GB }
	service sleeper { take(idle) }
	activity producer { put(belt, 1); put(belt, 2); put(fuel, 3GB) }
	activity consumer { wait(6s); take(belt); wait(4s) }
	activity car { wait(5s); take(fuel, 2GB) }`

func TestLevelsAreInTheOverview(t *testing.T) {
	means, _ := overviewMeans(t, slowConsumer, 0)
	wantMean(t, means, "belt length", 1, 1e-9)
	wantMean(t, means, "fuel level", (6*1e9+4*2e9)/10, 1e-9)
}

func TestExplainHasTheWaitsAtChannelsButNotIdleServices(t *testing.T) {
	got := explained(t, slowConsumer).Accounts[0].Parts
	want := []Part{{Cause: "put", Object: "belt", Time: 4}, {Cause: "take", Object: "fuel", Time: 1}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// 2,000 calls with a mean of 1,000 processes each would take 100 MB if each call took or left anything for each process.
func TestJoinAnyInALoopTakesLinearMemory(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	result := mustRun(t, `activity {
		let left = []
		for i in 1..2000 { append(left, spawn { wait((2001 - i) * 1s) }) }
		while len(left) > 0 {
			if join_any(left) == left[len(left) - 1] { record("right", 1) }
			remove(left, len(left) - 1)
		}
	}`, nil)
	runtime.ReadMemStats(&after)

	within(t, "the calls that gave the right process", Number(result.Metrics["right"].Count), 2000, 0)
	taken := after.TotalAlloc - before.TotalAlloc
	if taken > 30e6 {
		t.Errorf("it took %d bytes", taken)
	}
}
