package platform

import (
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

// A Route is a declared way from one place to another.
type Route struct {
	From, To    netmodels.Place
	Entry, Exit netmodels.Node // where the channels start and end
	Channels    []*netmodels.Channel
	// Bypass makes it override the zones' routing. Otherwise it is a connection for them to use.
	Bypass bool
	Span   source.Span
}

type routeKey struct {
	from, to netmodels.Place
	bypass   bool
}

// AddRoute declares a route and, if it is symmetric, its reverse.
func (m *Model) AddRoute(r Route, symmetric bool) error {
	key := routeKey{r.From, r.To, r.Bypass}
	if first, taken := m.routes[key]; taken {
		return declaredTwice("the route from "+m.placeName(r.From)+" to "+m.placeName(r.To), r.Span, first).
			Mendf("remove one; a route also declares the way back, unless it says that it is not symmetric")
	}
	m.routes[key] = r.Span
	if r.Bypass {
		m.Bypass(r.From, r.To, r.Entry, r.Exit, r.Channels)
	} else {
		m.Connect(r.Entry, r.Exit, r.Channels)
	}
	if !symmetric || r.From == r.To {
		return nil
	}
	return m.AddRoute(Route{r.To, r.From, r.Exit, r.Entry, netmodels.Reversed(r.Channels), r.Bypass, r.Span}, false)
}

func (m *Model) placeName(at netmodels.Place) string {
	if at.Zone != nil {
		return at.Zone.Name()
	}
	return m.Name(at.Node)
}
