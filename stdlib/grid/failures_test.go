package grid_test

import (
	"math"
	"testing"

	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/internal/gridtest"
)

func TestAHostThatFailsEndsItsJobsUnlessTheyHaveRetries(t *testing.T) {
	w := gridtest.New()
	site := w.AddSite("s")
	farm := w.AddFarm(site, 2, 1, 1)
	w.Connect(netmodels.Config{})

	// Both start on the first host.
	fragile := w.Submit(grid.JobSpec{Site: site, Work: 10})
	patient := w.Submit(grid.JobSpec{Site: site, Work: 10, Retries: 1, RetryAfter: 2})
	w.At(3, func() { w.SetUp(farm.First, false) })
	run(t, w)

	check(t, "status with no retry", fragile.Status, grid.Failed)
	check(t, "its reason", fragile.Reason, "host down")
	check(t, "its end", fragile.Finished, 3)

	check(t, "attempts with a retry", patient.Attempts, 2)
	check(t, "its last host", w.Model.Name(patient.Host), "s.1")
	check(t, "its end, after starting afresh", patient.Finished, 3+2+10)
	check(t, "cores that are up", farm.Cores, 2)
}

func TestAQueuedJobWaitsForItsHostToComeBack(t *testing.T) {
	w := gridtest.New()
	site := w.AddSite("s")
	farm := w.AddFarm(site, 1, 1)
	w.Connect(netmodels.Config{})

	w.SetUp(farm.First, false)
	job := w.Submit(grid.JobSpec{Site: site, Work: 2})
	w.At(7, func() {
		check(t, "whether time alone would help", w.Grid.Active(), false)
		w.SetUp(farm.First, true)
	})
	run(t, w)

	check(t, "time in the queue", job.Time(grid.Queued), 7)
	check(t, "end", job.Finished, 9)
}

func TestADiskThatFailsEndsItsReadsAndKeepsItsFiles(t *testing.T) {
	w := gridtest.New()
	site := w.AddSite("s")
	disk := w.AddDisk(site, math.Inf(1), 1)
	file := w.AddFile("f", 4, disk)
	w.Connect(netmodels.Config{})

	var first, second gridtest.Outcome
	w.Grid.Fetch(grid.Cause{}, file, site.Gateway, w.Note(&first))
	w.At(1, func() { w.SetUp(disk.Node, false) })
	w.At(2, func() {
		w.SetUp(disk.Node, true)
		w.Grid.Fetch(grid.Cause{}, file, site.Gateway, w.Note(&second))
	})
	run(t, w)

	check(t, "the read under way", first, gridtest.Outcome{Failure: grid.HostDown, Time: 1})
	check(t, "a read afterwards", second, gridtest.Outcome{Time: 2 + 4})
}
