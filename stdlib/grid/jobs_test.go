package grid_test

import (
	"math"
	"testing"

	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/internal/gridtest"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

func TestAFarmRunsItsJobsInOrder(t *testing.T) {
	w := gridtest.New()
	site := w.AddSite("s")
	farm := w.AddFarm(site, 1, 1, 1)
	w.Connect(netmodels.Config{})

	for _, work := range []float64{4, 2, 3, 1} {
		w.Submit(grid.JobSpec{Site: site, Work: work})
	}
	run(t, w)

	// One host runs jobs 1 and 4, and the other 2 and 3.
	ends := map[int64]float64{}
	for _, job := range w.Ended {
		ends[job.ID] = job.Finished
	}
	check(t, "ends", ends, map[int64]float64{1: 4, 2: 2, 3: 5, 4: 5})
	check(t, "jobs done", w.Grid.JobCounts().ByStatus[grid.Done], 4)
	check(t, "summary", farm.Summary(), grid.FarmSummary{Jobs: 4, Utilization: 1, QueueMean: 6.0 / 5, WaitMean: 6.0 / 4, WaitMax: 4, SlowdownMean: 1})
}

func TestAJobGoesThroughItsPhases(t *testing.T) {
	w := gridtest.New()
	site := w.AddSite("s")
	w.AddFarm(site, 1, 1)
	disk := w.AddDisk(site, math.Inf(1), 10)
	input := w.AddFile("input", 40, disk)
	output := w.AddFile("output", 60)
	w.Connect(netmodels.Config{})

	first := w.Submit(grid.JobSpec{Site: site, Work: 2})
	w.Submit(grid.JobSpec{Site: site, Work: 5})
	job := w.Submit(grid.JobSpec{Site: site, Work: 3, After: []*grid.Job{first}, Inputs: []*grid.File{input}, Outputs: []*grid.File{output}})
	check(t, "phase at first", job.Phase(), grid.Held)
	run(t, w)

	times := map[grid.Phase]float64{grid.Held: 2, grid.Queued: 5, grid.StagingIn: 4, grid.Running: 3, grid.StagingOut: 6}
	for phase, want := range times {
		check(t, phase.String(), job.Time(phase), want)
	}
	check(t, "end", job.Finished, 20)
	check(t, "holders of the output", gridtest.Holders(output), []string{"s.disk"})
}

func TestAJobThatFitsNowhereIsRejectedAtOnce(t *testing.T) {
	w := gridtest.New()
	site := w.AddSite("s")
	w.AddFarm(site, 2, 1, 1)
	w.Connect(netmodels.Config{})

	onOneHost := w.Submit(grid.JobSpec{Site: site, Work: 12, Cores: 3})
	check(t, "status", onOneHost.Status, grid.Rejected)
	check(t, "reason", onOneHost.Reason, "it needs 3 cores on one host, and those of s.farm have 2")

	spanning := w.Submit(grid.JobSpec{Site: site, Work: 12, Cores: 3, Spans: true})
	run(t, w)
	check(t, "end of one that may span hosts", spanning.Finished, 4)
}

func TestAKillFreesTheCoresAndFailsTheDependents(t *testing.T) {
	w := gridtest.New()
	site := w.AddSite("s")
	w.AddFarm(site, 1, 1)
	w.Connect(netmodels.Config{})

	long := w.Submit(grid.JobSpec{Site: site, Work: 100})
	dependent := w.Submit(grid.JobSpec{Site: site, Work: 1, After: []*grid.Job{long}})
	next := w.Submit(grid.JobSpec{Site: site, Work: 2})
	w.At(3, func() { long.Kill("enough") })
	run(t, w)

	check(t, "statuses", []grid.Status{long.Status, dependent.Status, next.Status}, []grid.Status{grid.Killed, grid.Failed, grid.Done})
	check(t, "end of the next", next.Finished, 5)
}

func TestAPolicysImpossibleAnswerEndsTheRun(t *testing.T) {
	w := gridtest.New()
	site := w.AddSite("s")
	farm := w.AddFarm(site, 1, 1, 1)
	alwaysFirst := func(_ *sim.Job, hosts []*sim.Host) *sim.Host { return hosts[0] }
	farm.SetPlacement(grid.Policy[sim.Placement]{Decide: alwaysFirst, Custom: true})
	w.Connect(netmodels.Config{})

	w.Submit(grid.JobSpec{Site: site, Work: 1})
	w.Submit(grid.JobSpec{Site: site, Work: 1})
	err := w.Run()

	if err == nil {
		t.Fatal("two jobs got one core")
	}
	check(t, "error", err.Error(), `the placement policy chose s.0, which is not a host of s.farm with room for job 2
  the fault is in the policy: see what its type in package sim allows`)
}
