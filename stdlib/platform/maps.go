package platform

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/netmodels"
)

// MapOptions say what a map does not.
type MapOptions struct {
	Host         Host     // what each node becomes
	Bandwidth    *float64 // of an edge with no speed
	Latency      *float64 // of an edge with an end that has no position
	LatencyPerKm float64
}

// A mapItem is a node or an edge, as GraphML and GML both describe them.
type mapItem struct {
	id, source, target string
	directed           bool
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

type mapNode struct {
	node                netmodels.Node
	latitude, longitude float64
	placed              bool
	span                source.Span
}

// A mapBuilder adds a map to a zone, and gathers what the map leaves unsaid.
type mapBuilder struct {
	*Model
	Into
	nodes               map[string]*mapNode
	carrier             *regexp.Regexp
	noSpeed, noPosition []*mapItem
}

func (m *Model) addMap(g *networkMap, into Into) error {
	b := &mapBuilder{Model: m, Into: into, nodes: map[string]*mapNode{}, carrier: regexp.MustCompile(`^(?i)(OC|STM)[- ]?(\d{1,4})c?$`)}
	for _, item := range g.nodes {
		if err := b.addNode(item); err != nil {
			return err
		}
	}
	for _, item := range g.edges {
		if err := b.addEdge(item); err != nil {
			return err
		}
	}
	var gaps source.Errors
	if len(b.noSpeed) > 0 {
		gaps = append(gaps, source.Errorf(b.noSpeed[0].span, "%d of the %d edges have no speed with a known unit, and this is the first", len(b.noSpeed), len(g.edges)).
			Mendf("give a default where the script imports the map: import FILE { bandwidth = 1Gbps }"))
	}
	if len(b.noPosition) > 0 {
		gaps = append(gaps, source.Errorf(b.noPosition[0].span, "%d of the %d edges end at a node with no position, and this is the first", len(b.noPosition), len(g.edges)).
			Mendf("give a default where the script imports the map: import FILE { latency = 5ms }"))
	}
	if len(gaps) > 0 {
		return gaps
	}
	return nil
}

func (b *mapBuilder) addNode(item *mapItem) (err error) {
	if item.id == "" {
		return source.Errorf(item.span, "this node has no id").Mendf("give it one")
	}
	if first := b.nodes[item.id]; first != nil {
		return declaredTwice("the node id "+item.id, item.span, first.span)
	}
	n, host := &mapNode{span: item.span}, b.Map.Host
	host.Span, host.Properties = item.span, item.attributes
	name := b.Prefix + cmp.Or(item.get("label", "name"), item.id)
	if other := b.Lookup(name); other != netmodels.NoNode && b.Hosts.At(other).Span.File == item.span.File {
		name += "#" + item.id
	}
	if n.node, err = b.AddHost(b.Zone, name, &host); err != nil {
		return err
	}
	b.nodes[item.id] = n
	latitude, longitude := item.get("latitude", "lat"), item.get("longitude", "lon")
	if n.placed = latitude != "" && longitude != ""; !n.placed {
		return nil
	}
	if n.latitude, err = angle(item, latitude, 90); err == nil {
		n.longitude, err = angle(item, longitude, 360)
	}
	return err
}

func angle(item *mapItem, text string, most float64) (radians float64, err error) {
	degrees, err := strconv.ParseFloat(text, 64)
	if err != nil || !(math.Abs(degrees) <= most) {
		return 0, source.Errorf(item.span, "%q is not a latitude or longitude", text).Mendf("write degrees, such as 48.85 or -3.7")
	}
	return degrees * math.Pi / 180, nil
}

// kilometres is the great-circle distance on a sphere of the Earth's mean radius.
func kilometres(a, b *mapNode) float64 {
	const radius = 6371.0088
	north, east := math.Sin((b.latitude-a.latitude)/2), math.Sin((b.longitude-a.longitude)/2)
	return 2 * radius * math.Asin(min(1, math.Sqrt(north*north+math.Cos(a.latitude)*math.Cos(b.latitude)*east*east)))
}

func (b *mapBuilder) addEdge(item *mapItem) error {
	from, to := b.nodes[item.source], b.nodes[item.target]
	if from == nil || to == nil {
		return source.Errorf(item.span, "this edge joins %q and %q, which are not both ids of nodes", item.source, item.target).Mendf("edges name nodes by id, not by label")
	}
	if from == to {
		b.warn(item.span, "an edge from a node to itself is ignored")
		return nil
	}
	bandwidth, err := b.bandwidth(item)
	if err != nil {
		return err
	}
	link := b.AddLink("", netmodels.LinkSpec{Bandwidth: bandwidth, Latency: b.latency(item, from, to)})
	if err := b.NameAfterEnds(link, from.node, to.node, item.span); err != nil {
		return err
	}
	return b.Join(link, from.node, to.node, !item.directed)
}

func (b *mapBuilder) bandwidth(item *mapItem) (float64, error) {
	if raw := item.get("LinkSpeedRaw"); raw != "" {
		bits, err := strconv.ParseFloat(raw, 64)
		if err != nil || !(bits > 0) || math.IsInf(bits, 0) {
			return 0, source.Errorf(item.span, "LinkSpeedRaw is %q, which is no speed", raw).Mendf("give bits per second, above zero")
		}
		return bits / 8, nil
	}
	for _, name := range []string{"bandwidth", "LinkLabel", "LinkType"} {
		if speed, given := withUnit(item.get(name), units.Dim{Time: -1, Data: 1}); given && speed > 0 {
			return speed, nil
		}
		// SONET's OC-n carries n times 51.84 Mbit/s, and SDH's STM-n three times that.
		if m := b.carrier.FindStringSubmatch(item.get(name)); m != nil {
			if n, _ := strconv.ParseFloat(m[2], 64); n > 0 {
				return n * map[string]float64{"OC": 1, "STM": 3}[strings.ToUpper(m[1])] * 51.84e6 / 8, nil
			}
		}
		if name == "bandwidth" && item.get(name) != "" {
			b.warn(item.span, "the bandwidth of an edge is ignored, since it is not a positive number with a unit")
		}
	}
	if b.Map.Bandwidth == nil {
		b.noSpeed = append(b.noSpeed, item)
		return 1, nil // never used: the import fails
	}
	return *b.Map.Bandwidth, nil
}

func (b *mapBuilder) latency(item *mapItem, from, to *mapNode) float64 {
	latency, given := withUnit(item.get("latency", "delay"), units.Dim{Time: 1})
	if !given && item.get("latency", "delay") != "" {
		b.warn(item.span, "the latency of an edge is ignored, since it is not a time with a unit")
	}
	switch {
	case given:
		return latency
	case from.placed && to.placed:
		return kilometres(from, to) * b.Map.LatencyPerKm
	case b.Map.Latency != nil:
		return *b.Map.Latency
	}
	b.noPosition = append(b.noPosition, item)
	return 0
}

// withUnit reads text that is exactly a number and a unit of a dimension. A bare number could mean anything.
func withUnit(text string, dim units.Dim) (float64, bool) {
	symbol := strings.TrimLeft(text, "0123456789.eE+-") // no unit starts with an e
	x, err := strconv.ParseFloat(text[:len(text)-len(symbol)], 64)
	unit, known := units.Lookup(strings.TrimSpace(symbol))
	return unit.Of(x), err == nil && known && unit.Dim == dim && x >= 0 && !math.IsInf(unit.Of(x), 0)
}
