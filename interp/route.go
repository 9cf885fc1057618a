package interp

import (
	"github.com/gsl-sim/gsl/internal/features/routes"
	"github.com/gsl-sim/gsl/internal/kernel"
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
	way, err := kernel.State[routes.Routes](r.core()).Trace(from, to)
	if err != nil {
		return nil, err
	}
	return &Route{
		From: from, To: to, Links: convert(way.Hops, func(h routes.Hop) Hop { return Hop(h) }), Zones: way.Zones,
		Latency: way.Latency, Distance: way.Distance, Bottleneck: way.Bottleneck, Bandwidth: Number(way.Bandwidth),
	}, nil
}
