package routes

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// layVia takes each link in the direction that carries on from the last.
// The first starts within the route's first place if it can, and else anywhere on that place's side; likewise the last.
func (r *Routes) layVia(route *platform.Route, links []value.Value) error {
	at := route.From
	for i, item := range links {
		link := r.topology.Link(item)
		a, b, known := r.model.Ends(link)
		if !known {
			return say.Errorf("the link %s has no ends of its own, so its direction is unknown", link.Name()).Mendf("declare this route in the file that has the link")
		}

		starts := at
		if i == 0 && !r.within(at, a) && !r.within(at, b) {
			starts = r.side(route.From, route.To)
		}
		channel := link.Forward()
		if !r.within(starts, a) || starts != at && r.within(starts, b) && r.turnsBack(links, a, b) {
			a, b = b, a
			channel = link.Backward()
		}
		if !r.within(starts, a) {
			return say.Errorf("the route has come to %s, but the link %s does not touch it", r.model.PlaceName(at), link.Name()).Mendf("list every link, in order")
		}

		if i == 0 {
			route.Entry = a
		}
		route.Channels = append(route.Channels, channel)
		route.Exit = b
		at = netmodels.Place{Node: b}
	}
	if len(links) == 0 || !r.within(r.side(route.To, route.From), route.Exit) {
		return say.Errorf("these links lead to %s, not to %s", r.model.PlaceName(at), r.model.PlaceName(route.To)).Mendf("list every link, in order")
	}
	return nil
}

func (r *Routes) within(place netmodels.Place, node netmodels.Node) bool {
	return r.model.Holds(place, netmodels.Place{Node: node})
}

// turnsBack reports whether the second of some links goes on from a, and not from b.
func (r *Routes) turnsBack(links []value.Value, a, b netmodels.Node) bool {
	if len(links) < 2 {
		return false
	}
	c, d, _ := r.model.Ends(r.topology.Link(links[1]))
	return (c == a || d == a) && c != b && d != b
}

// side returns the widest place around one end of a route that does not hold the other.
func (r *Routes) side(end, other netmodels.Place) netmodels.Place {
	around := end.Zone
	if around == nil {
		around = r.model.ZoneOf(end.Node)
	}
	for !r.model.Holds(netmodels.Place{Zone: around}, other) {
		end = netmodels.Place{Zone: around}
		around = around.Parent()
	}
	return end
}

// entrances returns the nodes that may stand for one end of a route: its own, then the gateways of the zones on its side.
func (r *Routes) entrances(end, other netmodels.Place) ([]netmodels.Node, error) {
	own, err := r.model.NodeFor(end)
	if err != nil {
		return nil, err
	}
	nodes := []netmodels.Node{own}
	side := r.side(end, other)
	for z := r.model.ZoneOf(own); z != nil && r.model.Holds(side, netmodels.Place{Zone: z}); z = z.Parent() {
		if z.Gateway() != netmodels.NoNode {
			nodes = append(nodes, z.Gateway())
		}
	}
	return nodes, nil
}

func (r *Routes) layThrough(route *platform.Route, nodes []value.Value) error {
	starts, errStart := r.entrances(route.From, route.To)
	goals, errGoal := r.entrances(route.To, route.From)
	err := cmp.Or(errStart, errGoal)
	if err != nil {
		return err
	}

	stops := [][]netmodels.Node{starts}
	for _, item := range nodes {
		stops = append(stops, []netmodels.Node{topology.NodeOf(item)})
	}
	stops = append(stops, goals)

	var links []value.Value
	for i := 1; i < len(stops); i++ {
		from, to := stops[i-1], stops[i]
		link := r.firstLink(from, to)
		switch {
		case link != nil:
			links = append(links, value.Number(link.ID()))
		case len(nodes) > 0 && (i == 1 && slices.Contains(from, to[0]) || i == len(stops)-1 && slices.Contains(to, from[0])):
			// A gateway is listed, and the gap to it is routed as usual.
		default:
			return say.Errorf("no link joins %s and %s", r.model.Name(from[0]), r.model.Name(to[0])).Mendf("list every node between the two ends, in order")
		}
	}
	return r.layVia(route, links)
}

func (r *Routes) firstLink(from, to []netmodels.Node) *netmodels.Link {
	for _, a := range from {
		for _, b := range to {
			link := r.model.LinkBetween(a, b)
			if link != nil {
				return link
			}
		}
	}
	return nil
}
