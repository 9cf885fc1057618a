package interp

import (
	"math"
	"testing"
)

// The job's copy queues for 4 s behind another, which then fails. Its own attempt fails at once, and it pauses for 30 s.
const delayedCopies = `
catalogue { max_copies = 1 }
site origin { disk d }
site edge { disk d; farm nodes }
link origin -- edge { bandwidth = 10MB/s, up = profile({5s: false, 6s: true}) }
dataset kept { replication = on_access, retries = 1, retry_after = 30s }
file first { size = 100MB, at = origin }
file second { size = 100MB, dataset = kept, at = origin }
activity { replicate(first, to = edge) }
activity { wait(1s); submit(1Gflop, to = edge, inputs = [second]) }
`

// explained returns the explanation of a whole run.
func explained(t *testing.T, script string) *Explanation {
	t.Helper()
	scenario, err := Load(t.Context(), scriptFile(t, script), nil)
	if err != nil {
		t.Fatal(err)
	}
	run, err := scenario.NewRun(t.Context(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	explanation, err := run.Explain(t.Context(), Question{})
	if err != nil {
		t.Fatal(err)
	}
	return explanation
}

func TestExplainNamesRetriesAndTheLimitOnCopies(t *testing.T) {
	explanation := explained(t, delayedCopies)

	got := map[string]float64{}
	for _, account := range explanation.Accounts {
		for _, part := range account.Parts {
			got[account.Name+": "+part.Cause+" "+part.Object] = part.Time
		}
	}
	for _, account := range []string{"jobs", "waits"} {
		for part, want := range map[string]float64{"copy limit origin to edge": 4, "retry edge.d": 30} {
			if math.Abs(got[account+": "+part]-want) > 1e-9 {
				t.Errorf("%s: want %g s of %s, got %v", account, want, part, got)
			}
		}
	}
}

// Of the three that queue at time 0, one starts at 10 s and two still wait at the end. The pause is from 0 s to 7 s.
func TestExplainCountsDelaysFromTheWarmUpToTheEnd(t *testing.T) {
	scenario := withChanges(t, `
run { warmup = 4s, until = 15s }
catalogue { max_copies = 1 }
site origin, edge { disk d }
host far
link origin -- edge { bandwidth = 1MB/s }
link origin -- far { up = profile({0s: false, 1s: true}) }
file f[1..4] { size = 10MB, at = origin }
activity copy[i in 1..4] { replicate(f[i], to = edge) }
activity { transfer(1B, from = origin, to = far, retries = 1, retry_after = 7s) }
`)
	run, err := scenario.NewRun(t.Context(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	explanation, err := run.Explain(t.Context(), Question{})
	if err != nil {
		t.Fatal(err)
	}

	got := map[string]float64{}
	for _, account := range explanation.Accounts {
		for _, part := range account.Parts {
			got[account.Name+": "+part.Cause] += part.Time
		}
	}
	if math.Abs(got["waits: copy limit"]-(6+11+11)) > 1e-9 || got["waits: retry"] != 3 {
		t.Errorf("want 28 s for the limit and 3 s for the retry, got %v", got)
	}
}
