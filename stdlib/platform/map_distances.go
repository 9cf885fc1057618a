package platform

import (
	"math"
	"slices"
	"strconv"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

// A position is on the Earth, in radians.
type position struct{ latitude, longitude float64 }

// positions returns those of the nodes that have one, by id. It returns none for a map that is drawn on a plane, as many of TopoHub's are.
func (b *mapBuilder) positions(g *networkMap) (map[string]*position, error) {
	all := map[string]*position{}
	for _, node := range g.nodes {
		at, err := positionOf(node)
		switch {
		case err == nil:
			all[node.id] = at
		case !slices.ContainsFunc(g.edges, needsPositions):
			return nil, nil
		case b.Map.Latency == nil:
			return nil, err
		default:
			b.warn(node.span, err.Message+", so no position on this map is used", "write degrees, or give each edge its dist in km")
			return nil, nil
		}
	}
	return all, nil
}

func needsPositions(edge *mapItem) bool {
	_, timed := ownLatency(edge)
	_, measured := ownLength(edge)
	return !timed && !measured
}

func positionOf(node *mapItem) (*position, *source.Diagnostic) {
	latitude, longitude := node.get("latitude", "lat"), node.get("longitude", "lon")
	if latitude == "" || longitude == "" {
		return nil, nil
	}
	north, err := angle(node, latitude, 90)
	if err != nil {
		return nil, err
	}
	east, err := angle(node, longitude, 360)
	return &position{north, east}, err
}

func angle(item *mapItem, text string, most float64) (radians float64, fault *source.Diagnostic) {
	degrees, err := strconv.ParseFloat(text, 64)
	if err != nil || !(math.Abs(degrees) <= most) {
		return 0, source.Errorf(item.span, "%q is not a latitude or longitude", text).
			Mendf("write degrees, such as 48.85 or -3.7; for a map on a plane, give each edge its dist in km, or give import a latency")
	}
	return degrees * math.Pi / 180, nil
}

// kilometres is the great-circle distance on a sphere of the Earth's mean radius.
func kilometres(a, b *position) float64 {
	const radius = 6371.0088
	north, east := math.Sin((b.latitude-a.latitude)/2), math.Sin((b.longitude-a.longitude)/2)
	return 2 * radius * math.Asin(min(1, math.Sqrt(north*north+math.Cos(a.latitude)*math.Cos(b.latitude)*east*east)))
}

func ownLatency(edge *mapItem) (float64, bool) {
	return withUnit(edge.get("latency", "delay"), units.Dim{Time: 1})
}

// ownLength is in kilometres.
func ownLength(edge *mapItem) (float64, bool) {
	length, err := strconv.ParseFloat(edge.get("dist"), 64)
	return length, err == nil && length >= 0 && !math.IsInf(length, 0)
}

func (b *mapBuilder) latency(edge *mapItem) float64 {
	latency, timed := ownLatency(edge)
	if timed {
		return latency
	}
	if edge.get("latency", "delay") != "" {
		b.warn(edge.span, "the latency of an edge is ignored, since it is not a time with a unit", `write it like "5 ms"`)
	}

	length, measured := ownLength(edge)
	byLength := length * b.Map.LatencyPerKm
	from, to := b.places[edge.source], b.places[edge.target]
	switch {
	case measured && (b.Map.Distances || b.places == nil):
		return byLength
	case from != nil && to != nil:
		latency = kilometres(from, to) * b.Map.LatencyPerKm
	case b.Map.Latency != nil:
		latency = *b.Map.Latency
	case measured:
		return byLength
	default:
		b.noPosition.add(edge, "")
	}

	const tenth, kilometre = 0.1, 1
	if measured && math.Abs(latency-byLength) > tenth*byLength+kilometre*b.Map.LatencyPerKm {
		b.unusedLengths.add(edge, edge.get("dist"))
	}
	return latency
}
