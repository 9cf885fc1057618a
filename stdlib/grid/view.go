package grid

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// A view is the run behind a sim.World. It makes the objects for hosts and links when they are first asked for.
type view struct {
	grid   *Grid
	public sim.World
	hosts  map[netmodels.Node]*sim.Host
	links  map[*netmodels.Link]*sim.Link
}

func newView(g *Grid) *view {
	v := &view{grid: g, hosts: map[netmodels.Node]*sim.Host{}, links: map[*netmodels.Link]*sim.Link{}}
	v.public = sim.World(facts.New[struct{}](nil, v))
	return v
}

// misuse is the panic for a call that cannot be carried out.
func misuse(message, mend string) *source.Diagnostic {
	return &source.Diagnostic{Message: message, Mend: mend}
}

func (v *view) network() *netmodels.Network {
	if v.grid.network == nil {
		panic(misuse("there is no network yet, since the declarations are still being made", "call this in an activity, a policy or an expect"))
	}
	return v.grid.network
}

func (v *view) Now() float64 { return v.grid.clock.Now() }

func (v *view) Random() float64 { return v.grid.world.Random() }

func (v *view) Record(name string, value float64, isTime, gauge bool) {
	v.grid.world.Record(name, value, isTime, gauge)
}

func (v *view) Sites() (sites []*sim.Site) {
	for _, s := range v.grid.Sites {
		sites = append(sites, &s.Public)
	}
	return sites
}

func (v *view) Hosts() (hosts []*sim.Host) {
	for node := range netmodels.Node(v.grid.model.Nodes()) {
		host := v.grid.model.Hosts.At(node)
		if host.Cores > 0 && !host.Fixture {
			hosts = append(hosts, v.grid.Host(node))
		}
	}
	return hosts
}

func (v *view) Host(name string) *sim.Host { return v.grid.Host(v.grid.model.Lookup(name)) }

func (v *view) FarmHost(farm, index int) *sim.Host { return v.grid.Farms[farm-1].Hosts[index] }

func (v *view) Link(name string) *sim.Link { return v.grid.Link(v.grid.model.LinkCalled(name)) }

func (v *view) File(name string) *sim.File { return v.grid.named[name].Public() }

func (v *view) Files(dataset string) (files []*sim.File) {
	for _, set := range v.grid.Datasets {
		for i := 0; set.Name == dataset && i < len(set.Files); i++ {
			files = append(files, set.Files[i].Public())
		}
	}
	return files
}

func (v *view) Route(from, to *sim.Host) (links []*sim.Link) {
	var route netmodels.Route
	v.network()
	err := v.grid.model.Route(&route, NodeOf(from), NodeOf(to))
	if err != nil {
		panic(misuse(err.Error(), "add a link or a route that closes the gap"))
	}

	for _, c := range route.Channels {
		links = append(links, v.grid.Link(c.Link()))
	}
	return links
}

func (v *view) Forecast(from, to *sim.Host) (latency, bandwidth float64) {
	latency, bandwidth, err := v.network().Forecast(NodeOf(from), NodeOf(to))
	if err != nil {
		return math.Inf(1), 0
	}
	return latency, bandwidth
}

// Replicate waits for an event of its own, since the policy that asks may be in the middle of another copy.
func (v *view) Replicate(public *sim.File, to []*sim.Site) {
	g, f := v.grid, FileOf(public)
	v.network()
	if f == nil || slices.Contains(to, nil) {
		panic(misuse("Replicate is given a nil file or site", "test it for nil first"))
	}

	var places []Place
	for _, site := range to {
		places = append(places, Place{Site: SiteBehind(site)})
	}
	g.clock.Set(new(engine.Timer), g.clock.Now(), engine.Act, action(func() { g.spread(Cause{At: f.span}, f, places, f.Set.Agents) }))
}

type link struct {
	*netmodels.Link
	grid *Grid
}

func (l *link) Figures() (bandwidth, latency float64) { return l.Spec().Bandwidth, l.Spec().Latency }

func (l *link) Flows() int {
	if l.grid.network == nil {
		return 0
	}
	return l.grid.network.Flows(l.Link)
}

func (l *link) Utilization() float64 { return l.grid.world.Utilization(l.Link) }

func (h *host) World() *sim.World { return h.grid.World() }

func (h *host) Name() string { return h.grid.model.Name(h.node) }

func (h *host) Site() *sim.Site {
	s := h.grid.SiteOf(h.node)
	if s != nil {
		return &s.Public
	}
	return nil
}

func (h *host) Refresh() {
	world := h.grid.world
	_, h.Speed = world.Cores(h.node)
	h.Down, h.Used = !world.Up(h.node), world.Computations(h.node)
}
