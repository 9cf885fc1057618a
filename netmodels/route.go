package netmodels

import "github.com/gsl-sim/gsl/internal/hidden"

// A Route is the way from one node to another.
type Route struct {
	Channels []*Channel
	// Distance is latency that belongs to no link, as between coordinates.
	Distance float64
}

// Latency returns the route's present latency.
func (r *Route) Latency() float64 {
	latency := 0.0
	for _, c := range r.Channels {
		latency += c.link.latency
	}
	return latency + r.Distance
}

// Bottleneck returns the first of the links with the least bandwidth, or nil if there are none.
func (r *Route) Bottleneck() (least *Link) {
	for _, c := range r.Channels {
		if least == nil || c.link.bandwidth < least.bandwidth {
			least = c.link
		}
	}
	return least
}

// A walk builds a route from its start onwards. A router that leaves a child
// zone from a gateway first has the walk go there, which is a route of its own
// further down the tree.
type walk struct {
	platform *Platform
	Route
	at    Node
	legs  int // routes within zones
	gap   gap // the first that it met
	ends  [2]Node
	zones *Zones // if they are wanted
	zone  *Zone  // the one being crossed
	seen  struct {
		links    int
		distance float64
	} // what has been credited to zones

	course
	chose   bool // its key has had a choice
	blocked blockage
}

// Route appends the way from one node to another to r.
func (p *Platform) Route(r *Route, from, to Node) error { return p.follow(r, from, to, nil) }

// Zones says which zones had a part in a route.
type Zones struct {
	ByChannel []*Zone // the one that chose each
	Crossed   []*Zone // all of them, in order along the way, perhaps several times
}

// Trace returns the way from one node to another, and the zones that chose it.
func (p *Platform) Trace(from, to Node) (route Route, zones Zones, err error) {
	err = p.follow(&route, from, to, &zones)
	return route, zones, err
}

// follow keeps off the links that routes know to be down, unless that leaves no way.
func (p *Platform) follow(r *Route, from, to Node, zones *Zones) error {
	if p.avoided > 0 {
		if p.steer(r, from, to, course{view: settledLinks}, zones) {
			return nil
		}
		if zones != nil {
			*zones = Zones{}
		}
	}

	w := &p.walk
	*w = walk{platform: p, Route: *r, at: from, zones: zones, ends: [2]Node{from, to}}
	arrived := w.travel(to)
	if !arrived {
		return &NoRouteError{from, to, w.gap}
	}
	*r = w.Route
	return nil
}

// enter credits the latest channels to the zone being crossed, moves on to another, and returns the first.
func (w *walk) enter(z *Zone) (left *Zone) {
	for len(w.zones.ByChannel) < len(w.Channels) {
		w.zones.ByChannel = append(w.zones.ByChannel, w.zone)
	}
	if w.zone != nil && (len(w.Channels) > w.seen.links || w.Distance > w.seen.distance) {
		w.zones.Crossed = append(w.zones.Crossed, w.zone)
	}
	w.seen.links, w.seen.distance = len(w.Channels), w.Distance
	left, w.zone = w.zone, z
	return left
}

func (w *walk) reach(n Node) bool { return w.at == n || w.travel(n) }

func (w *walk) take(h *hop) bool {
	reached := w.reach(h.from)
	if !reached {
		return false
	}
	w.Channels, w.at = append(w.Channels, h.channels...), h.to
	return true
}

func (w *walk) travel(to Node) bool {
	from := w.at
	w.legs++
	z, a, b := w.platform.meet(Place{Node: from}, Place{Node: to})
	if w.zones != nil {
		defer w.enter(w.enter(z))
	}
	if w.course != (course{}) {
		return w.steerLeg(z, a, b, to)
	}
	return w.plainLeg(z, a, b, to)
}

// plainLeg goes to a node by the one way that a zone has between two of its vertices.
func (w *walk) plainLeg(z *Zone, a, b int32, to Node) bool {
	from := w.at
	h := z.bypass(from, to)
	if h != nil {
		if h.loops {
			return w.travel(h.from) && w.take(&h.hop) && w.travel(to)
		}
		return w.take(&h.hop) && w.reach(to)
	}

	if from == to && z.loopback != nil {
		w.Channels = append(w.Channels, &z.loopback.forward)
		return true
	}
	if z.router.cross(w, z, a, b) {
		return w.reach(to)
	}
	if w.gap.zone == nil && w.mayLeap(z, from, to) {
		w.at = to
		return true
	}
	if w.gap.zone == nil {
		w.gap = gap{z, from, to, a, b}
	}
	return false
}

// mayLeap reports whether a leg between two nodes of a zone, within a longer route, needs no connection.
func (w *walk) mayLeap(z *Zone, from, to Node) bool {
	return hidden.Of(z).Lenient && w.ends != [2]Node{from, to} && w.platform.ZoneOf(from) == z && w.platform.ZoneOf(to) == z
}

// bypass returns the one declared for the narrowest places around two nodes: the
// first whose wider place is fewest levels above its node, as in SimGrid.
func (z *Zone) bypass(from, to Node) *bypass {
	if z.bypasses == nil {
		return nil
	}
	around := func(places []Place, n Node) []Place {
		for at, more := (Place{Node: n}), true; more; at, more = z.platform.widen(at, z) {
			places = append(places, at)
		}
		return places
	}
	var room [2][8]Place
	sources, goals := around(room[0][:0], from), around(room[1][:0], to)
	for wider := range max(len(sources), len(goals)) {
		for other := 0; other <= wider; other++ {
			for _, level := range [2][2]int{{other, wider}, {wider, other}} {
				if level[0] >= len(sources) || level[1] >= len(goals) {
					continue
				}
				if h := z.bypasses[[2]Place{sources[level[0]], goals[level[1]]}]; h != nil {
					return h
				}
			}
		}
	}
	return nil
}

// widen returns the zone around a place, unless that is the outermost one to consider.
func (p *Platform) widen(at Place, outermost *Zone) (Place, bool) {
	around, _ := p.position(at)
	return Place{Zone: around}, around != outermost
}
