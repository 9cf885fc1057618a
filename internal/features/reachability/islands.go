package reachability

import (
	"sort"

	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// islands are the parts of a platform that no link joins. They are found without routing, which would make clusters' links.
// A unit is a node, or a whole zone that computes its routes.
type islands struct {
	starts []netmodels.Node // of the units, in order
	parent []int32
	linked []bool
	count  int
}

func findIslands(model *platform.Model) *islands {
	starts, connections := unitsOf(model)
	all := &islands{starts: starts, linked: make([]bool, len(starts)), count: len(starts)}
	for unit := range starts {
		all.parent = append(all.parent, int32(unit))
	}
	for _, c := range connections {
		all.join(c.From, c.To)
	}
	return all
}

func unitsOf(model *platform.Model) (starts []netmodels.Node, connections []netmodels.Connection) {
	listed := map[*netmodels.Zone]bool{}
	firstUnit := map[*netmodels.Zone]netmodels.Node{}

	end := netmodels.Node(model.Nodes())
	for node := netmodels.Node(0); node < end; {
		var computed *netmodels.Zone
		for z := model.ZoneOf(node); z != nil; z = z.Parent() {
			if _, known := listed[z]; !known {
				var own []netmodels.Connection
				own, listed[z] = z.Connections()
				connections = append(connections, own...)
			}
			if !listed[z] {
				computed = z
			}
		}
		starts = append(starts, node)
		if computed == nil {
			node++
			continue
		}

		if first, split := firstUnit[computed]; split {
			connections = append(connections, netmodels.Connection{From: first, To: node})
		}
		firstUnit[computed] = node
		node += netmodels.Node(sort.Search(int(end-node), func(i int) bool {
			return !model.Holds(netmodels.Place{Zone: computed}, netmodels.Place{Node: node + netmodels.Node(i)})
		}))
	}
	return starts, connections
}

func (is *islands) unit(node netmodels.Node) int32 {
	return int32(sort.Search(len(is.starts), func(i int) bool { return is.starts[i] > node }) - 1)
}

// of returns the same number for all the nodes of one island.
func (is *islands) of(node netmodels.Node) int32 {
	at := is.unit(node)
	for is.parent[at] != at {
		is.parent[at] = is.parent[is.parent[at]]
		at = is.parent[at]
	}
	return at
}

func (is *islands) join(a, b netmodels.Node) {
	first, second := is.of(a), is.of(b)
	if first != second {
		is.parent[second] = first
		is.linked[is.unit(a)] = true
		is.linked[is.unit(b)] = true
		is.count--
	}
}
