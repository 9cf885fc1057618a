package report

import (
	"github.com/gsl-sim/gsl/internal/observers/outline"
	"github.com/gsl-sim/gsl/internal/observers/recording"
	"github.com/gsl-sim/gsl/interp"
)

// A viewerPlatform is what a run is played on. With no edges, the viewer puts the hosts on a ring.
type viewerPlatform struct {
	Places []viewerPlace `json:"places"`
	Edges  []viewerEdge  `json:"edges"`
	// Homes has the place of each host of the recording, or None.
	Homes []int `json:"homes"`
}

type viewerPlace struct {
	Name string  `json:"name"`
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
}

type viewerEdge struct {
	A    int    `json:"a"`
	B    int    `json:"b"`
	Link string `json:"link"`
}

func packPlatform(o outline.Outline, hosts []string) viewerPlatform {
	p := viewerPlatform{Edges: []viewerEdge{}}
	if len(o.Edges) == 0 {
		return p
	}

	graph := interp.Outline{Places: make([]interp.OutlinePlace, len(o.Places))}
	for _, e := range o.Edges {
		graph.Edges = append(graph.Edges, interp.OutlineEdge(e))
		p.Edges = append(p.Edges, viewerEdge{A: e.A, B: e.B, Link: label(e.Link, longestFact)})
	}
	for i, at := range layout(graph) {
		p.Places = append(p.Places, viewerPlace{Name: label(o.Places[i].Name, longestFact), X: real(at), Y: imag(at)})
	}
	for _, name := range hosts {
		home, found := o.Homes[name]
		if !found {
			home = recording.None
		}
		p.Homes = append(p.Homes, home)
	}
	return p
}
