package interp

import (
	"math"
	"slices"
)

// A Route describes the way from one node to another, as the platform starts.
type Route struct {
	From  string   `json:"from"`
	To    string   `json:"to"`
	Links []Hop    `json:"links"`
	Zones []string `json:"zones"` // in the order that it enters them
	// Latency includes Distance, the part that comes from coordinates and belongs to no link.
	Latency  float64 `json:"latency"`
	Distance float64 `json:"distance"`
	// Bottleneck is the first link with the least bandwidth. Without links it is empty, and Bandwidth is infinite.
	Bottleneck string `json:"bottleneck"`
	Bandwidth  Number `json:"bandwidth"`
}

// A Hop is one link of a route.
type Hop struct {
	Link      string  `json:"link"`
	Direction string  `json:"direction"` // "forward" or "backward"
	Zone      string  `json:"zone"`      // the one that chose it; empty at the top level
	Bandwidth float64 `json:"bandwidth"`
	Latency   float64 `json:"latency"`
}

// Route finds the way between two nodes by their names. A zone stands for its gateway.
func (r *Run) Route(from, to string) (*Route, error) {
	a, err := r.model.FindEnd(from)
	if err != nil {
		return nil, err
	}
	b, err := r.model.FindEnd(to)
	if err != nil {
		return nil, err
	}
	way, choosers, err := r.model.Trace(a, b)
	if err != nil {
		return nil, explainRoute(err)
	}
	route := &Route{From: from, To: to, Links: []Hop{}, Zones: []string{}, Latency: way.Latency(), Distance: way.Distance, Bandwidth: Number(math.Inf(1))}
	for i, c := range way.Channels {
		link := c.Link()
		hop := Hop{link.Name(), "backward", choosers.ByChannel[i].Name(), link.Spec().Bandwidth, link.Spec().Latency}
		if c == link.Forward() {
			hop.Direction = "forward"
		}
		route.Links = append(route.Links, hop)
	}
	for _, z := range append(slices.Insert(choosers.Crossed, 0, r.model.ZoneOf(a)), r.model.ZoneOf(b)) {
		if z.Name() != "" && !slices.Contains(route.Zones, z.Name()) {
			route.Zones = append(route.Zones, z.Name())
		}
	}
	if least := way.Bottleneck(); least != nil {
		route.Bottleneck, route.Bandwidth = least.Name(), Number(least.Spec().Bandwidth)
	}
	return route, nil
}
