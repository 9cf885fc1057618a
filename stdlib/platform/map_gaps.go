package platform

import (
	"math"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

// An edgeTally counts the edges with one shortcoming, and keeps the first.
type edgeTally struct {
	count int
	span  source.Span
	text  string
}

func (t *edgeTally) add(edge *mapItem, text string) {
	t.count++
	if t.count == 1 {
		t.span, t.text = edge.span, text
	}
}

// mapGaps is what a map leaves unsaid, or says in a way that is not used.
type mapGaps struct {
	noSpeed, noPosition                      edgeTally
	unusedLabels, vagueLabels, unusedLengths edgeTally
	unusedEdges                              edgeTally
	// By the ends, in the direction of travel.
	taken map[[2]netmodels.Node]mapLink
}

type mapLink struct {
	edge *mapItem
	netmodels.LinkSpec
}

// compareParallel notes an edge that is faster than the one that routes take between its ends: that of least latency, and then the first.
func (g *mapGaps) compareParallel(link mapLink, from, to netmodels.Node) {
	ends := [2]netmodels.Node{from, to}
	if !link.edge.directed {
		ends = [2]netmodels.Node{min(from, to), max(from, to)}
	}
	taken, parallel := g.taken[ends]
	if !parallel || math.Round(link.Latency*1e12) < math.Round(taken.Latency*1e12) {
		g.taken[ends] = link
		taken, link = link, taken
	}
	if parallel && link.Bandwidth > taken.Bandwidth {
		g.unusedEdges.add(link.edge, "")
	}
}

// reportGaps warns of what is not used, and returns an error if an edge lacks a figure.
func (b *mapBuilder) reportGaps(edges int) error {
	const withKey = "with import FILE { %s } in the script, or with %s for check and route"
	report := func(to *[]*source.Diagnostic, t edgeTally, what string) *source.Diagnostic {
		d := source.Errorf(t.span, "%d of the %d edges %s, and this is the first", t.count, edges, what)
		if t.text != "" {
			d.Message += ": " + source.Printable(t.text)
		}
		if t.count > 0 {
			*to = append(*to, d)
		}
		return d
	}

	const labels = "have a speed in a label, which is passed over"
	const useLabels = "ask for those speeds " + withKey
	var faults []*source.Diagnostic
	report(&faults, b.noSpeed, "have no speed with a known unit").Mendf("give a default "+withKey, "bandwidth = 1Gbps", "--bandwidth 1Gbps")
	if b.noSpeed.count > 0 {
		report(&faults, b.unusedLabels, labels).Mendf(useLabels, "label_speeds = true", "--label-speeds")
	}
	report(&faults, b.noPosition, "end at a node with no position").Mendf("give a default "+withKey, "latency = 5ms", "--latency 5ms")
	if len(faults) > 0 {
		return source.Errors(faults)
	}

	report(&b.Warnings, b.unusedLabels, labels).Mendf(useLabels, "label_speeds = true", "--label-speeds")
	report(&b.Warnings, b.vagueLabels, "get the default speed, since their labels give no one speed").Mendf("give each a bandwidth with its unit")
	report(&b.Warnings, b.unusedLengths, "have a dist that is passed over, and would give another latency").Mendf("ask for it "+withKey, "distances = true", "--distances")
	report(&b.Warnings, b.unusedEdges, "are faster than a parallel edge that routes take in their place").Mendf("remove the slower edge, or fix the way with a route")
	return nil
}
