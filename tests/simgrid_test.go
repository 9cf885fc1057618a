package tests

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/testsize"
)

func checkReplay(t *testing.T, script, platform, trace, sharing, expected string) {
	t.Helper()
	out := t.TempDir()
	run(t, script, "--set", "platform="+platform, "--set", "trace="+trace, "--set", "sharing="+sharing, "--out", out)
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
	sharings := map[string][]string{}
	for _, expected := range cases {
		parts := strings.Split(filepath.Base(expected), ".")
		name, sharing := parts[0], parts[1]
		// SimGrid lets flows of unequal weights hold each other back on a fat pipe, which gsl does not copy.
		if name == "extra_fatpipe_weights" && sharing != "maxmin" {
			continue
		}
		sharings[name] = append(sharings[name], sharing)
	}

	for i, name := range slices.Sorted(maps.Keys(sharings)) {
		all, answers := sharings[name], shared(t, "reference/simgrid/"+name)
		inTurn := all[i%len(all)]
		for _, sharing := range testsize.Pick([]string{inTurn}, all) {
			t.Run(name+"/"+sharing, func(t *testing.T) {
				t.Parallel()
				checkReplay(t, shared(t, "scenarios/replay.gsl"), shared(t, "data/simgrid/"+name+".xml"), answers+".transfers.csv", sharing, answers+"."+sharing+".expected.csv")
			})
		}
	}
}

func TestRoutesMatchSimGrids(t *testing.T) {
	files, _ := filepath.Glob(shared(t, "reference/simgrid/*.routes.csv"))
	for _, file := range files {
		name := strings.TrimSuffix(filepath.Base(file), ".routes.csv")
		t.Run(name, func(t *testing.T) {
			platform := newRun(t, shared(t, "data/simgrid/"+name+".xml"))
			for _, row := range rows(t, file) {
				route, err := platform.Route(row[0], row[1])
				links := len(strings.FieldsFunc(row[4], func(r rune) bool { return r == '|' }))
				if err != nil || len(route.Links) != links || !near(route.Latency, number(t, row[2]), 1e-12) || !near(float64(route.Bandwidth), number(t, row[3]), 1e-12) {
					t.Fatalf("got %+v and %v, want %v", route, err, row)
				}
			}
		})
	}
}

func TestSharedScenariosEndWhenSimGridsDo(t *testing.T) {
	t.Parallel()
	for want, args := range map[float64][]string{
		8026.7613400793862: {shared(t, "scenarios/masterworkers.gsl")},
		11585.710536735942: {shared(t, "scenarios/masterworkers.gsl"), "--set", "platform=" + shared(t, "data/simgrid/g5k.xml")},
		31.680085003437561: {shared(t, "scenarios/broadcast.gsl")},
		2000.1:             {shared(t, "scenarios/dogbone.gsl")},
	} {
		end := run(t, args[0], args[1:]...).End
		if !near(end, want, 1e-6) {
			t.Errorf("%v ends at %v, want %v", args, end, want)
		}
	}
}

func TestDisksShareAsSimGrids(t *testing.T) {
	// Disk1 reads 100 MB/s and writes 40, and does at most 100 of both.
	run(t, write(t, filepath.Join(t.TempDir(), "s.gsl"), `
		param platform = ""
		import platform
		let d = disks(host("bob"))[0]
		activity reader { record("read", read(120MB, d).duration) }
		activity writer { record("write", write(200MB, to = d).duration) }
		expect near(last("read"), 2s) && near(last("write"), 5s)
		expect d.host.name == "bob" && property(d, "mount") == "/scratch" && property(d.host, "ram") == "100B" && len(disks(host("carl"))) == 0`),
		"--set", "platform="+shared(t, "data/simgrid/hosts_with_disks.xml"))
}
