package netmodels

import (
	"fmt"
	"slices"
)

// A NoRouteError says where the way between two nodes breaks off.
type NoRouteError struct {
	from, to Node
	gap      gap
}

// Error works out the cause, which takes a search that most callers have no use for.
func (e *NoRouteError) Error() string {
	platform := e.gap.zone.platform
	return fmt.Sprintf("no route from %s to %s: %s", platform.Name(e.from), platform.Name(e.to), e.gap.explain())
}

// A gap lies between two vertices of a zone, a and b, which hold the nodes from and to.
type gap struct {
	zone     *Zone
	from, to Node
	a, b     int32
}

// vertexName names the vertex that holds a node.
func (z *Zone) vertexName(n Node) string {
	at := Place{Node: n}
	for wider, more := z.platform.widen(at, z); more; wider, more = z.platform.widen(at, z) {
		at = wider
	}
	if at.Zone != nil {
		return "zone " + at.Zone.name
	}
	return z.platform.Name(n)
}

func (gap gap) explain() string {
	z := gap.zone
	from, to := z.vertexName(gap.from), z.vertexName(gap.to)
	_, placed := z.router.(*vivaldi)
	g, searches := z.router.(*graph)
	switch {
	case placed:
		return fmt.Sprintf("%s or %s has no position in zone %s", from, to, z.name)
	case !searches:
		return fmt.Sprintf("zone %s declares no route from %s to %s", z.name, from, to)
	}

	against := g.oneWayAgainst(gap.a, gap.b)
	switch {
	case against != nil:
		return fmt.Sprintf("the link from %s to %s is one-way", z.platform.Name(against.from), z.platform.Name(against.to))
	case z.parent != nil:
		return fmt.Sprintf("it must go from %s to %s within zone %s, where no links join them", from, to, z.name)
	case !g.touches(gap.a) && !g.touches(gap.b):
		return fmt.Sprintf("neither %s nor %s is connected to anything", from, to)
	case !g.touches(gap.a):
		return from + " is not connected to anything"
	case !g.touches(gap.b):
		return to + " is not connected to anything"
	case g.reaches(gap.a) < g.reaches(gap.b):
		return fmt.Sprintf("%s lies in a part of the network that is not connected to %s", from, to)
	}
	return fmt.Sprintf("%s lies in a part of the network that is not connected to %s", to, from)
}

// oneWayAgainst returns a connection that a way from start to goal would have to take backwards, or nil if even that would not help.
func (g *graph) oneWayAgainst(start, goal int32) *hop {
	touching := make([][]edge, len(g.places))
	for _, e := range g.edges {
		touching[e.from] = append(touching[e.from], e)
		touching[e.to] = append(touching[e.to], e)
	}

	// Each step backwards waits until all that lies forwards has been seen, so the one that is blamed is needed.
	type step struct {
		vertex  int32
		against *hop
	}
	seen := make([]bool, len(g.places))
	forwards, backwards := []step{{start, nil}}, []step{}
	for len(forwards)+len(backwards) > 0 {
		if len(forwards) == 0 {
			forwards, backwards = slices.Clone(backwards[:1]), backwards[1:]
		}
		at := forwards[len(forwards)-1]
		forwards = forwards[:len(forwards)-1]
		if at.vertex == goal {
			return at.against
		}
		if seen[at.vertex] {
			continue
		}

		seen[at.vertex] = true
		for _, e := range touching[at.vertex] {
			if e.from == at.vertex {
				forwards = append(forwards, step{e.to, at.against})
			} else {
				backwards = append(backwards, step{e.from, e.hop})
			}
		}
	}
	return nil
}
