// Package power describes what hosts draw, for those who declare or import them and for the feature that meters them.
package power

import (
	"slices"

	"github.com/gsl-sim/gsl/netmodels"
)

// A Point is the power at a load, which is the share of a host's cores that compute.
type Point struct{ Load, Watts float64 }

// A Curve is what one host draws.
type Curve struct {
	// Idle is drawn at a load of exactly 0. SimGrid's curves jump from there to their first point.
	Idle, Off float64
	// Points rise in load from 0 to 1.
	Points []Point
	// FullSpeed, if it is not 0, makes a core that is slower than that count as partly loaded, as in SimGrid.
	FullSpeed float64
}

// At returns the power at a load from 0 to 1.
func (c *Curve) At(load float64) float64 {
	if load == 0 {
		return c.Idle
	}
	next := 1
	for next < len(c.Points)-1 && c.Points[next].Load <= load {
		next++
	}
	from, to := c.Points[next-1], c.Points[next]
	if load == to.Load {
		return to.Watts
	}
	return from.Watts + (to.Watts-from.Watts)*(load-from.Load)/(to.Load-from.Load)
}

func (c *Curve) equals(other *Curve) bool {
	return c.Idle == other.Idle && c.Off == other.Off && c.FullSpeed == other.FullSpeed && slices.Equal(c.Points, other.Points)
}

// A Group is a cluster or a farm. Hosts that are in neither have the zero Group.
type Group struct{ Kind, Name string }

// The kinds of groups.
const (
	Cluster = "cluster"
	Farm    = "farm"
)

// A Span is some consecutive hosts that have one curve.
type Span struct {
	First, End netmodels.Node
	Curve      *Curve
	Group      Group
}

// Spans are in the order of their nodes. A group has one.
type Spans []Span

// Add takes the hosts that were made last. It does nothing without a curve.
func (s *Spans) Add(first netmodels.Node, count int, curve *Curve, group Group) {
	if curve == nil {
		return
	}
	end := first + netmodels.Node(count)
	if len(*s) > 0 {
		last := &(*s)[len(*s)-1]
		if last.End == first && last.Group == group && last.Curve.equals(curve) {
			last.End = end
			return
		}
	}
	*s = append(*s, Span{First: first, End: end, Curve: curve, Group: group})
}

// Find returns the index of the span that holds a node, or else that of the next one.
func (s Spans) Find(node netmodels.Node) (index int, holds bool) {
	return slices.BinarySearchFunc(s, node, func(span Span, node netmodels.Node) int {
		switch {
		case span.End <= node:
			return -1
		case span.First > node:
			return 1
		}
		return 0
	})
}

// The names of the figures of energy, and the kind and the object of those that cover all hosts.
const (
	EnergyFigure = "energy"
	MeanFigure   = "mean_power"
	TotalKind    = "total"
	TotalObject  = "hosts"
)

// MostHosts is how many single hosts the figures name at most: those that have used most.
const MostHosts = 10

// IsFigure reports whether a figure with a name is one of energy.
func IsFigure(name string) bool { return name == EnergyFigure || name == MeanFigure }
