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
	for _, name := range strings.Fields(`small_platform dogbone crosstraffic small_platform_fatpipe small_platform_profile small_platform_failures
		two_hosts_profiles two_hosts_platform_with_availability_included extra_bandwidth_profile Dijkstra extra_dijkstra_cache ns3-big-cluster energy_platform hosts_with_disks`) {
		cases, _ := filepath.Glob(shared(t, "reference/simgrid/"+name+".*.expected.csv"))
		if len(cases) == 0 {
			t.Fatalf("no answers for %s", name)
		}
		for _, expected := range cases {
			sharing := strings.Split(filepath.Base(expected), ".")[1]
			t.Run(name+"/"+sharing, func(t *testing.T) {
				t.Parallel()
				checkReplay(t, shared(t, "data/simgrid/"+name+".xml"), shared(t, "reference/simgrid/"+name+".transfers.csv"), sharing, expected)
			})
		}
	}
}
