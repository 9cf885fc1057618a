package grid_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/internal/gridtest"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// A policy that only calls a stock one is offered every replica, so it is the oracle for the stock one's shortlist.
func TestAShortlistChangesNoChoice(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		few := func() float64 { return float64(1 + random.IntN(4)) } // so that there are ties
		w := gridtest.New()
		sites := []*grid.Site{w.AddSite("hub")}
		file := w.AddFile("f", 12)
		var links []*netmodels.Link
		for i := range 30 {
			site := w.AddSite(fmt.Sprint("s", i))
			links = append(links, w.AddLink(sites[random.IntN(len(sites))], site, few(), few()))
			sites = append(sites, site)
			if i%2 == 0 {
				w.Grid.Put(file, grid.Place{Store: w.AddDisk(site, math.Inf(1), few())})
			}
		}
		w.Connect(netmodels.Config{})

		for step := range 300 {
			w.At(float64(step), func() {
				reader := sites[random.IntN(4)*2].Gateway
				for _, stock := range []sim.Source{sim.Best, sim.Closest} {
					plain := func(f *sim.File, offers []*sim.Offer) *sim.Offer { return stock(f, offers) }
					got, want := w.Grid.Holder(grid.Cause{}, file, reader, stock), w.Grid.Holder(grid.Cause{}, file, reader, plain)
					if got != want {
						t.Fatalf("seed %d, step %d: got %s, want %s", seed, step, got.Name, want.Name)
					}
				}
				link := links[random.IntN(len(links))]
				switch random.IntN(20) {
				case 0:
					w.Network.SetLatency(link, few()-1)
				case 1:
					w.Network.SetBandwidth(link, 2*few())
				case 2, 3, 4, 5:
					w.Grid.Fetch(grid.Cause{}, file, reader, func(grid.Failure) {})
				}
			})
		}
		run(t, w)
	}
}
