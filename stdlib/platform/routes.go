package platform

import (
	"cmp"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

// A Route is a declared way from one place to another.
type Route struct {
	From, To    netmodels.Place
	Entry, Exit netmodels.Node // where the channels start and end
	Channels    []*netmodels.Channel
	back        []*netmodels.Channel // if the way back is not simply the reverse
	// Bypass makes it override the zones' routing. Otherwise it is a connection for them to use.
	Bypass bool
	loops  bool // see Platform.Bypass
	Span   source.Span
}

type routeKey struct {
	from, to netmodels.Place
	bypass   bool
}

// AddRoute declares a route and, if it is symmetric, its reverse.
func (m *Model) AddRoute(r Route, symmetric bool) error {
	if (r.From != r.To || r.From.Zone != nil) && (m.Holds(r.From, r.To) || m.Holds(r.To, r.From)) {
		return source.Errorf(r.Span, "one end of this route lies within the other").Mendf("join two places that are apart")
	}
	err := cmp.Or(m.checkEnd(r, r.From, r.Entry), m.checkEnd(r, r.To, r.Exit))
	if err != nil {
		return source.Place(err, r.Span)
	}
	key := routeKey{r.From, r.To, r.Bypass}
	if first, taken := m.routes[key]; taken {
		return declaredTwice("the route from "+m.PlaceName(r.From)+" to "+m.PlaceName(r.To), r.Span, first).
			Mendf("remove one; a route also declares the way back, unless it says that it is not symmetric")
	}
	m.routes[key] = r.Span
	if r.Bypass {
		m.Bypass(r.From, r.To, r.Entry, r.Exit, r.Channels, r.loops)
	} else {
		err := m.connect(r.Entry, r.Exit, r.Channels, r.Span)
		if err != nil {
			return err
		}
	}

	if !symmetric || r.From == r.To {
		return nil
	}
	if r.back == nil {
		r.back = netmodels.Reversed(r.Channels)
	}
	r.From, r.To, r.Entry, r.Exit, r.Channels = r.To, r.From, r.Exit, r.Entry, r.back
	return m.AddRoute(r, false)
}

// checkEnd lets a bypass begin or end outside its place, if the gap lies in a zone below the one where its places meet.
// Only narrower bypasses apply there, so routing the gap cannot come back to this one.
func (m *Model) checkEnd(r Route, place netmodels.Place, node netmodels.Node) error {
	meeting := m.Common(r.From, r.To)
	if r.Bypass && !r.loops && m.Common(place, netmodels.Place{Node: node}).Depth() > meeting.Depth() {
		return nil
	}
	return m.CheckWithin(place, node)
}

// PlaceName returns the name of a node or a zone.
func (m *Model) PlaceName(at netmodels.Place) string {
	if at.Zone != nil {
		return at.Zone.Name()
	}
	return m.Name(at.Node)
}
