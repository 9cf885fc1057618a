package netmodels

const (
	recallBits = 13
	// A route that one router has found alone is as quick to find again as to look up.
	leastLegs = 3
	// Longer routes are rare, and would make the memory that this takes grow with the platform.
	mostRecalledChannels = 128
)

// A recalled route is one through several zones, with its way back if the model uses that.
type recalled struct {
	from, to Node
	forward  int32 // how many of the channels lead there; 0 in a place that is not yet used
	Route
}

// findRoute returns the network's own copy, which is good until the next call. Each pair
// of nodes has one place where its route may be kept, so the memory that this takes is bounded.
func (n *Network) findRoute(from, to Node) (*recalled, error) {
	place := (uint32(from)*0x85ebca6b + uint32(to)) * 0x9e3779b1 >> (32 - recallBits)
	if n.recalled != nil && n.recalled[place].forward > 0 && n.recalled[place].from == from && n.recalled[place].to == to {
		return &n.recalled[place], nil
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

	if legs < leastLegs || len(r.Channels) > mostRecalledChannels {
		return r, nil
	} else if n.recalled == nil {
		n.recalled = new([1 << recallBits]recalled)
	}
	kept := &n.recalled[place]
	*kept = recalled{from, to, r.forward, Route{Channels: append(kept.Channels[:0], r.Channels...), Distance: r.Distance}}
	return kept, nil
}
