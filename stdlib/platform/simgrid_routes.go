package platform

import (
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

func (r *simgridReader) node(t *tag, attribute string) netmodels.Node {
	node, err := r.FindNode(r.prefix + t.get(attribute))
	t.fail(attribute, err)
	return node
}

// route reads any of the tags for a route or a bypass, between nodes or between zones.
func (r *simgridReader) route(e *element, zone *netmodels.Zone) error {
	bypass, ofZones := strings.HasPrefix(e.name, "bypass"), e.name != "route" && e.name != "bypassRoute"
	optional := ""
	if ofZones {
		optional = "gw_src gw_dst"
	}
	if !bypass {
		optional += " symmetrical"
	}
	t := newTag(e, "src dst", optional)
	route := Route{Bypass: bypass, loops: bypass && ofZones, Span: e.span}
	route.From, route.Entry = r.end(t, "src", ofZones)
	route.To, route.Exit = r.end(t, "dst", ofZones)
	route.Channels, route.back = r.channels(t)
	symmetric := !bypass && t.choice("symmetrical", "YES", "NO") == "YES"
	if t.err != nil {
		return t.err
	}
	if bypass && (r.Common(route.From, route.To) != zone || !ofZones && (r.ZoneOf(route.Entry) != zone || r.ZoneOf(route.Exit) != zone)) {
		r.warn(e.span, "a bypass outside the zone where its ends meet is ignored, as in SimGrid", "move it into that zone")
		return nil
	}
	if ofZones {
		r.noteGateway(route.Entry)
		r.noteGateway(route.Exit)
	}
	return r.AddRoute(route, symmetric)
}

// end returns one end of a route, and the node where its links start or stop.
func (r *simgridReader) end(t *tag, attribute string, isZone bool) (netmodels.Place, netmodels.Node) {
	if !isZone {
		node := r.node(t, attribute)
		return netmodels.Place{Node: node}, node
	}
	place, err := r.findPlace(r.prefix + t.get(attribute))
	t.fail(attribute, err)
	gateway := "gw_" + attribute
	if t.get(gateway) == "" {
		node, err := r.NodeFor(place)
		if err != nil {
			t.fail(attribute, source.Place(err, t.span).Mendf(`name one with %s="..."`, gateway))
		}
		return place, node
	}
	node := r.node(t, gateway)
	if t.err == nil {
		t.fail(gateway, r.CheckWithin(place, node))
	}
	return place, node
}

func (r *simgridReader) channels(route *tag) (channels, back []*netmodels.Channel) {
	route.allow("link_ctn")
	for _, e := range route.children {
		t := newTag(e, "id", "direction")
		direction := t.choice("direction", "NONE", "UP", "DOWN")
		c := r.channel(t, "id", direction)
		route.fail("", t.err)
		if route.err != nil {
			return nil, nil
		}

		// Half of a split link that is named as a link of its own, such as x_UP, is used both ways.
		channels = append(channels, c)
		if direction != "NONE" || c.Link().Spec().Duplex != netmodels.FullDuplex {
			c = c.Reverse()
		}
		back = append(back, c)
	}
	slices.Reverse(back)
	return channels, back
}

// channel finds one direction of the link that an attribute names. SimGrid
// sees a split-duplex link x as two links, x_UP and x_DOWN.
func (r *simgridReader) channel(t *tag, attribute, direction string) *netmodels.Channel {
	name := r.prefix + t.get(attribute)
	for _, way := range []string{"UP", "DOWN"} {
		base, found := strings.CutSuffix(name, "_"+way)
		if found && r.links[name].link == nil && r.LinkCalled(base) != nil {
			name, direction = base, way
		}
	}
	if t.get(attribute) == loopbackName && r.loopback != nil {
		return r.loopback.Forward()
	}
	link, err := r.FindLink(name)
	switch {
	case err != nil:
		t.fail(attribute, err)
		return nil
	case direction == "DOWN":
		return link.Backward()
	case direction != "UP" && link.Spec().Duplex == netmodels.FullDuplex:
		t.fail(attribute, source.Errorf(source.Span{}, "the link %s is SPLITDUPLEX, so it needs a direction", name).Mendf(`add direction="UP" or direction="DOWN"`))
	}
	return link.Forward()
}
