package netmodels

import "math"

// BestCase returns the least latency and the most bandwidth that Forecast can give
// between two nodes, whatever the load. They hold for as long as Era gives the same.
func (m networkMethods) BestCase(from, to Node) (latency, bandwidth float64) {
	n := m.network
	route := &n.route.Route
	route.Channels, route.Distance = route.Channels[:0], 0
	if !n.UsesRoutes() || n.platform.Route(route, from, to) != nil {
		return 0, math.Inf(1)
	}

	narrowest := route.Bottleneck()
	if narrowest == nil || n.tcp.Control != nil { // TCP may ask for more than there is
		return route.Latency(), math.Inf(1)
	}
	return route.Latency(), narrowest.bandwidth
}

// Era counts the changes of links' latencies and bandwidths. It is not steady while routes go round failures.
func (m networkMethods) Era() (era uint64, steady bool) {
	n := m.network
	return n.era, n.unsettled == 0 && n.platform.avoided == 0
}
