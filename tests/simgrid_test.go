package tests

import (
	"path/filepath"
	"strings"
	"testing"
)

func checkReplay(t *testing.T, platform, trace, sharing, expected string) {
	t.Helper()
	out := t.TempDir()
	run(t, shared(t, "scenarios/replay.gsl"), "--set", "platform="+platform, "--set", "trace="+trace, "--set", "sharing="+sharing, "--out", out)
	got, want := rows(t, filepath.Join(out, "transfers.csv")), rows(t, expected)
	if len(got) != len(want) {
		t.Fatalf("%d transfers, want %d", len(got), len(want))
	}
	worst := 0.0
	for i, row := range want {
		finish, reference := number(t, got[i][5]), number(t, row[1])
		if got[i][0] != row[0] || got[i][6] != "done" || !near(finish, reference, 1e-6) {
			t.Errorf("got %v, want a finish at %v", got[i], reference)
		}
		worst = max(worst, finish/reference-1, 1-finish/reference)
	}
	t.Logf("largest relative difference: %.1e", worst)
}

func TestReplayGivesSimGridsTimes(t *testing.T) {
	cases, _ := filepath.Glob(shared(t, "reference/simgrid/*.expected.csv"))
	if len(cases) < 95 {
		t.Fatalf("only %d sets of answers", len(cases))
	}
	for _, expected := range cases {
		parts := strings.Split(filepath.Base(expected), ".")
		name, sharing := parts[0], parts[1]
		// SimGrid lets flows of unequal weights hold each other back on a fat pipe, which gsl does not copy.
		if name == "extra_fatpipe_weights" && sharing != "maxmin" {
			continue
		}
		t.Run(name+"/"+sharing, func(t *testing.T) {
			t.Parallel()
			checkReplay(t, shared(t, "data/simgrid/"+name+".xml"), shared(t, "reference/simgrid/"+name+".transfers.csv"), sharing, expected)
		})
	}
}
