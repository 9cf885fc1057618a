package netmodels

import "slices"

// A Zone is a part of a platform with its own way of routing among its
// vertices, which are its nodes and its child zones.
type Zone struct {
	platform *Platform
	name     string
	parent   *Zone
	depth    int
	vertex   int32 // in its parent
	vertices int32
	router   router
	bypasses map[[2]Place]*bypass
	loopback *Link
	hiddenZone
	gateway Node
}

// A router finds routes between the vertices of one zone.
type router interface {
	// cross extends w from one vertex to another, and reports whether it can.
	cross(w *walk, z *Zone, from, to int32) bool
	// join adds a direct connection, and reports whether the router can use such.
	join(from, to int32, h *hop) bool
}

// A hop is a run of channels from one node to another.
type hop struct {
	from, to Node
	channels []*Channel
}

// Routing names a way of routing that needs no figures.
type Routing uint8

// The routings.
const (
	Dijkstra Routing = iota // shortest paths, found on demand and cached within a bound
	Floyd                   // the same paths, all kept once found
	Declared                // direct connections only
	Vivaldi                 // by the coordinates that AddPeer gives
)

// AddZone adds a child zone to z. It routes as Dijkstra until it is told otherwise.
func (z *Zone) AddZone(name string) *Zone {
	return &Zone{platform: z.platform, name: name, parent: z, depth: z.depth + 1, vertex: z.addVertices(1), router: new(graph), gateway: NoNode}
}

// SetRouting changes how a new zone routes. It reports false if the zone has connections that this routing cannot use.
func (z *Zone) SetRouting(routing Routing) bool {
	before, isNew := z.router.(*graph)
	if !isNew {
		return false
	}
	switch routing {
	case Declared:
		z.router = direct{}
	case Vivaldi:
		z.router = new(vivaldi)
	default:
		before.keepAll = routing == Floyd
		return true
	}
	for _, e := range before.edges {
		if !z.router.join(e.from, e.to, e.hop) {
			return false
		}
	}
	return true
}

// Depth returns how many zones hold z.
func (z *Zone) Depth() int { return z.depth }

// Gateway returns the node that stands for z as the end of a link, or NoNode.
func (z *Zone) Gateway() Node { return z.gateway }

// SetGateway gives z a gateway, which it must hold.
func (z *Zone) SetGateway(n Node) { z.gateway = n }

// Holds reports whether a place is the outer one, or lies anywhere within it.
func (p *Platform) Holds(outer, inner Place) bool {
	for inner != outer {
		if inner.Zone == p.root {
			return false
		}
		inner, _ = p.widen(inner, nil)
	}
	return true
}

func (z *Zone) addVertices(count int) (first int32) {
	first = z.vertices
	z.vertices += int32(count)
	return first
}

// Name returns the zone's name, which is empty for the root.
func (z *Zone) Name() string { return z.name }

// SetLoopback gives the link that carries what a node of z sends to itself, unless a route says otherwise.
func (z *Zone) SetLoopback(l *Link) { z.loopback = l }

// A Place is a node, or a whole zone.
type Place struct {
	Node Node
	Zone *Zone // nil for a node
}

// position returns the zone that directly holds a place, and its vertex there.
func (p *Platform) position(at Place) (*Zone, int32) {
	if at.Zone != nil {
		return at.Zone.parent, at.Zone.vertex
	}
	b := p.blockOf.At(at.Node)
	return b.zone, b.vertex + int32(at.Node-b.first)
}

// meet returns the lowest zone that holds two places, and the vertices in it that hold each.
func (p *Platform) meet(a, b Place) (z *Zone, from, to int32) {
	z, from = p.position(a)
	other, to := p.position(b)
	for z != other {
		if z.depth >= other.depth {
			z, from = z.parent, z.vertex
		} else {
			other, to = other.parent, other.vertex
		}
	}
	return z, from, to
}

// Connect makes channels a direct connection from one node to another, in the
// lowest zone that holds both. A node in a child zone is that zone's gateway for
// it. Connect returns the zone if it is of a kind that takes no connections, and otherwise nil.
func (p *Platform) Connect(from, to Node, channels []*Channel) (refuses *Zone) {
	z, a, b := p.meet(Place{Node: from}, Place{Node: to})
	if from == to {
		p.Bypass(Place{Node: from}, Place{Node: to}, from, to, channels, false)
	} else if !z.router.join(a, b, &hop{from, to, channels}) {
		return z
	}
	return nil
}

// Common returns the lowest zone that holds two places.
func (p *Platform) Common(a, b Place) *Zone {
	z, _, _ := p.meet(a, b)
	return z
}

type bypass struct {
	hop
	loops bool
}

// Bypass makes all that goes from one place to another take the given channels,
// between two nodes within those places, whatever the zones would choose. If it
// loops, a route that is at one of those nodes already adds that node's route to itself, as in SimGrid.
func (p *Platform) Bypass(from, to Place, entry, exit Node, channels []*Channel, loops bool) {
	z := p.Common(from, to)
	if z.bypasses == nil {
		z.bypasses = map[[2]Place]*bypass{}
	}
	z.bypasses[[2]Place{from, to}] = &bypass{hop{entry, exit, channels}, loops}
}

// Reversed returns the channels of the way back.
func Reversed(channels []*Channel) []*Channel {
	back := make([]*Channel, 0, len(channels))
	for _, c := range slices.Backward(channels) {
		back = append(back, c.Reverse())
	}
	return back
}

// direct routes over single connections, the first that was made for each pair.
type direct map[[2]int32]*hop

func (d direct) join(from, to int32, h *hop) bool {
	if d[[2]int32{from, to}] == nil {
		d[[2]int32{from, to}] = h
	}
	return true
}

func (d direct) cross(w *walk, _ *Zone, from, to int32) bool {
	h := d[[2]int32{from, to}]
	return from == to || h != nil && w.take(h)
}
