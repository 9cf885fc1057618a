package report

import (
	"math"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/observers/series"
)

func TestHostsAndDisksCanBeTheBottleneck(t *testing.T) {
	for script, want := range map[string][]string{
		// Three computations share two cores for the last 9 s of 10.
		`host h { speed = 1Gflops, cores = 2 }
activity a[1..3] on h { wait(1s); compute(6Gflop) }`: {"The likely bottleneck is host h.", "90% in use"},

		// One core of two works for 2 s of the 4 s after the warm-up, while a meter of energy listens too.
		`run { warmup = 6s }
host h { speed = 1Gflops, cores = 2 }
activity on h { compute(8Gflop); wait(2s) }
expect h.utilization == 25%`: {"Nothing measured is near its limit.", "host h", "25% in use", "1 passed"},

		// The slow disk reads for 9 s of 10.
		`site a { disk slow { read = 100MB/s } }
site b { disk fast { write = 1GB/s } }
link a -- b { bandwidth = 100Gbps, latency = 0s }
file raw { size = 900MB, at = a.slow }
activity { replicate(raw, to = b.fast); wait(1s) }`: {"The likely bottleneck is the bandwidth of a.slow.", "90% in use", ">9% in use"},
	} {
		record(t, script).opening().mustShow(t, want...)
	}
}

// The second put waits 6 s of 10 for room, and the car 2 s for fuel. The clerk, who waits for a value, is only idle.
func TestChannelsAndStocksHoldWorkUp(t *testing.T) {
	r := record(t, `channel belt { capacity = 1 }
channel post_box
stock fuel { capacity = 5 }
service clerk { take(post_box) }
activity producer { put(belt, 1); put(belt, 2); put(post_box, 1) }
activity consumer { wait(6s); take(belt); wait(4s) }
activity car { take(fuel, 1) }
activity tanker { wait(2s); put(fuel, 4) }`)
	r.opening().mustShow(t, "Work is held up at channel belt.", "0.6 processes waited for room in channel belt.", "0.2 processes waited to take from stock fuel.")
	r.mustHaveCharts(t, "The lengths of channels", "The level of fuel")
	if strings.Contains(r.opening().page, "post_box") {
		t.Error("an idle service counts as held up")
	}
}

func TestACapacityIsDrawnAsItChanges(t *testing.T) {
	r := record(t, `run { warmup = 2s }
resource desk { capacity = 3 }
activity { acquire(desk); wait(5s); desk.capacity = 1; wait(5s) }`)
	lines := r.oneResource("desk", r.result)[0].chart.lines
	capacity := lines[len(lines)-1].points
	area := r.tracks[trackName{"desk", series.Capacity}].area()
	if math.Abs(capacity[0].y-3)+math.Abs(capacity[len(capacity)-1].y-1)+math.Abs(area-20) > 1e-6 {
		t.Errorf("the capacity has an integral of %g, and is drawn as %v", area, capacity)
	}
}
