package interp

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// A connector finishes a declaration of the form "a -- b" at its stage, once the ends are known.
type connector struct {
	stage  stage
	finish func(a, b netmodels.Place) error
}

// betweenNodes makes a connector for which a zone stands for its gateway.
func (r *Run) betweenNodes(s stage, finish func(a, b netmodels.Node) error) connector {
	return connector{s, func(from, to netmodels.Place) error {
		a, errA := r.model.NodeFor(from)
		b, errB := r.model.NodeFor(to)
		if err := cmp.Or(errA, errB); err != nil {
			return err
		}
		return finish(a, b)
	}}
}

func (r *Run) deferConnection(site *vm.Site, args []value.Value) (value.Value, error) {
	closures, connecting := [2]value.Value{args[1], args[2]}, r.connecting
	r.later(connecting.stage, func() error {
		var ends [2]netmodels.Place
		for i, closure := range closures {
			end, err := r.machine.Call(closure)
			if err != nil {
				return err
			}
			if end.Missing() {
				return vm.Missing(end, site.Node.Args[1+i])
			}
			ends[i] = r.placeOf(end)
		}
		if err := connecting.finish(ends[0], ends[1]); err != nil {
			return source.Place(explainRoute(err), site.Node.Span)
		}
		return nil
	})
	return args[0], r.countDeclared()
}

func (r *Run) declareLink(d declaration) (value.Value, error) {
	signals, err := r.signals(d, "bandwidth", "latency", "up")
	if err != nil {
		return nothing(err)
	}
	link := r.model.AddLink("", netmodels.LinkSpec{Bandwidth: signals[0].initial, Latency: signals[1].initial, Duplex: duplexOf(d.key("sharing"))})
	for i, property := range []platform.Property{platform.Bandwidth, platform.Latency, platform.Up} {
		r.follow(signals[i], platform.Target{Link: link, Property: property})
	}
	if d.name != "" {
		if err := r.model.NameLink(link, d.name, d.Span); err != nil {
			return nothing(err)
		}
		r.namedLinks = append(r.namedLinks, link)
	}
	if err := r.noteLinkBuffers(d, link); err != nil {
		return nothing(err)
	}
	unnamed, at := d.name == "", d.Span
	r.connecting = r.betweenNodes(linkStage, func(a, b netmodels.Node) error {
		if unnamed {
			if err := r.model.NameAfterEnds(link, a, b, at); err != nil {
				return err
			}
		}
		return r.model.Join(link, a, b, true)
	})
	return value.Number(link.ID()), nil
}

func duplexOf(k key) netmodels.Duplex {
	switch k.Ref.Text {
	case "shared":
		return netmodels.Shared
	case "fatpipe":
		return netmodels.FatPipe
	}
	return netmodels.FullDuplex
}

func (r *Run) declareRoute(d declaration) (value.Value, error) {
	via, through, symmetric := d.key("via"), d.key("through"), d.key("symmetric").Num != 0
	if via.Given() == through.Given() {
		return nothing(problem("a route needs either via or through").Mendf("list its links with via = [...], or the nodes on its way with through = [...]"))
	}
	given, lay := via, r.layVia
	if through.Given() {
		given, lay = through, r.layThrough
	}
	items, err := presentItems(given.Value, given.node)
	if err != nil {
		return nothing(err)
	}
	items = slices.Clone(items)
	r.connecting = connector{routeStage, func(from, to netmodels.Place) error {
		route := platform.Route{From: from, To: to, Bypass: true, Span: d.Span}
		if err := lay(&route, items); err != nil {
			return source.Place(err, given.node.Span)
		}
		return r.model.AddRoute(route, symmetric)
	}}
	return r.label(d.name), nil
}

// layVia takes each link in the direction that carries on from the last.
// The first starts within the route's first place if it can, and else anywhere on that place's side; likewise the last.
func (r *Run) layVia(route *platform.Route, links []value.Value) error {
	within := func(place netmodels.Place, node netmodels.Node) bool {
		return r.model.Holds(place, netmodels.Place{Node: node})
	}
	at := route.From
	for i, item := range links {
		link := r.link(item)
		a, b, known := r.model.Ends(link)
		if !known {
			return problem("the link %s has no ends of its own, so its direction is unknown", link.Name()).Mendf("declare this route in the file that has the link")
		}

		starts := at
		if i == 0 && !within(at, a) && !within(at, b) {
			starts = r.side(route.From, route.To)
		}
		channel := link.Forward()
		if !within(starts, a) || starts != at && within(starts, b) && r.turnsBack(links, a, b) {
			a, b, channel = b, a, link.Backward()
		}
		if !within(starts, a) {
			return problem("the route has come to %s, but the link %s does not touch it", r.model.PlaceName(at), link.Name()).Mendf("list every link, in order")
		}

		if i == 0 {
			route.Entry = a
		}
		route.Channels = append(route.Channels, channel)
		route.Exit = b
		at = netmodels.Place{Node: b}
	}
	if len(links) == 0 || !within(r.side(route.To, route.From), route.Exit) {
		return problem("these links lead to %s, not to %s", r.model.PlaceName(at), r.model.PlaceName(route.To)).Mendf("list every link, in order")
	}
	return nil
}

// turnsBack reports whether the second of some links goes on from a, and not from b.
func (r *Run) turnsBack(links []value.Value, a, b netmodels.Node) bool {
	if len(links) < 2 {
		return false
	}
	c, d, _ := r.model.Ends(r.link(links[1]))
	return (c == a || d == a) && c != b && d != b
}

// side returns the widest place around one end of a route that does not hold the other.
func (r *Run) side(end, other netmodels.Place) netmodels.Place {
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

// doors returns the nodes that may stand for one end of a route: its own, then the gateways of the zones on its side.
func (r *Run) doors(end, other netmodels.Place) ([]netmodels.Node, error) {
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

func (r *Run) layThrough(route *platform.Route, nodes []value.Value) error {
	starts, errStart := r.doors(route.From, route.To)
	goals, errGoal := r.doors(route.To, route.From)
	err := cmp.Or(errStart, errGoal)
	if err != nil {
		return err
	}

	stops := [][]netmodels.Node{starts}
	for _, item := range nodes {
		stops = append(stops, []netmodels.Node{nodeOf(item)})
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
			return problem("no link joins %s and %s", r.model.Name(from[0]), r.model.Name(to[0])).Mendf("list every node between the two ends, in order")
		}
	}
	return r.layVia(route, links)
}

func (r *Run) firstLink(from, to []netmodels.Node) *netmodels.Link {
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
