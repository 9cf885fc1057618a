package netmodels

const (
	routeCacheBits = 13
	// A route that one router has found alone is as quick to find again as to look up.
	leastLegs = 3
	// Longer routes are rare, and would make the memory that this takes grow with the platform.
	mostCachedChannels = 128
)

// A cachedRoute is one through several zones, with its way back if the model uses that.
type cachedRoute struct {
	from, to Node
	forward  int32 // how many of the channels lead there; 0 in a place that is not yet used
	Route
}

// findRoute returns the network's own copy, which is good until the next call. Each pair
// of nodes has one place where its route may be kept, so the memory that this takes is bounded.
func (n *Network) findRoute(from, to Node) (*cachedRoute, error) {
	place := (uint32(from)*0x85ebca6b + uint32(to)) * 0x9e3779b1 >> (32 - routeCacheBits)
	if n.routeCache != nil && n.routeCache[place].forward > 0 && n.routeCache[place].from == from && n.routeCache[place].to == to {
		return &n.routeCache[place], nil
	}
	r := &n.route
	r.Channels, r.Distance = r.Channels[:0], 0
	err := n.platform.Route(&r.Route, from, to)
	if err != nil {
		return nil, err
	}

	legs, distance := n.platform.walk.legs, r.Distance
	r.from, r.to = from, to
	r.forward = int32(len(r.Channels))
	if n.factors.CrossTraffic {
		_ = n.platform.Route(&r.Route, to, from) // with no way back there is no cross traffic
		r.Distance = distance
	}

	if legs < leastLegs || len(r.Channels) > mostCachedChannels {
		return r, nil
	} else if n.routeCache == nil {
		n.routeCache = new([1 << routeCacheBits]cachedRoute)
	}
	kept := &n.routeCache[place]
	*kept = cachedRoute{from, to, r.forward, Route{Channels: append(kept.Channels[:0], r.Channels...), Distance: r.Distance}}
	return kept, nil
}
