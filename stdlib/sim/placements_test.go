package sim_test

import (
	"testing"

	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/internal/gridtest"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// placeJobs runs one job alone and then four together, and returns their hosts. Those have two cores each, and the speeds 1, 3 and 2.
func placeJobs(policy grid.Policy[sim.Placement]) (hosts []string) {
	w := gridtest.New()
	site := w.AddSite("s")
	farm := w.AddFarm(site, 2, 1, 3, 2)
	farm.SetPlacement(policy)
	w.Connect(netmodels.Config{})

	var jobs []*grid.Job
	for _, together := range []int{1, 4} {
		for range together {
			jobs = append(jobs, w.Submit(grid.JobSpec{Site: site, Work: 6}))
		}
		mustRun(w)
	}

	for _, job := range jobs {
		hosts = append(hosts, w.Model.Name(job.Host))
	}
	return hosts
}

func TestStockPlacements(t *testing.T) {
	for name, c := range map[string]struct {
		placement sim.Placement
		want      string
	}{
		"FirstFit":    {sim.FirstFit, "[s.0 s.0 s.0 s.1 s.1]"},
		"NextFit":     {sim.NextFit, "[s.0 s.1 s.2 s.0 s.1]"},
		"LeastLoaded": {sim.LeastLoaded, "[s.0 s.0 s.1 s.2 s.0]"},
		"Fastest":     {sim.Fastest, "[s.1 s.1 s.1 s.2 s.2]"},
	} {
		t.Run(name, func(t *testing.T) {
			checkPrinted(t, placeJobs(grid.Policy[sim.Placement]{Decide: c.placement}), c.want)
		})
		// A custom policy gets a copy of the hosts, for which the farm's indexes do not hold.
		t.Run(name+" within a custom one", func(t *testing.T) {
			checkPrinted(t, placeJobs(grid.Policy[sim.Placement]{Decide: c.placement, Custom: true}), c.want)
		})
	}
}
