package netmodels

import (
	"cmp"
	"maps"
	"slices"
)

// A Connection is a direct way from one node to another.
type Connection struct {
	From, To Node
	Channels []*Channel
}

// Parent returns the zone that holds z, or nil for the root.
func (z *Zone) Parent() *Zone { return z.parent }

// Connections returns those of z, in a fixed order. It reports false for a zone that computes its routes and has none to list.
func (z *Zone) Connections() (all []Connection, listed bool) {
	add := func(h *hop) { all = append(all, Connection{h.from, h.to, h.channels}) }
	switch router := z.router.(type) {
	case *graph:
		for _, e := range router.edges {
			add(e.hop)
		}
	case direct:
		for _, pair := range slices.SortedFunc(maps.Keys(router), func(a, b [2]int32) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) }) {
			add(router[pair])
		}
	default:
		return nil, false
	}
	return all, true
}
