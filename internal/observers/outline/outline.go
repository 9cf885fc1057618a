// Package outline folds a platform until a person can take it in.
package outline

import (
	"cmp"

	"github.com/gsl-sim/gsl/internal/features/links"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

const (
	roomy        = 40  // places; above this, a node's leaves are drawn as one
	full         = 150 // above this, zones are folded from the deepest up, and then the quietest links are left out
	leavesToFold = 4
)

// An Outline is places and the edges between them. Omitted counts the places that had no room.
type Outline struct {
	Places  []Place
	Edges   []Edge
	Omitted int
	// Homes are the places of the hosts that were asked for, by name. One whose place had no room is missing.
	Homes map[string]int
}

// A Place is a host, a router, or many nodes as one.
type Place struct {
	Name   string
	Hosts  int // 0 for a router
	Folded bool
}

// An Edge joins two places, by their indices. Its load is the utilization of its busiest link.
type Edge struct {
	A, B int
	Link string
	Load float64
}

// A survey is the zones of a platform, with the connections of those that list them.
type survey struct {
	model   *platform.Model
	links   *links.Links
	zones   []*netmodels.Zone
	ways    map[*netmodels.Zone]*zoneWays
	deepest int
	listed  int // nodes in those zones
	sought  map[string]bool
}

type zoneWays struct {
	connections []netmodels.Connection
	listed      bool
}

// Of describes a run's platform, with its loads so far and the homes of some hosts. It is empty if there is no memory to make it, since the results matter more than their picture.
func Of(run *kernel.Run, hosts ...string) Outline {
	s := survey{model: kernel.State[topology.Topology](run).Model, links: kernel.State[links.Links](run), ways: map[*netmodels.Zone]*zoneWays{}}
	if !run.Memory.HasRoom(len(s.model.Links()) * topology.ConnectionBytes) {
		return Outline{}
	}
	s.sought = map[string]bool{}
	for _, name := range hosts {
		s.sought[name] = true
	}
	s.findZones()
	if !run.Memory.HasRoom((s.listed + len(s.model.Links())) * topology.ConnectionBytes) {
		return Outline{}
	}

	for depth := s.deepest + 1; ; depth-- {
		o := s.outlineTo(depth)
		if len(o.Places) > roomy {
			o = o.withLeavesFolded()
		}
		if len(o.Places) <= full || depth == 1 {
			return o.busiest()
		}
	}
}

func (s *survey) findZones() {
	var last *netmodels.Zone
	for node := range netmodels.Node(s.model.Nodes()) {
		for z := s.model.ZoneOf(node); z != nil && z != last && s.ways[z] == nil; z = z.Parent() {
			connections, listed := z.Connections()
			s.ways[z] = &zoneWays{connections, listed}
			s.zones = append(s.zones, z)
			s.deepest = max(s.deepest, z.Depth())
		}
		last = s.model.ZoneOf(node)
		if last != nil && s.ways[last].listed {
			s.listed++
		}
	}
}

// folds returns, for each zone, the one that it is drawn as: the outermost around it that is at a depth or computes its routes.
func (s *survey) folds(depth int) map[*netmodels.Zone]*netmodels.Zone {
	foldOf := map[*netmodels.Zone]*netmodels.Zone{}
	for _, z := range s.zones {
		for around := z; around != nil; around = around.Parent() {
			if around.Depth() == depth || !s.ways[around].listed {
				foldOf[z] = around
			}
		}
	}
	return foldOf
}

func (s *survey) outlineTo(depth int) Outline {
	o := Outline{Homes: map[string]int{}}
	foldOf := s.folds(depth)
	index := map[netmodels.Place]int{}
	placeOf := func(node netmodels.Node) int {
		at := netmodels.Place{Zone: foldOf[s.model.ZoneOf(node)]}
		if at.Zone == nil {
			at.Node = node
		}
		if _, known := index[at]; !known {
			index[at] = len(o.Places)
			o.Places = append(o.Places, s.describe(at))
		}
		return index[at]
	}

	for node := range netmodels.Node(s.model.Nodes()) {
		at, host := placeOf(node), s.model.Hosts.At(node)
		if host.Cores > 0 && !host.Fixture {
			o.Places[at].Hosts++
		}
		if len(s.sought) > 0 && s.sought[s.model.Name(node)] {
			o.Homes[s.model.Name(node)] = at
		}
	}
	for _, z := range s.zones {
		if foldOf[z] != nil {
			continue
		}
		for _, way := range s.ways[z].connections {
			o.Edges = append(o.Edges, s.edge(placeOf(way.From), placeOf(way.To), way.Channels))
		}
	}
	return o.renumbered(func(place int) int { return place })
}

func (s *survey) describe(at netmodels.Place) Place {
	if at.Zone == nil {
		return Place{Name: s.model.Name(at.Node)}
	}
	return Place{Name: cmp.Or(at.Zone.Name(), "all"), Folded: true}
}

func (s *survey) edge(a, b int, channels []*netmodels.Channel) Edge {
	edge := Edge{A: a, B: b}
	for _, c := range channels {
		load := s.links.Utilization(c.Link())
		if load >= edge.Load {
			edge.Link = c.Link().Name()
			edge.Load = load
		}
	}
	return edge
}
