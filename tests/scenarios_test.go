package tests

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

func TestExamplesCheckThemselves(t *testing.T) {
	t.Parallel()
	output := gsl(t, "test", "../examples", "--strict")
	if strings.Contains(output, "no expects") {
		t.Errorf("an example checks nothing:\n%s", output)
	}
}

func TestDogboneCostsTheSameAtAnySize(t *testing.T) {
	for _, sharing := range []string{"maxmin", "equal", "proportional"} {
		events := map[int64]bool{}
		for _, size := range []float64{500e6, 5e9, 500e12} {
			result := run(t, "scenarios/dogbone.gsl", "--set", fmt.Sprintf("size=%gB", size), "--set", "sharing="+sharing)
			if want := 0.1 + 6*size/1.5e6; !near(result.End, want, 1e-10) {
				t.Errorf("%s, %g bytes: ends at %v, want %v", sharing, size, result.End, want)
			}
			events[result.Events] = true
		}
		if len(events) != 1 {
			t.Errorf("%s: the numbers of events differ: %v", sharing, events)
		}
	}
}

func TestTimersEndOnTime(t *testing.T) {
	end := run(t, "scenarios/timers.gsl").End
	if !near(end, 299, 1e-12) {
		t.Errorf("ends at %v, want 299", end)
	}
}

// More transfers than the writer buffers end in an order far from that of their ids.
func TestTransfersAreWrittenInOrder(t *testing.T) {
	t.Parallel()
	const count = 100_000
	out := t.TempDir()
	run(t, write(t, filepath.Join(out, "s.gsl"), fmt.Sprintf(`
		network delay
		host a, b
		link a -- b { bandwidth = 1B/s }
		activity p[i in 0..%d] on a { transfer(i * 7919 %% 1000 * 1B, to = b) }`, count-1)), "--out", out)
	written := rows(t, filepath.Join(out, "transfers.csv"))
	for i, row := range written {
		want := fmt.Sprintf("%d,a,b,%d,0,%[2]d,done", i, i*7919%1000)
		if strings.Join(row[:7], ",") != want {
			t.Fatalf("row %v, want %s", row, want)
		}
	}
	if len(written) != count {
		t.Errorf("%d rows, want %d", len(written), count)
	}
}

func TestChordUnderFlows(t *testing.T) {
	t.Parallel()
	result := run(t, "../examples/chord/chord.gsl", "--set", "model=flow", "--set", "nodes=500")
	if result.Expects.Passed == 0 || result.Transfers.Failed == 0 {
		t.Errorf("want expects that hold through failures, got %+v and %+v", result.Expects, result.Transfers)
	}
}
