package grid

import (
	"fmt"
	"slices"
	"sort"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// A Dataset is a run of files with one replication policy, whose physics events are numbered through them from 0.
type Dataset struct {
	Name        string
	Replication Policy[sim.Replication]
	To          []*Site // where its files may be replicated; nil for all sites with a store
	Agents      bool
	Files       []*File
	Size        float64
	Events      int64
	Counts      DatasetCounts
	carried     map[*netmodels.Link]float64
	hiddenDataset
}

// A File is an entry of the catalogue. It has no replica until it is stored.
type File struct {
	fileFacts
	Set                *Dataset
	FirstEvent, Events int64
	// Owner is for the use of whoever made it.
	Owner any

	public sim.File
	all    []*replica // those being written too
	span   source.Span
	grid   *Grid
}

// AddFile enters a file in the catalogue. An empty name is made up.
func (g *Grid) AddFile(name string, size float64, set *Dataset, events int64, at source.Span) (*File, error) {
	f := &File{fileFacts: fileFacts{Name: name, Dataset: set.Name, Number: len(set.Files), Size: size}, Set: set, FirstEvent: set.Events, Events: events, span: at, grid: g}
	f.public = sim.File(facts.New(&f.fileFacts, f))
	if name == "" {
		f.Name = fmt.Sprintf("%s#%d", set.Name, f.Number)
	} else if first := g.named[name]; first != nil {
		return nil, source.Errorf(at, "there is a file called %s already", name).Relate(first.span, "it was made here").Mendf("give each its own name, or none")
	} else {
		g.named[name] = f
	}
	set.Files, set.Size, set.Events = append(set.Files, f), set.Size+size, set.Events+events
	return f, nil
}

// FileCalled returns the file that was given a name, or nil.
func (g *Grid) FileCalled(name string) *File { return g.named[name] }

// Holding returns the files with events from first to last.
func (d *Dataset) Holding(first, last int64) (files []*File) {
	from := sort.Search(len(d.Files), func(i int) bool { return d.Files[i].FirstEvent+d.Files[i].Events > first })
	for _, f := range d.Files[from:] {
		if f.FirstEvent > last || first > last {
			break
		}
		if f.Events > 0 {
			files = append(files, f)
		}
	}
	return files
}

// Carried returns the bytes that completed copies of its files have moved across a link.
func (d *Dataset) Carried(link *netmodels.Link) float64 { return d.carried[link] }

// Stores returns where the file's complete replicas are.
func (f *File) Stores() []*Store {
	stores := make([]*Store, len(f.Replicas))
	for i, r := range f.Replicas {
		stores[i] = replicaBehind(r).store
	}
	return stores
}

func (p Place) storeFor(f *File) *Store {
	if p.Store != nil {
		return p.Store
	}
	return p.Site.storeFor(f)
}

// Put places a file on a store, or at a site, before the run and in no time. It reports whether there was room.
func (g *Grid) Put(f *File, at Place) bool {
	s := at.storeFor(f)
	if s != nil && at.Store == nil && s.Used+f.Size > s.Capacity {
		// What the disks of a site cannot hold starts on its tape.
		i := slices.IndexFunc(at.Site.Stores, func(t *Store) bool { return t.IsTape() && t.Used+f.Size <= t.Capacity })
		if i >= 0 {
			s = at.Site.Stores[i]
		}
	}
	if s == nil || f.replicaOn(s) == nil && s.Used+f.Size > s.Capacity {
		return false
	}
	if f.replicaOn(s) == nil {
		r := newReplica(f, s)
		r.roomed = func(Failure) { r.settle(NoFailure) }
		s.grant(r)
	}
	return true
}

// Erase removes a file's complete replicas from a store or a site or, if the place is nil, from everywhere.
func (g *Grid) Erase(f *File, at *Place) {
	for _, r := range slices.Clone(f.all) {
		if s := r.store; r.ready && (at == nil || at.Store == s || at.Site == s.Site) {
			r.remove()
			if s.IsTape() {
				g.HostChanged(s.Node)
			}
		}
	}
	if len(f.Replicas) == 0 {
		g.uncache(f)
	}
}
