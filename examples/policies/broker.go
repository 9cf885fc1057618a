package policies

import (
	"cmp"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/stdlib/sim"
)

// SoonestStart is a broker. It weighs the wait for a core against the time to fetch the job's inputs.
func SoonestStart(job *sim.Job, sites []*sim.Site) *sim.Site {
	delays := map[*sim.Site]sim.Time{}
	for _, site := range sites {
		// Each whole load above what fits is one round of jobs like this one.
		delays[site] = sim.Time(math.Floor(site.Load())) * job.Estimate()
		for _, file := range job.Inputs() {
			delays[site] += fetchTime(file, site)
		}
	}
	best := slices.MinFunc(sites, func(a, b *sim.Site) int { return cmp.Compare(delays[a], delays[b]) })
	job.World().RecordTime("predicted delay", delays[best])
	return best
}

func fetchTime(file *sim.File, to *sim.Site) sim.Time {
	least := sim.Time(math.Inf(1))
	for _, replica := range file.Replicas() {
		least = min(least, file.World().TransferTime(file.Size(), replica.Site().Front(), to.Front()))
	}
	return least
}
