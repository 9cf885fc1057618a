package routes

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/netmodels"
)

// A Trace describes the way from one node to another.
type Trace struct {
	Hops              []Hop
	Zones             []string // in the order that it enters them
	Latency, Distance float64
	Bottleneck        string
	Bandwidth         float64
}

// A Hop is one link of it.
type Hop struct {
	Link, Direction, Zone string
	Bandwidth, Latency    float64
}

// Trace finds the way between two nodes by their names. A zone stands for its gateway.
func (r *Routes) Trace(from, to string) (Trace, error) {
	a, errFrom := r.model.FindEnd(from)
	b, errTo := r.model.FindEnd(to)
	err := cmp.Or(errFrom, errTo)
	if err != nil {
		return Trace{}, err
	}
	way, choosers, err := r.model.Trace(a, b)
	if err != nil {
		return Trace{}, topology.ExplainRoute(err)
	}

	traced := Trace{Zones: []string{}, Latency: way.Latency(), Distance: way.Distance, Bandwidth: leastBandwidth(&way)}
	if way.Bottleneck() != nil {
		traced.Bottleneck = way.Bottleneck().Name()
	}
	for i, c := range way.Channels {
		traced.Hops = append(traced.Hops, hopOf(c, choosers.ByChannel[i]))
	}
	for _, z := range append(slices.Insert(choosers.Crossed, 0, r.model.ZoneOf(a)), r.model.ZoneOf(b)) {
		if z.Name() != "" && !slices.Contains(traced.Zones, z.Name()) {
			traced.Zones = append(traced.Zones, z.Name())
		}
	}
	return traced, nil
}

func hopOf(c *netmodels.Channel, chooser *netmodels.Zone) Hop {
	link := c.Link()
	hop := Hop{Link: link.Name(), Direction: "backward", Zone: chooser.Name(), Bandwidth: link.Spec().Bandwidth, Latency: link.Spec().Latency}
	if c == link.Forward() {
		hop.Direction = "forward"
	}
	return hop
}
