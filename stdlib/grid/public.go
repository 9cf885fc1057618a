package grid

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// The ways between this package's objects and those of package sim.

// World returns the run as package sim shows it.
func (g *Grid) World() *sim.World { return &g.view.public }

// Host returns the object for a node, always the same one, or nil for no node.
func (g *Grid) Host(node netmodels.Node) *sim.Host {
	if node == netmodels.NoNode {
		return nil
	}

	site := g.SiteOf(node)
	if site != nil {
		_, h := site.farmHost(node)
		if h != nil {
			return &h.public
		}
	}

	if g.view.hosts[node] == nil {
		h := &host{grid: g, node: node, hostFacts: hostFacts{Cores: g.model.Hosts.At(node).Cores, FreeMemory: math.Inf(1)}}
		h.public, g.view.hosts[node] = sim.Host(facts.New(&h.hostFacts, h)), &h.public
	}
	return g.view.hosts[node]
}

// NodeOf returns a host's node. It panics if the host is nil.
func NodeOf(public *sim.Host) netmodels.Node {
	h := owner[host]((*facts.Handle[hostFacts])(public))
	if h == nil {
		panic(misuse("a host is nil", "test it for nil first"))
	}
	return h.node
}

// Link returns the object for a link, always the same one, or nil for nil.
func (g *Grid) Link(l *netmodels.Link) *sim.Link {
	if l != nil && g.view.links[l] == nil {
		g.view.links[l] = new(sim.Link(facts.New[struct{}](nil, &link{l, g})))
	}
	return g.view.links[l]
}

// LinkOf returns the link behind an object, which must be one of the run's.
func LinkOf(public *sim.Link) *netmodels.Link {
	return owner[link]((*facts.Handle[struct{}])(public)).Link
}

// NewProcess returns a process whose methods are those of its owner.
func NewProcess[Own any](own *Own) *sim.Process {
	return new(sim.Process(facts.New[struct{}](nil, own)))
}

// ProcessOwner returns what NewProcess was given, or nil.
func ProcessOwner[Own any](public *sim.Process) *Own {
	return owner[Own]((*facts.Handle[struct{}])(public))
}

// SiteBehind returns the site behind an object, or nil.
func SiteBehind(public *sim.Site) *Site { return owner[Site]((*facts.Handle[siteFacts])(public)) }

// World returns the run.
func (s *Site) World() *sim.World { return s.grid.World() }

// Front returns its front node.
func (s *Site) Front() *sim.Host { return s.grid.Host(s.Gateway) }

// PublicFarms returns its farms.
func (s *Site) PublicFarms() (farms []*sim.Farm) {
	for _, f := range s.Farms {
		farms = append(farms, f.Public())
	}
	return farms
}

// DiskRoom returns the capacity of its disks that no replica takes.
func (s *Site) DiskRoom() (room float64) {
	for _, store := range s.Stores {
		if !store.IsTape() {
			room += store.Capacity - store.Used
		}
	}
	return room
}

// Public returns the farm's object.
func (f *Farm) Public() *sim.Farm { return &f.public }

// PublicSite returns that of its site.
func (f *Farm) PublicSite() *sim.Site { return &f.Site.Public }

// Queue returns the jobs that wait for cores, in the scheduler's order.
func (f *Farm) Queue() (jobs []*sim.Job) {
	jobs = slices.Collect(f.line.All())
	for _, j := range f.queue {
		if jobBehind(j).phase == Queued {
			jobs = append(jobs, j)
		}
	}
	return jobs
}

// Public returns the job's object.
func (j *Job) Public() *sim.Job { return &j.public }

// Public returns the file's object, or nil for nil.
func (f *File) Public() *sim.File {
	if f == nil {
		return nil
	}
	return &f.public
}

// FileOf returns the file behind an object, or nil.
func FileOf(public *sim.File) *File { return owner[File]((*facts.Handle[fileFacts])(public)) }

// World returns the run.
func (f *File) World() *sim.World { return f.grid.World() }
