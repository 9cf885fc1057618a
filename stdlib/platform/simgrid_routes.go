package platform

import (
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

func (r *simgridReader) node(t *tag, attribute string) netmodels.Node {
	node, err := r.FindNode(t.get(attribute))
	t.fail(attribute, err)
	return node
}

func (r *simgridReader) route(e *element) error {
	t := newTag(e, "src dst", "symmetrical")
	from, to, channels := r.node(t, "src"), r.node(t, "dst"), r.channels(t)
	symmetric := t.choice("symmetrical", "YES", "NO") == "YES"
	if t.err != nil {
		return t.err
	}
	return r.AddRoute(Route{From: netmodels.Place{Node: from}, To: netmodels.Place{Node: to}, Entry: from, Exit: to, Channels: channels, Span: e.span}, symmetric)
}

func (r *simgridReader) channels(route *tag) (channels []*netmodels.Channel) {
	route.allow("link_ctn")
	for _, e := range route.children {
		if route.err != nil {
			return nil
		}
		t := newTag(e, "id", "direction")
		channels = append(channels, r.channel(t, "id", t.choice("direction", "NONE", "UP", "DOWN")))
		route.fail("", t.err)
	}
	return channels
}

// channel finds one direction of the link that an attribute names. SimGrid
// sees a split-duplex link x as two links, x_UP and x_DOWN.
func (r *simgridReader) channel(t *tag, attribute, direction string) *netmodels.Channel {
	name := t.get(attribute)
	for _, way := range []string{"UP", "DOWN"} {
		if base, found := strings.CutSuffix(name, "_"+way); found && !r.HasLink(name) && r.HasLink(base) {
			name, direction = base, way
		}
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
