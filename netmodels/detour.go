package netmodels

import "slices"

// A view says which links a walk must keep off.
type view uint8

const (
	allLinks     view = iota // none
	settledLinks             // those that the routes know to be down
	workingLinks             // those that are down
)

func (v view) bars(l *Link) bool {
	return v == settledLinks && l.avoided || v == workingLinks && l.down
}

// firstBarred returns nil if the view bars none of the channels.
func (v view) firstBarred(channels []*Channel) *Link {
	for _, c := range channels {
		if v.bars(c.link) {
			return c.link
		}
	}
	return nil
}

// A course is what steers a walk. The zero one takes the first shortest path, whatever has failed.
type course struct {
	view view
	key  uint64 // of a connection that takes one of the equal paths, and else 0
}

// rank orders the choices of one key. Taking the highest moves only the connections whose own choice has come or gone.
func rank(key uint64, choice int) uint64 {
	x := key + uint64(choice+1)*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// A blockage is a failed link on a route that is fixed.
type blockage struct {
	zone *Zone
	link *Link
}

// steer appends the way that a course takes to r, and reports whether there is one.
func (p *Platform) steer(r *Route, from, to Node, c course, zones *Zones) bool {
	w := &p.walk
	*w = walk{platform: p, Route: *r, at: from, zones: zones, ends: [2]Node{from, to}, course: c}
	arrived := w.travel(to)
	if arrived {
		*r = w.Route
	}
	return arrived
}

// steerLeg takes a walk with a course through the zone in which its position and a node meet.
func (w *walk) steerLeg(z *Zone, a, b int32, to Node) bool {
	from, start := w.at, len(w.Channels)
	fixed := z.bypass(from, to) != nil || from == to && z.loopback != nil
	g, isGraph := z.router.(*graph)
	tree, isTree := z.router.(*fatTree)

	var arrived bool
	switch {
	case isGraph && !fixed:
		arrived = g.steer(w, z, a, b, to)
	case isTree && !fixed:
		arrived = tree.steer(w, z, a, b)
	default:
		arrived = w.plainLeg(z, a, b, to)
		barred := w.view.firstBarred(w.Channels[start:])
		if arrived && barred != nil {
			w.blocked, arrived = blockage{z, barred}, false
		}
	}

	if !arrived && w.gap.zone == nil {
		w.gap = gap{z, from, to, a, b}
	}
	return arrived
}

// A checkpoint is a walk as it was, to try another way from.
type checkpoint struct {
	walk  walk
	zones Zones
}

func (w *walk) checkpoint() checkpoint {
	c := checkpoint{walk: *w}
	if w.zones != nil {
		c.zones = *w.zones
	}
	return c
}

func (w *walk) returnTo(c *checkpoint) {
	blocked, chose := w.blocked, w.chose
	*w = c.walk
	w.blocked, w.chose = blocked, chose
	if w.zones != nil {
		*w.zones = c.zones
	}
}

// forgetDetours drops what the graphs have worked out under a view.
func (p *Platform) forgetDetours(v view) {
	for _, d := range p.detours {
		clear(d.distances[v])
	}
}

func sameRoute(a, b *Route) bool {
	return a.Distance == b.Distance && slices.Equal(a.Channels, b.Channels)
}
