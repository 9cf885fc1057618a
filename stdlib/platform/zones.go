package platform

import (
	"maps"
	"slices"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

const (
	maxZones     = 5_000_000
	maxZoneDepth = 200
	maxCables    = 1 << 30 // that one regular zone could come to use
)

type declaredZone struct {
	zone *netmodels.Zone
	span source.Span
}

// AddZone adds a zone to another.
func (m *Model) AddZone(parent *netmodels.Zone, name string, at source.Span) (*netmodels.Zone, error) {
	if first, taken := m.zones[name]; taken {
		return nil, declaredTwice("the zone "+name, at, first.span)
	}
	if parent.Depth() == maxZoneDepth || len(m.zones) == maxZones {
		return nil, source.Errorf(at, "zones nest more than %d deep, or there are more than %d", maxZoneDepth, maxZones).
			Mendf("look for a pattern that uses itself without end")
	}
	zone := parent.AddZone(name)
	m.zones[name] = declaredZone{zone, at}
	return zone, nil
}

// findPlace returns the zone with a name or, failing that, the node.
func (m *Model) findPlace(name string) (netmodels.Place, error) {
	if found := m.zones[name].zone; found != nil {
		return netmodels.Place{Zone: found}, nil
	}

	node := m.Lookup(name)
	if node != netmodels.NoNode {
		return netmodels.Place{Node: node}, nil
	}
	return netmodels.Place{}, problem("there is no zone called %q", name).Mendf("declare it").Suggest(name, slices.Collect(maps.Keys(m.zones)))
}

// FindEnd returns the node with a name or, failing that, the gateway of the zone.
func (m *Model) FindEnd(name string) (netmodels.Node, error) {
	if zone := m.zones[name].zone; zone != nil && m.Lookup(name) == netmodels.NoNode {
		return m.NodeFor(netmodels.Place{Zone: zone})
	}
	return m.FindNode(name)
}

// NodeFor returns the node that stands for a place: itself, or a zone's gateway.
func (m *Model) NodeFor(at netmodels.Place) (netmodels.Node, error) {
	if at.Zone == nil {
		return at.Node, nil
	}
	if at.Zone.Gateway() == netmodels.NoNode {
		return netmodels.NoNode, problem("the zone %s has no gateway", at.Zone.Name()).Relate(m.zones[at.Zone.Name()].span, "it is declared here").
			Mendf("give it one, or name the node in it that is meant")
	}
	return at.Zone.Gateway(), nil
}

// CheckWithin returns an error unless a node lies in a place.
func (m *Model) CheckWithin(at netmodels.Place, node netmodels.Node) error {
	if m.Holds(at, netmodels.Place{Node: node}) {
		return nil
	}
	return problem("%s is not in %s, so it cannot be its gateway", m.Name(node), m.PlaceName(at)).Mendf("name a host or a router inside it")
}

// AddHosts adds a series of like hosts to a zone, and returns the first.
func (m *Model) AddHosts(zone *netmodels.Zone, series netmodels.Series, host *Host) (netmodels.Node, error) {
	err := m.makeRoom(series.Count, host.Span)
	if err != nil {
		return netmodels.NoNode, err
	}

	first, added := zone.AddNodes(series)
	if !added {
		return first, declaredTwice(m.Name(first), host.Span, m.Hosts.At(first).Span)
	}
	m.Hosts.Append(host, series.Count)
	return first, nil
}

// A Shape is a regular topology other than a star: exactly one of its fields is set.
type Shape struct {
	Torus     []int
	FatTree   []netmodels.Tier
	Dragonfly *netmodels.Dragonfly
}

// Hosts returns how many hosts the shape has, or why it cannot be built. Its figures must all be 1 or more.
func (s Shape) Hosts() (int, error) {
	hosts, cables := 1.0, 0.0
	for _, size := range s.Torus {
		hosts *= float64(size)
	}
	for _, tier := range s.FatTree {
		hosts *= float64(tier.Children)
	}
	nodes := hosts
	for _, tier := range s.FatTree {
		cables += nodes * float64(tier.Parents) * float64(tier.Cables)
		nodes *= float64(tier.Parents) / float64(tier.Children)
	}
	if d := s.Dragonfly; d != nil {
		if d.Groups > d.Routers {
			return 0, problem("%d groups need as many routers in a chassis, but it has %d", d.Groups, d.Routers).
				Mendf("router j of each group holds its cables to group j, so add routers")
		}
		routers := float64(d.Groups) * float64(d.Chassis) * float64(d.Routers)
		hosts, cables = routers*float64(d.Hosts), routers*float64(d.Routers+d.Chassis)/2
	}
	if hosts > maxNodes || cables > maxCables || len(s.Torus)+len(s.FatTree) > 64 {
		return 0, problem("this shape has more than %d hosts, %d cables or 64 levels", maxNodes, maxCables).Mendf("model a smaller one")
	}
	return int(hosts), nil
}

// Wire makes a zone that holds the shape's hosts, and nothing else, route by it.
func (s Shape) Wire(zone *netmodels.Zone, links netmodels.Cluster, rankOffset int) {
	switch {
	case s.Dragonfly != nil:
		zone.MakeDragonfly(*s.Dragonfly, links)
	case s.FatTree != nil:
		zone.MakeFatTree(s.FatTree, rankOffset, links)
	default:
		zone.MakeTorus(s.Torus, links)
	}
}
