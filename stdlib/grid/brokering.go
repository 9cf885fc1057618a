package grid

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// A stock broker is shown only the sites that it could choose, so that a job does not cost a look at all of them.

// siteLoads finds the least loaded site. It is brought up to date when it is asked.
type siteLoads struct {
	tree  facts.Tree
	sites int // that the tree has
	stale []*Site
}

// loadChanged follows each change of the site's cores, and of those that jobs have or ask for.
func (s *Site) loadChanged() {
	if !s.isStale {
		s.isStale = true
		s.grid.loads.stale = append(s.grid.loads.stale, s)
	}
}

// leastLoadedFor returns the first of the least loaded sites that have a farm large enough for a job, or nil.
func (g *Grid) leastLoadedFor(j *Job) *Site {
	loads := &g.loads
	if loads.sites != len(g.Sites) {
		*loads = siteLoads{tree: facts.NewTree(len(g.Sites)), sites: len(g.Sites), stale: slices.Clone(g.Sites)}
	}
	for _, s := range loads.stale {
		widest := 0
		for _, f := range s.Farms {
			widest = max(widest, f.Capacity())
		}
		loads.tree.Set(s.Index, facts.Range{Cores: widest, Load: s.Public.Load()})
		s.isStale = false
	}
	loads.stale = loads.stale[:0]

	load := func(r facts.Range) float64 { return r.Load }
	isAble := func(i int) bool { return g.Sites[i].farmFor(j) != nil }
	i := loads.tree.Least(0, max(1, j.Cores), 0, load, isAble)
	if i < 0 {
		return nil
	}
	return g.Sites[i]
}

// shortlist returns sites, in their order, among which the job's broker chooses as it would among all. If any site can take the job, one of them can.
func (g *Grid) shortlist(j *Job) []*Site {
	home := j.spec.Site
	if len(g.Sites) == 1 || !isOneOf(home.Broker, sim.Local, sim.Distributed, sim.Central, sim.NearestData) {
		return g.Sites
	}

	sites := append(g.jobs.shortlist[:0], home)
	leastLoaded := g.leastLoadedFor(j)
	if leastLoaded != nil {
		sites = append(sites, leastLoaded)
	}
	if len(j.spec.Inputs) > 0 && isOneOf(home.Broker, sim.NearestData) {
		sites = g.appendHolders(sites, j.spec.Inputs)
	}
	g.jobs.shortlist = sites

	slices.SortFunc(sites, func(a, b *Site) int { return cmp.Compare(a.Index, b.Index) })
	return slices.Compact(sites)
}

// appendHolders adds the sites that may have some of the files.
func (g *Grid) appendHolders(sites []*Site, files []*File) []*Site {
	most := len(g.Caches)
	for _, f := range files {
		most += len(f.Replicas)
	}
	if most >= len(g.Sites) {
		return append(sites[:0], g.Sites...)
	}

	for _, f := range files {
		for _, r := range f.Replicas {
			sites = append(sites, SiteBehind(r.Site()))
		}
	}
	for _, c := range g.Caches {
		sites = append(sites, c.Site)
	}
	return sites
}
