package grid_test

import (
	"math"
	"testing"

	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/internal/gridtest"
)

func TestAFileIsStoredAndThenFetchedFromAfar(t *testing.T) {
	w := gridtest.New()
	archive := w.AddSite("archive")
	lab := w.AddSite("lab")
	disk := w.AddDisk(archive, math.Inf(1), 10)
	w.AddLink(archive, lab, 4, 1)
	file := w.AddFile("f", 20)
	w.Connect(netmodels.Config{})

	var early, stored, fetched gridtest.Outcome
	w.Grid.Store(grid.Cause{}, file, archive.Gateway, grid.Place{Site: archive}, w.Note(&stored))
	w.At(1, func() { w.Grid.Fetch(grid.Cause{}, file, lab.Gateway, w.Note(&early)) })
	w.At(10, func() { w.Grid.Fetch(grid.Cause{}, file, lab.Gateway, w.Note(&fetched)) })
	run(t, w)

	check(t, "the write, at the disk's rate", stored, gridtest.Outcome{Time: 2})
	check(t, "a read before that has ended", early, gridtest.Outcome{Failure: grid.NoReplica, Time: 1})
	check(t, "a later read, at the link's rate", fetched, gridtest.Outcome{Time: 10 + 1 + 5})
	check(t, "holders", gridtest.Holders(file), []string{"archive.disk"})
	check(t, "counts", disk.Counts, grid.StoreCounts{Read: 20, Written: 20, Requests: 2})
}

func TestACancelledWriteLeavesNothing(t *testing.T) {
	w := gridtest.New()
	site := w.AddSite("s")
	disk := w.AddDisk(site, math.Inf(1), 1)
	file := w.AddFile("f", 10)
	w.Connect(netmodels.Config{})

	write := w.Grid.Store(grid.Cause{}, file, site.Gateway, grid.Place{Store: disk}, func(grid.Failure) { t.Error("the write has ended") })
	w.At(3, func() {
		check(t, "used meanwhile", disk.Used, 10)
		write.Cancel()
	})
	run(t, w)

	check(t, "used", disk.Used, 0)
	check(t, "holders", gridtest.Holders(file), nil)
}

func TestAgentsSendAFileOnceAcrossASharedLink(t *testing.T) {
	for name, c := range map[string]struct {
		agents        bool
		carried, time float64
	}{
		"to each on its own": {agents: false, carried: 20, time: 20},
		"through an agent":   {agents: true, carried: 10, time: 10 + 2},
	} {
		t.Run(name, func(t *testing.T) {
			w := gridtest.New()
			origin := w.AddSite("origin")
			fork := w.AddSite("fork")
			ocean := w.AddLink(origin, fork, 1, 0)
			var targets []grid.Place
			for _, name := range []string{"a", "b"} {
				site := w.AddSite(name)
				w.AddDisk(site, math.Inf(1), 100)
				w.AddLink(fork, site, 5, 0)
				targets = append(targets, grid.Place{Site: site})
			}
			file := w.AddFile("f", 10, w.AddDisk(origin, math.Inf(1), 100))
			w.Connect(netmodels.Config{})

			var copied gridtest.Outcome
			w.Grid.Replicate(grid.Cause{}, file, targets, c.agents, w.Note(&copied))
			run(t, w)

			check(t, "outcome", copied, gridtest.Outcome{Time: c.time})
			check(t, "bytes across the ocean", file.Set.Carried(ocean), c.carried)
			check(t, "holders", gridtest.Holders(file), []string{"a.disk", "b.disk", "origin.disk"})
		})
	}
}

func TestAFullDiskMovesAFileToTapeAndAReadRecallsIt(t *testing.T) {
	w := gridtest.New()
	site := w.AddSite("s")
	disk := w.AddDisk(site, 10, 10)
	tape := w.AddTape(site, 30, 2)
	old := w.AddFile("old", 10, disk)
	fresh := w.AddFile("fresh", 10)
	w.Connect(netmodels.Config{})

	var stored gridtest.Outcome
	w.Grid.Store(grid.Cause{}, fresh, site.Gateway, grid.Place{Site: site}, w.Note(&stored))
	run(t, w)

	// The write waits for a mount, and for the old file to go to tape.
	check(t, "the write", stored, gridtest.Outcome{Time: 30 + 5 + 1})
	check(t, "holders of the old file", gridtest.Holders(old), []string{"s.tape"})

	var fetched gridtest.Outcome
	w.Grid.Fetch(grid.Cause{}, old, site.Gateway, w.Note(&fetched))
	run(t, w)

	// The fresh file goes to the cartridge that is mounted, the old one comes back, and the disk reads it.
	check(t, "the read", fetched, gridtest.Outcome{Time: 36 + 5 + 5 + 1})
	check(t, "holders of the old file", gridtest.Holders(old), []string{"s.disk", "s.tape"})
	check(t, "holders of the fresh file", gridtest.Holders(fresh), []string{"s.tape"})
	check(t, "moves to tape", disk.Counts.Migrations, 2)
	check(t, "mounts", tape.Counts.Mounts, 1)
}

func TestAFullDiskWithNoTapeKeepsALastReplica(t *testing.T) {
	w := gridtest.New()
	site := w.AddSite("s")
	disk := w.AddDisk(site, 10, 10)
	old := w.AddFile("old", 10, disk)
	fresh := w.AddFile("fresh", 10)
	w.Connect(netmodels.Config{})

	var stored gridtest.Outcome
	w.Grid.Store(grid.Cause{}, fresh, site.Gateway, grid.Place{Site: site}, w.Note(&stored))
	run(t, w)

	check(t, "the write", stored, gridtest.Outcome{Failure: grid.NoSpace})
	check(t, "holders of the old file", gridtest.Holders(old), []string{"s.disk"})
}
