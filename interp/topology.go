package interp

import (
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/interp/internal/value"
	"github.com/gsl-sim/gsl/interp/internal/vm"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// A connector finishes a declaration of the form "a -- b" at its stage, once the ends are known.
type connector struct {
	stage  stage
	finish func(a, b netmodels.Node) error
}

func (r *Run) deferConnection(site *vm.Site, args []value.Value) (value.Value, error) {
	closures, connecting := [2]value.Value{args[1], args[2]}, r.connecting
	r.later(connecting.stage, func() error {
		var ends [2]netmodels.Node
		for i, closure := range closures {
			end, err := r.machine.Call(closure)
			if err != nil {
				return err
			}
			if end.Missing() {
				return vm.Missing(end, site.Node.Args[1+i])
			}
			ends[i] = netmodels.Node(end.Num)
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
	r.connecting = connector{linkStage, func(a, b netmodels.Node) error { return r.connect(link, a, b, d.Span) }}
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

func (r *Run) connect(link *netmodels.Link, a, b netmodels.Node, at source.Span) error {
	r.ends[link] = [2]netmodels.Node{a, b}
	pair := [2]netmodels.Node{min(a, b), max(a, b)}
	if r.firstLink[pair] == nil {
		r.firstLink[pair] = link
	}
	if first := r.firstLink[pair]; a != b || first == link {
		r.model.Connect(a, b, []*netmodels.Channel{link.Forward()})
	}
	if a != b {
		r.model.Connect(b, a, []*netmodels.Channel{link.Backward()})
	}
	if link.Name() != "" {
		return nil
	}
	name := r.model.Name(a) + "--" + r.model.Name(b)
	if r.parallel[name]++; r.parallel[name] > 1 {
		name += fmt.Sprintf("#%d", r.parallel[name])
	}
	return r.model.NameLink(link, name, at)
}

func (r *Run) declareRoute(d declaration) (value.Value, error) {
	via, through, symmetric := d.key("via"), d.key("through"), d.key("symmetric").Num != 0
	if via.Given() == through.Given() {
		return nothing(problem("a route needs either via or through").Mendf("list its links with via = [...], or the nodes on its way with through = [...]"))
	}
	given, channelsOf := via, r.channelsVia
	if through.Given() {
		given, channelsOf = through, r.channelsThrough
	}
	items, err := presentItems(given.Value, given.node)
	if err != nil {
		return nothing(err)
	}
	items = slices.Clone(items)
	r.connecting = connector{routeStage, func(a, b netmodels.Node) error {
		channels, err := channelsOf(a, b, items)
		if err != nil {
			return source.Place(err, given.node.Span)
		}
		return r.model.AddRoute(platform.Route{
			From: netmodels.Place{Node: a}, To: netmodels.Place{Node: b}, Entry: a, Exit: b, Channels: channels, Bypass: true, Span: d.Span,
		}, symmetric)
	}}
	return r.label(d.name), nil
}

// channelsVia takes each link in the direction that carries on from the last.
func (r *Run) channelsVia(at, goal netmodels.Node, links []value.Value) (channels []*netmodels.Channel, err error) {
	for _, item := range links {
		link := r.link(item)
		switch ends, known := r.ends[link]; {
		case !known:
			// An imported link has no ends of its own.
			channels, at = append(channels, link.Forward()), netmodels.NoNode
		case at == netmodels.NoNode:
			return nil, problem("the direction of %s is unknown after an imported link", link.Name()).Mendf("list the script's own links first")
		case ends[0] == at:
			channels, at = append(channels, link.Forward()), ends[1]
		case ends[1] == at:
			channels, at = append(channels, link.Backward()), ends[0]
		default:
			return nil, problem("the route has come to %s, but the link %s does not touch it", r.model.Name(at), link.Name()).Mendf("list every link, in order")
		}
	}
	if at != goal && at != netmodels.NoNode {
		return nil, problem("these links lead to %s, not to %s", r.model.Name(at), r.model.Name(goal)).Mendf("list every link, in order")
	}
	return channels, nil
}

func (r *Run) channelsThrough(start, goal netmodels.Node, nodes []value.Value) ([]*netmodels.Channel, error) {
	var links []value.Value
	at := start
	for _, item := range append(nodes, value.Number(goal)) {
		next := netmodels.Node(item.Num)
		link := r.firstLink[[2]netmodels.Node{min(at, next), max(at, next)}]
		if link == nil {
			return nil, problem("no link joins %s and %s", r.model.Name(at), r.model.Name(next)).Mendf("list every node between the two ends, in order")
		}
		links, at = append(links, value.Number(link.ID())), next
	}
	return r.channelsVia(start, goal, links)
}
