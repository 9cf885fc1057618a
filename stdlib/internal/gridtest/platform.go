package gridtest

import (
	"fmt"
	"math"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// must panics at a mistake in a test's own platform, since an example has no testing.T to tell.
func must(err error) {
	if err != nil {
		panic(err)
	}
}

// AddSite adds a site whose LAN takes no time, and whose broker keeps its jobs.
func (w *World) AddSite(name string) *grid.Site {
	zone, err := w.Model.AddZone(w.Model.Root(), name, source.Span{})
	must(err)
	front, err := w.Model.AddHost(zone, name, &platform.Host{Fixture: true})
	must(err)
	zone.SetGateway(front)

	site := w.Grid.AddSite(zone)
	site.Broker.Decide = sim.Local
	return site
}

// addMember joins a node to its site's front. A star would do, if each site's nodes were added in one run.
func (w *World) addMember(site *grid.Site, name string, host *platform.Host) netmodels.Node {
	zone := w.Model.ZoneOf(site.Gateway)
	node, err := w.Model.AddHost(zone, name, host)
	must(err)
	w.Model.Connect(site.Gateway, node, nil)
	w.Model.Connect(node, site.Gateway, nil)
	return node
}

// AddFarm gives a site a space-shared farm, with FCFS and first fit. It has one host for each speed, called as in "site.0".
func (w *World) AddFarm(site *grid.Site, cores int, speeds ...float64) *grid.Farm {
	first := netmodels.Node(w.Model.Nodes())
	for i, speed := range speeds {
		w.addMember(site, fmt.Sprintf("%s.%d", site.Name, i), &platform.Host{Speed: speed, Cores: cores})
	}

	spec := grid.FarmSpec{Name: site.Name + ".farm", First: first, Hosts: len(speeds), Cores: cores, Memory: math.Inf(1)}
	hidden.Of(&spec).Cluster = w.Cluster
	farm := w.Grid.AddFarm(site, spec)
	farm.SetScheduler(grid.Policy[sim.Scheduler]{Decide: sim.FCFS})
	farm.SetPlacement(grid.Policy[sim.Placement]{Decide: sim.FirstFit})
	return farm
}

// AddDisk gives a site a disk that reads and writes at one bandwidth, and evicts by LRU.
func (w *World) AddDisk(site *grid.Site, capacity, bandwidth float64) *grid.Store {
	spec := grid.StoreSpec{Name: site.Name + ".disk", Capacity: capacity, Read: bandwidth, Write: bandwidth, HighWater: 1}
	spec.Eviction.Decide = sim.LRU
	return w.addStore(site, spec)
}

// AddTape gives a site a tape library with one drive, and one cartridge without end.
func (w *World) AddTape(site *grid.Site, mount, bandwidth float64) *grid.Store {
	spec := grid.StoreSpec{Name: site.Name + ".tape", Capacity: math.Inf(1), Read: bandwidth, Write: bandwidth}
	spec.Drives = 1
	spec.Mount = mount
	spec.Cartridge = math.Inf(1)
	return w.addStore(site, spec)
}

func (w *World) addStore(site *grid.Site, spec grid.StoreSpec) *grid.Store {
	spec.Node = w.addMember(site, spec.Name, &platform.Host{Fixture: true})
	spec.Both = math.Inf(1)
	return w.Grid.AddStore(site, spec)
}

// AddLink joins two sites by a link called "a--b".
func (w *World) AddLink(a, b *grid.Site, bandwidth, latency float64) *netmodels.Link {
	link := w.Model.AddLink("", netmodels.LinkSpec{Bandwidth: bandwidth, Latency: latency})
	must(w.Model.NameAfterEnds(link, a.Gateway, b.Gateway, source.Span{}))
	must(w.Model.Join(link, a.Gateway, b.Gateway, true))
	return link
}

// AddFile enters a file of the dataset Grid.Loose, with a replica on each of some stores.
func (w *World) AddFile(name string, size float64, on ...*grid.Store) *grid.File {
	file, err := w.Grid.AddFile(name, size, w.Grid.Loose, 0, source.Span{})
	must(err)
	for _, store := range on {
		fits := w.Grid.Put(file, grid.Place{Store: store})
		if !fits {
			panic(store.Name + " has no room for " + name)
		}
	}
	return file
}
