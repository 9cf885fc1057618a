// Package stores is the kinds disk, tape and cache, and the verbs that read and write a disk with no file.
package stores

import (
	"math"

	"github.com/gsl-sim/gsl/internal/features/sites"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, diskKind, tapeKind, cacheKind, disksVerb, accessVerbs, propertyVerb, diskFields, tapeFields, cacheFields)
}

type entries = entry.Set[Stores]

// Stores are those of one run. A script refers to one by its index, with its node in the tag.
type Stores struct {
	run      *kernel.Run
	topology *topology.Topology
	world    *world.World
	sites    *sites.Sites
	all      []*store
	imported map[netmodels.Node][]value.Value
}

type store struct {
	*grid.Store
	eviction *policy.Slot // of a disk or a cache

	cache     *grid.Cache
	admission *policy.Slot
}

func start(run *kernel.Run) *Stores {
	s := &Stores{
		run:      run,
		topology: kernel.State[topology.Topology](run),
		world:    kernel.State[world.World](run),
		sites:    kernel.State[sites.Sites](run),
		imported: map[netmodels.Node][]value.Value{},
	}
	kernel.State[transfers.Transfers](run).ThroughDisks = s.transfer
	run.Hooks.Waits.Add(s.waits)
	run.Hooks.Queues.Add(s.queues)
	run.Hooks.Closing.Add(s.cacheWarnings)
	run.Hooks.Figures.Add(s.figures)
	return s
}

func (s *Stores) at(v value.Value) *store { return s.all[int(v.Num)] }

// Place reads a host, a site, a disk or a tape, whichever the checker found.
func (s *Stores) Place(v value.Value, t *ir.Type) grid.Place {
	switch t.Name {
	case "site":
		return grid.Place{Site: s.sites.Site(v)}
	case "disk", "tape":
		return grid.Place{Store: s.at(v).Store}
	}
	return grid.Place{Node: topology.NodeOf(v)}
}

func (s *Stores) add(site *grid.Site, spec grid.StoreSpec) value.Value {
	return s.enter(&store{Store: s.world.Grid.AddStore(site, spec)})
}

func (s *Stores) enter(added *store) value.Value {
	s.all = append(s.all, added)
	return value.Value{Num: float64(added.Index), Ref: &value.Object{Tag: int32(added.Node)}}
}

func (s *Stores) declare(d entry.Declaration, spec grid.StoreSpec, lan float64) (value.Value, error) {
	site, err := s.joinSite(d, &spec, lan)
	if err != nil {
		return value.Value{}, err
	}
	return s.add(site, spec), nil
}

// joinSite gives a store a node of its own on the LAN.
func (s *Stores) joinSite(d entry.Declaration, spec *grid.StoreSpec, lan float64) (*grid.Site, error) {
	site, err := s.sites.Enclosing(d)
	if err != nil {
		return nil, err
	}
	spec.Node, err = s.topology.Model.AddHost(s.topology.Zone.Zone, d.Name, &platform.Host{Fixture: true, Span: d.Span()})
	if err != nil {
		return nil, err
	}
	s.topology.JoinLAN(spec.Node, lan)

	spec.Name = d.Name
	spec.Span = d.Span()
	spec.Both = math.Inf(1)
	return site, nil
}

// disksOf lists those of an imported host, which have SimGrid's third limit on reads and writes together.
func (s *Stores) disksOf(node netmodels.Node) (value.Value, error) {
	model := s.topology.Model
	for _, d := range model.Hosts.At(node).Disks[len(s.imported[node]):] {
		if d.Read == 0 || d.Write == 0 {
			return value.Value{}, say.Errorf("the disk %s of %s has a bandwidth of zero, so a request to it might never end", d.Name, model.Name(node)).
				Mendf("give it one in the platform")
		}
		disk := s.add(nil, grid.StoreSpec{Name: d.Name, Node: node, Capacity: math.Inf(1), Read: d.Read, Write: d.Write, Both: max(d.Read, d.Write), Properties: d.Properties})
		s.setEviction(disk, value.String("lru"), source.Span{}) // it holds no files, but has the field
		s.imported[node] = append(s.imported[node], disk)
	}
	return value.SharedList(s.imported[node]), nil
}

// transfer is that verb where either end is a disk.
func (s *Stores) transfer(request transfers.Request, from, to entry.Arg, at source.Span) (value.Value, error) {
	origin, goal := grid.Place{Node: request.From}, s.Place(to.Value, to.Node.Type)
	if from.Given() {
		origin = s.Place(from.Value, from.Node.Type)
	}
	return s.world.AwaitTransfer(at, func(cause grid.Cause, done func(grid.Failure)) *grid.Errand {
		hidden.Of(&cause).Retry = request.Retry
		return s.world.Grid.Move(cause, request.Size, request.Weight, request.Service, origin, goal, done)
	})
}

func (s *Stores) waits() []kernel.Wait {
	var waits []kernel.Wait
	for _, one := range s.all {
		waits = append(waits, kernel.Wait{Cause: "queue", Object: one.Name, Count: one.Counts.Requests, Time: one.Counts.Waited})
	}
	return waits
}

func (s *Stores) queues() []kernel.Queue {
	var queues []kernel.Queue
	for _, one := range s.all {
		queue := kernel.Queue{Name: one.Name, Kind: "disk", Served: one.Serving, Waiting: one.Waiting}
		if one.IsTape() {
			queue.Kind = "tape"
		}
		if one.IsCache() {
			queue.Kind = "cache"
		}
		queues = append(queues, queue)
	}
	return queues
}
