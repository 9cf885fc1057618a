package network

import (
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/steering"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

type routeKeys struct{ reroute, multipath entry.Param }

func addRouteKeys(keys *entry.Params) routeKeys {
	return routeKeys{
		reroute: keys.Optional("reroute", "time", vocab.NotNegative,
			"how long routes take to settle after a link fails or comes back; without it they never change"),
		multipath: keys.Choice("multipath", "single", "how connections use equal paths", "single", "ecmp"),
	}
}

func (k routeKeys) configure(n *Network, d entry.Declaration) {
	settings := &steering.Settings{Reroute: d.Given(k.reroute), SettleTime: d.Or(k.reroute, 0), ECMP: d.Text(k.multipath) == "ecmp"}
	if settings.Reroute {
		settings.Blocked = n.fixedRouteWarner(d.Node(k.reroute).Span)
		hidden.Of(n.config).Steering = settings
	}
	if settings.ECMP {
		settings.Draws = *n.run.Draws.For("paths", 0)
		settings.Chose = func() { n.run.Draws.Made = true }
		n.run.Draws.Possible = true
		hidden.Of(n.config).Steering = settings
	}
}

// fixedRouteWarner returns a function that warns once for each zone.
func (n *Network) fixedRouteWarner(at source.Span) func(zone, link string) {
	warned := map[string]bool{}
	return func(zone, link string) {
		if warned[zone] {
			return
		}
		warned[zone] = true

		where := "at the top level"
		if zone != "" {
			where = "in the zone " + zone
		}
		w := warning.At(at, warning.FixedRoute, "a transfer failed at the link %s, since its route %s is fixed and cannot go round", link, where)
		n.run.Warnings.Add(w.Mendf("only fat trees and zones that route by dijkstra or floyd go round, and not where a route declaration fixes the way"))
	}
}
