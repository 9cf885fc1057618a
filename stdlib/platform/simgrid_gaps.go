package platform

import (
	"fmt"

	"github.com/gsl-sim/gsl/netmodels"
)

// noteGateway keeps a node at which a route between zones starts or ends.
func (r *simgridReader) noteGateway(node netmodels.Node) {
	if !r.isGateway[node] {
		zone := r.ZoneOf(node)
		r.isGateway[node] = true
		r.gateways[zone] = append(r.gateways[zone], node)
	}
}

// warnOfGaps names the first host of a Full zone that has no route to a gateway there. SimGrid passes over that leg in silence.
func (r *simgridReader) warnOfGaps(e *element, zone *netmodels.Zone) {
	for _, child := range e.children {
		if child.name != "host" {
			continue
		}
		host := r.Lookup(r.prefix + child.get("id"))
		for _, gateway := range r.gateways[zone] {
			if host != gateway && !r.hasRoute(host, gateway) && !r.hasRoute(gateway, host) {
				message := fmt.Sprintf("no route joins %s to its zone's gateway %s, so that part of the way costs nothing, as in SimGrid", r.Name(host), r.Name(gateway))
				r.warn(child.span, message, "add a <route> between them")
				return
			}
		}
	}
}

func (r *simgridReader) hasRoute(from, to netmodels.Node) bool {
	_, direct := r.routes[routeKey{netmodels.Place{Node: from}, netmodels.Place{Node: to}, false}]
	_, bypass := r.routes[routeKey{netmodels.Place{Node: from}, netmodels.Place{Node: to}, true}]
	return direct || bypass
}
