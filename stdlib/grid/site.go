package grid

import (
	"slices"

	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// A Site is a regional centre.
type Site struct {
	siteFacts
	Public  sim.Site
	Index   int
	Gateway netmodels.Node
	Broker  Policy[sim.Broker]
	Farms   []*Farm
	Stores  []*Store
	caches  []*Cache // those that stand behind no other of the site
	grid    *Grid
	isStale bool // in the grid's loads
}

// AddSite makes a zone a site.
func (g *Grid) AddSite(zone *netmodels.Zone) *Site {
	s := &Site{siteFacts: siteFacts{Name: zone.Name()}, Index: len(g.Sites), Gateway: zone.Gateway(), grid: g}
	s.Public = sim.Site(facts.New(&s.siteFacts, s))
	g.Sites, g.siteOf[zone] = append(g.Sites, s), s
	return s
}

// SiteOf returns the site that holds a node, or nil.
func (g *Grid) SiteOf(node netmodels.Node) *Site {
	if node == netmodels.NoNode || len(g.Sites) == 0 {
		return nil
	}
	return g.siteOf[g.model.ZoneOf(node)]
}

// farmHost returns a node as one of a farm's hosts, or nil if it is in no farm.
func (s *Site) farmHost(node netmodels.Node) (*Farm, *host) {
	for _, f := range s.Farms {
		i := int(node - f.First)
		if i >= 0 && i < len(f.hosts) {
			return f, &f.hosts[i]
		}
	}
	return nil, nil
}

// farmFor returns the least loaded of the site's farms that are large enough for a job, or nil.
func (s *Site) farmFor(j *Job) (best *Farm) {
	for _, f := range s.Farms {
		_, fits := f.fit(j)
		if fits && (best == nil || f.Load() < best.Load()) {
			best = f
		}
	}
	return best
}

// chooseFarm asks the broker of the site that a job was submitted to. If there is no farm, it says why.
func (g *Grid) chooseFarm(j *Job) (farm *Farm, reason string) {
	if j.spec.Farm != nil {
		return j.spec.Farm, j.spec.Farm.misfit(j)
	}
	able := g.jobs.able[:0]
	for _, s := range g.shortlist(j) {
		if s.farmFor(j) != nil {
			able = append(able, &s.Public)
		}
	}
	g.jobs.able = able
	home := j.spec.Site
	var chosen *sim.Site
	if len(able) > 0 {
		chosen = home.Broker.Decide(&j.public, slices.Clone(able))
	}
	switch {
	case slices.Contains(able, chosen):
		return SiteBehind(chosen).farmFor(j), ""
	case chosen != nil:
		g.blame(home.Broker.At, "broker", "chose %v, which has no farm large enough for job %d", chosen, j.ID)
	case len(home.Farms) == 0 && (len(able) > 0 || len(g.Farms) == 0):
		return nil, home.Name + " has no farm"
	case len(able) == 0:
		return nil, largest(g.Farms, j).misfit(j)
	case home.farmFor(j) == nil:
		return nil, largest(home.Farms, j).misfit(j)
	}
	return nil, "the broker of " + home.Name + " found no site"
}

// largest returns the farm that could give a job most cores.
func largest(farms []*Farm, j *Job) *Farm {
	return slices.MaxFunc(farms, func(a, b *Farm) int {
		if j.Spans {
			return a.Capacity() - b.Capacity()
		}
		return a.known().Most.Cores - b.known().Most.Cores
	})
}

// storeFor returns where a file should go at the site: the working disk with the most room, or else a tape.
func (s *Site) storeFor(f *File) (best *Store) {
	for _, store := range s.Stores {
		r := f.replicaOn(store)
		if r != nil && store.library == nil {
			return store
		}

		if store.Capacity >= f.Size && (best == nil || store.betterThan(best)) {
			best = store
		}
	}
	return best
}

func (s *Store) betterThan(other *Store) bool {
	if (s.library == nil) != (other.library == nil) {
		return s.library == nil
	}

	up := s.grid.world.Up(s.Node)
	if up != s.grid.world.Up(other.Node) {
		return up
	}

	if room, otherRoom := s.Capacity-s.Used-s.wanted, other.Capacity-other.Used-other.wanted; room != otherRoom {
		return room > otherRoom
	}
	return s.Used < other.Used
}
