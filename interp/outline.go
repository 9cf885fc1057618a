package interp

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/netmodels"
)

const (
	roomyOutline = 40  // places; above this, a node's leaves are drawn as one
	fullOutline  = 150 // above this, zones are folded from the deepest up, and then the quietest links are left out
	leavesToFold = 4
)

// An Outline is the platform, folded until a person can take it in.
type Outline struct {
	Places []OutlinePlace
	Edges  []OutlineEdge
	// Omitted counts the places that had no room.
	Omitted int
}

// An OutlinePlace is a host, a router, or many nodes as one.
type OutlinePlace struct {
	Name   string
	Hosts  int // 0 for a router
	Folded bool
}

// An OutlineEdge joins two places, by their indices. Its load is the utilization of its busiest link.
type OutlineEdge struct {
	A, B int
	Link string
	Load float64
}

type zoneWays struct {
	connections []netmodels.Connection
	listed      bool
}

// Outline describes the platform, with its loads so far. It is empty if there is no memory to make it.
func (r *Run) Outline() Outline {
	if !r.hasRoomToOutline(len(r.model.Links())) {
		return Outline{}
	}

	listed := 0
	var zones []*netmodels.Zone
	var last *netmodels.Zone
	ways, deepest := map[*netmodels.Zone]*zoneWays{}, 0
	for node := range netmodels.Node(r.model.Nodes()) {
		for z := r.model.ZoneOf(node); z != nil && z != last && ways[z] == nil; z = z.Parent() {
			ways[z], zones, deepest = new(zoneWays), append(zones, z), max(deepest, z.Depth())
			ways[z].connections, ways[z].listed = z.Connections()
		}
		last = r.model.ZoneOf(node)
		if last != nil && ways[last].listed {
			listed++
		}
	}
	if !r.hasRoomToOutline(listed + len(r.model.Links())) {
		return Outline{}
	}

	for depth := deepest + 1; ; depth-- {
		o := r.outlineTo(depth, zones, ways)
		if len(o.Places) > roomyOutline {
			o = o.withLeavesFolded()
		}
		if len(o.Places) <= fullOutline || depth == 1 {
			return o.busiest()
		}
	}
}

// outlineTo folds the zones at a depth, and those that compute their routes.
func (r *Run) outlineTo(depth int, zones []*netmodels.Zone, ways map[*netmodels.Zone]*zoneWays) (o Outline) {
	foldOf := map[*netmodels.Zone]*netmodels.Zone{}
	for _, z := range zones {
		for around := z; around != nil; around = around.Parent() {
			if around.Depth() == depth || !ways[around].listed {
				foldOf[z] = around
			}
		}
	}
	index := map[netmodels.Place]int{}
	placeOf := func(node netmodels.Node) int {
		at := netmodels.Place{Zone: foldOf[r.model.ZoneOf(node)]}
		if at.Zone == nil {
			at.Node = node
		}
		if _, known := index[at]; !known {
			place := OutlinePlace{Name: r.model.Name(node)}
			if at.Zone != nil {
				place = OutlinePlace{Name: cmp.Or(at.Zone.Name(), "all"), Folded: true}
			}
			index[at], o.Places = len(o.Places), append(o.Places, place)
		}
		return index[at]
	}
	for node := range netmodels.Node(r.model.Nodes()) {
		if at, host := placeOf(node), r.model.Hosts.At(node); host.Cores > 0 && !host.Fixture {
			o.Places[at].Hosts++
		}
	}
	for _, z := range zones {
		for i := 0; foldOf[z] == nil && i < len(ways[z].connections); i++ {
			way := ways[z].connections[i]
			edge := OutlineEdge{A: placeOf(way.From), B: placeOf(way.To)}
			for _, c := range way.Channels {
				if load := r.utilization(c.Link()); load >= edge.Load {
					edge.Link, edge.Load = c.Link().Name(), load
				}
			}
			o.Edges = append(o.Edges, edge)
		}
	}
	return o.renumbered(func(place int) int { return place })
}

// renumbered merges the places that have one number, drops those with a negative one, and keeps the busiest edge between any two.
func (o Outline) renumbered(number func(place int) int) (made Outline) {
	index, edges := map[int]int{}, map[[2]int]int{}
	for i, place := range o.Places {
		switch at, known := index[number(i)]; {
		case number(i) < 0:
			made.Omitted++
		case known:
			merged := &made.Places[at]
			merged.Hosts, merged.Folded = merged.Hosts+place.Hosts, true
		default:
			index[number(i)], made.Places = len(made.Places), append(made.Places, place)
		}
	}
	for _, e := range o.Edges {
		a, hasA := index[number(e.A)]
		b, hasB := index[number(e.B)]
		e.A, e.B = min(a, b), max(a, b)
		switch at, known := edges[[2]int{e.A, e.B}]; {
		case !hasA || !hasB || a == b:
		case !known:
			edges[[2]int{e.A, e.B}], made.Edges = len(made.Edges), append(made.Edges, e)
		case e.Load > made.Edges[at].Load:
			made.Edges[at] = e
		}
	}
	return made
}

// withLeavesFolded makes one place of the hosts that hang on one other place alone, or on none, where there are many.
func (o Outline) withLeavesFolded() Outline {
	degree, hub := make([]int, len(o.Places)), make([]int, len(o.Places))
	for _, e := range o.Edges {
		degree[e.A], degree[e.B], hub[e.A], hub[e.B] = degree[e.A]+1, degree[e.B]+1, e.B+1, e.A+1
	}
	isLeaf := func(i int) bool { return degree[i] <= 1 && !o.Places[i].Folded }
	leaves, first := make([]int, len(o.Places)+1), make([]int, len(o.Places)+1)
	for i := range slices.Backward(o.Places) {
		if isLeaf(i) {
			leaves[hub[i]], first[hub[i]] = leaves[hub[i]]+1, i
		}
	}
	places := slices.Clone(o.Places)
	for at, count := range leaves {
		if count >= leavesToFold {
			places[first[at]].Name += ", …"
		}
	}
	return Outline{Places: places, Edges: o.Edges}.renumbered(func(i int) int {
		if isLeaf(i) && leaves[hub[i]] >= leavesToFold {
			return first[hub[i]]
		}
		return i
	})
}

// busiest keeps the places that the busiest edges join, and a few edges for each.
func (o Outline) busiest() Outline {
	slices.SortStableFunc(o.Edges, func(a, b OutlineEdge) int { return cmp.Compare(b.Load, a.Load) })
	if len(o.Places) > fullOutline {
		kept := map[int]bool{}
		for i := 0; i < len(o.Edges) && len(kept) < fullOutline-1; i++ {
			kept[o.Edges[i].A], kept[o.Edges[i].B] = true, true
		}
		for i := 0; len(kept) < fullOutline; i++ {
			kept[i] = true
		}
		o = o.renumbered(func(i int) int {
			if kept[i] {
				return i
			}
			return -1
		})
	}
	o.Edges = o.Edges[:min(len(o.Edges), 4*fullOutline)]
	return o
}
