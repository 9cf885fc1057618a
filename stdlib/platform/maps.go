package platform

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

// MapOptions say what a map does not.
type MapOptions struct {
	Host         Host     // what each node becomes
	Bandwidth    *float64 // of an edge with no speed
	Latency      *float64 // of an edge with an end that has no position
	LatencyPerKm float64
	// LabelSpeeds takes the speed of an edge that has none from within its label, as in "45 Mbps DS-3".
	LabelSpeeds bool
	// Distances takes the latency of an edge from its dist, if it has one, and not from the positions of its ends or from Latency.
	Distances bool
}

// A mapItem is a node or an edge, as GraphML and GML both describe them.
type mapItem struct {
	id, source, target string
	directed, isGroup  bool
	caption            string // that an editor draws on it
	attributes         map[string]string
	span               source.Span
}

type networkMap struct{ nodes, edges []*mapItem }

// get returns the first of some attributes that the item has, whatever its letter case.
func (item *mapItem) get(names ...string) string {
	for _, name := range names {
		best := ""
		for key, text := range item.attributes {
			if strings.EqualFold(key, name) && strings.TrimSpace(text) != "" && (best == "" || key < best) {
				best = key
			}
		}
		if best != "" {
			return strings.TrimSpace(item.attributes[best])
		}
	}
	return ""
}

// followArrows goes by what an editor draws, since yEd calls every graph directed.
func (item *mapItem) followArrows(atSource, atTarget string) {
	back, forth := atSource != "" && atSource != "none", atTarget != "" && atTarget != "none"
	item.directed = item.directed && back != forth
	if item.directed && back {
		item.source, item.target = item.target, item.source
	}
}

type mapNode struct {
	node netmodels.Node
	// plainName is what it is called if its caption is left aside. That names it too.
	plainName string
	span      source.Span
}

// A mapBuilder adds a map to a zone.
type mapBuilder struct {
	*Model
	Into
	mapGaps
	nodes  map[string]*mapNode  // by id
	places map[string]*position // the same; nil if the map is not on the Earth
	speeds speedReader

	plainNames map[string]bool
	plainLinks map[string]int
}

func (m *Model) addMap(g *networkMap, into Into) (err error) {
	b := &mapBuilder{Model: m, Into: into, nodes: map[string]*mapNode{}, speeds: newSpeedReader(), plainNames: map[string]bool{}, plainLinks: map[string]int{}}
	b.taken = map[[2]netmodels.Node]mapLink{}
	g.dropGroups()
	for _, item := range g.nodes {
		b.plainNames[b.plainName(item)] = true
	}

	for _, item := range g.nodes {
		err := b.addNode(item)
		if err != nil {
			return err
		}
	}
	b.places, err = b.positions(g)
	if err != nil {
		return err
	}
	for _, item := range g.edges {
		err := b.addEdge(item)
		if err != nil {
			return err
		}
	}
	return b.reportGaps(len(g.edges))
}

// dropGroups leaves out those that are only a frame around other nodes.
func (g *networkMap) dropGroups() {
	isEnd := map[string]bool{}
	for _, edge := range g.edges {
		isEnd[edge.source], isEnd[edge.target] = true, true
	}
	g.nodes = slices.DeleteFunc(g.nodes, func(node *mapItem) bool { return node.isGroup && !isEnd[node.id] })
}

func (b *mapBuilder) plainName(item *mapItem) string {
	return b.Prefix + cmp.Or(item.get("label", "name"), item.id)
}

func (b *mapBuilder) addNode(item *mapItem) (err error) {
	n := &mapNode{plainName: b.plainName(item), span: item.span}
	if n.plainName == b.Prefix {
		return source.Errorf(item.span, "this node has no id").Mendf("give it one")
	}
	first := b.nodes[item.id]
	if first != nil {
		return declaredTwice("the node id "+item.id, item.span, first.span)
	}

	other := b.Lookup(n.plainName)
	if other != netmodels.NoNode && b.Hosts.At(other).Span.File == item.span.File {
		n.plainName += "#" + item.id
	}
	name := b.captionedName(item, n.plainName)
	host := b.Map.Host
	host.Span, host.Properties = item.span, item.attributes
	n.node, err = b.AddHost(b.Zone, name, &host)
	if name != n.plainName && b.Lookup(n.plainName) == netmodels.NoNode {
		b.nodeAliases[n.plainName] = n.node
	}
	if item.id != "" { // with none, no edge can name it
		b.nodes[item.id] = n
	}
	return err
}

// captionedName prefers a node's caption to its id, but takes no name from another node.
func (b *mapBuilder) captionedName(item *mapItem, plainName string) string {
	name := b.Prefix + item.caption
	switch {
	case item.caption == "" || name == plainName || item.get("label", "name") != "":
		return plainName
	case b.plainNames[name] || b.Lookup(name) != netmodels.NoNode || hidden.Of(b.Model).Reserved != nil && hidden.Of(b.Model).Reserved(name):
		return name + "#" + item.id
	}
	return name
}

func (b *mapBuilder) addEdge(item *mapItem) error {
	from, to := b.nodes[item.source], b.nodes[item.target]
	if from == nil || to == nil {
		return source.Errorf(item.span, "this edge joins %q and %q, which are not both ids of nodes", item.source, item.target).Mendf("edges name nodes by id, not by label")
	}
	if from == to {
		b.warn(item.span, "an edge from a node to itself is ignored", "remove it")
		return nil
	}
	bandwidth, err := b.bandwidth(item)
	if err != nil {
		return err
	}

	spec := netmodels.LinkSpec{Bandwidth: bandwidth, Latency: b.latency(item)}
	link := b.AddLink("", spec)
	err = b.NameAfterEnds(link, from.node, to.node, item.span)
	if err != nil {
		return err
	}
	plainName := numbered(from.plainName+"--"+to.plainName, b.plainLinks)
	if plainName != link.Name() {
		b.linkAliases[plainName] = link
	}

	b.compareParallel(mapLink{item, spec}, from.node, to.node)
	return b.Join(link, from.node, to.node, !item.directed)
}
