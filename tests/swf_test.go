package tests

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/testsize"
)

type swfAnswer struct {
	Jobs     int64
	Wait     float64 `json:"mean_wait"`
	Slowdown float64 `json:"mean_bounded_slowdown"`
	Starts   string  `json:"starts_sha256"`
}

func TestJobLogsStartWhenTheReferenceSays(t *testing.T) {
	var reference struct {
		Cases []struct {
			Trace, Variant, Overrun string
			Procs, Speedup, Overran int64
			Skipped                 map[string]int64
			FCFS, EASY              swfAnswer
		}
	}
	content, err := os.ReadFile(shared(t, "reference/swf.json"))
	if err != nil || json.Unmarshal(content, &reference) != nil || len(reference.Cases) == 0 {
		t.Fatalf("cannot read the reference: %v", err)
	}
	for _, c := range reference.Cases {
		if strings.Contains(c.Trace, "Atlas") && !testsize.Whole() {
			continue // it takes as long as all the others, which have its variants too
		}
		for scheduler, want := range map[string]swfAnswer{"fcfs": c.FCFS, "easy": c.EASY, "Backfill": c.EASY} {
			if scheduler == "Backfill" && !strings.Contains(c.Trace, "KTH") {
				continue
			}
			t.Run(fmt.Sprint(filepath.Base(c.Trace), " ", c.Variant, " ", scheduler), func(t *testing.T) {
				t.Parallel()
				out, script := t.TempDir(), shared(t, "scenarios/batch.gsl")
				flags := []string{"--out", out, "--set", "trace=" + shared(t, c.Trace), "--set", fmt.Sprint("processors=", c.Procs), "--set", "scheduler=" + scheduler}
				if c.Overrun != "kill" || c.Speedup != 1 {
					script, flags = "scenarios/batch.gsl", append(flags, "--set", "overrun="+c.Overrun, "--set", fmt.Sprint("speedup=", c.Speedup))
				}
				if scheduler == "Backfill" {
					script = "scenarios/backfill.gsl"
				}
				result, starts := run(t, script, flags...), sha256.New()
				for _, row := range rows(t, filepath.Join(out, "jobs.csv")) {
					_, _ = fmt.Fprintf(starts, "%s %.0f\n", row[0], number(t, row[4]))
				}
				farm := result.Farms["centre.nodes"]
				got := fmt.Sprintf("%x", starts.Sum(nil))
				if got != want.Starts {
					t.Errorf("the starts hash to %s, want %s", got, want.Starts)
				}

				if farm.Jobs != want.Jobs || !near(float64(farm.WaitMean), want.Wait, 1e-9) || !near(float64(farm.SlowdownMean), want.Slowdown, 1e-9) {
					t.Errorf("got %+v, want %+v", farm, want)
				}
				if killed := map[string]int64{"kill": c.Overran}[c.Overrun]; result.Jobs.Killed != killed || !maps.Equal(result.Jobs.SkippedByReason, c.Skipped) {
					t.Errorf("got %+v, want %d killed and %v skipped", result.Jobs, killed, c.Skipped)
				}
			})
		}
	}
}
