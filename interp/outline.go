package interp

import "github.com/gsl-sim/gsl/internal/observers/outline"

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

// Outline describes the platform, with its loads so far. It is empty if there is no memory to make it.
func (r *Run) Outline() Outline {
	folded := outline.Of(r.core())
	o := Outline{Omitted: folded.Omitted}
	for _, place := range folded.Places {
		o.Places = append(o.Places, OutlinePlace(place))
	}
	for _, edge := range folded.Edges {
		o.Edges = append(o.Edges, OutlineEdge(edge))
	}
	return o
}
