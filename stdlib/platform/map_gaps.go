package platform

import (
	"math"
	"slices"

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

// describe returns nothing if no edge was counted.
func (t edgeTally) describe(edges int, what, mend string) source.Errors {
	if t.count == 0 {
		return nil
	}
	d := source.Errorf(t.span, "%d of the %d edges %s, and this is the first", t.count, edges, what).Mendf("%s", mend)
	if t.text != "" {
		d.Message += ": " + t.text
	}
	return source.Errors{d}
}

func withKey(key, flag string) string {
	return " with import FILE { " + key + " } in the script, or with " + flag + " for check and route"
}

// reportGaps warns of what is not used, and returns an error if an edge lacks a figure.
func (b *mapBuilder) reportGaps(edges int) error {
	labels := b.unusedLabels.describe(edges, "have a speed in a label, which is passed over", "ask for those speeds"+withKey("label_speeds = true", "--label-speeds"))
	faults := b.noSpeed.describe(edges, "have no speed with a known unit", "give a default"+withKey("bandwidth = 1Gbps", "--bandwidth 1Gbps"))
	if faults != nil {
		faults = append(faults, labels...)
	}
	faults = append(faults, b.noPosition.describe(edges, "end at a node with no position", "give a default"+withKey("latency = 5ms", "--latency 5ms"))...)
	if faults != nil {
		return faults
	}

	b.Warnings = append(b.Warnings, slices.Concat(
		labels,
		b.vagueLabels.describe(edges, "get the default speed, since their labels give no one speed", "give each a bandwidth with its unit"),
		b.unusedLengths.describe(edges, "have a dist that is passed over, and would give another latency", "ask for it"+withKey("distances = true", "--distances")),
		b.unusedEdges.describe(edges, "are faster than a parallel edge that routes take in their place", "remove the slower edge, or fix the way with a route"),
	)...)
	return nil
}
