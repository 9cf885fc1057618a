package interp

import (
	"math"
	"strings"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// The verbs and fields by which scripts see and change hosts, links and resources.

// nodeOf returns a host's node, or that which a site, a disk or a tape keeps in its tag.
func nodeOf(v value.Value) netmodels.Node {
	if v.Ref != nil {
		return netmodels.Node(v.Ref.Tag)
	}
	return netmodels.Node(v.Num)
}

func nodeValue(node netmodels.Node) value.Value {
	if node == netmodels.NoNode {
		return value.Nil()
	}
	return value.Number(node)
}

func (r *Run) link(v value.Value) *netmodels.Link { return r.model.Links()[int(v.Num)] }

// fieldOf makes the native of a field, from the way to find its object.
func fieldOf[T any](find func(value.Value) T) func(func(T) value.Value) vm.Native {
	return func(get func(T) value.Value) vm.Native {
		return query(func(args []value.Value) value.Value { return get(find(args[0])) })
	}
}

func (r *Run) platformNatives() natives {
	host, link := fieldOf(nodeOf), fieldOf(r.link)
	res := fieldOf(func(v value.Value) *resource { return r.resources[int(v.Num)] })
	return natives{
		"hosts":   r.allNodes(true),
		"routers": r.allNodes(false),
		"links":   query(func([]value.Value) value.Value { return linkList(r.model.DeclaredLinks()) }),
		"host":    r.findHost,
		"link":    r.findLink,
		"route": r.routeQuery(func(route *netmodels.Route) value.Value {
			links := make([]*netmodels.Link, len(route.Channels))
			for i, c := range route.Channels {
				links[i] = c.Link()
			}
			return linkList(links)
		}),
		"latency": r.routeQuery(func(route *netmodels.Route) value.Value { return value.Number(route.Latency()) }),
		"bandwidth": r.routeQuery(func(route *netmodels.Route) value.Value {
			if least := route.Bottleneck(); least != nil {
				return value.Number(least.Spec().Bandwidth)
			}
			return value.Number(math.Inf(1))
		}),
		"property host": query(func(args []value.Value) value.Value {
			return property(r.model.Hosts.At(nodeOf(args[0])).Properties, args[1])
		}),
		"fail host": r.setter(platform.Up, false, 0), "restore host": r.setter(platform.Up, false, 1),
		"fail link": r.setter(platform.Up, true, 0), "restore link": r.setter(platform.Up, true, 1),
		"profile map": r.profileOfPoints, "profile string": r.profileOfFile, "profile func": r.profileOfFunc,

		"host.name":   host(func(n netmodels.Node) value.Value { return value.String(r.model.Name(n)) }),
		"host.speed":  host(func(n netmodels.Node) value.Value { return value.Number(r.cpu(n).speed) }),
		"host.speed=": r.setter(platform.Speed, false, 0),
		"host.cores":  host(func(n netmodels.Node) value.Value { return value.Number(r.model.Hosts.At(n).Cores) }),
		"host.load":   host(func(n netmodels.Node) value.Value { return value.Number(len(r.cpu(n).tasks)) }),
		"host.zone":   host(func(n netmodels.Node) value.Value { return value.String(r.model.ZoneOf(n).Name()) }),
		"host.up":     host(func(n netmodels.Node) value.Value { return value.Bool(r.hostUp(n)) }),

		"link.name":       link(func(l *netmodels.Link) value.Value { return value.String(l.Name()) }),
		"link.bandwidth":  link(func(l *netmodels.Link) value.Value { return value.Number(l.Spec().Bandwidth) }),
		"link.bandwidth=": r.setter(platform.Bandwidth, true, 0),
		"link.latency":    link(func(l *netmodels.Link) value.Value { return value.Number(l.Spec().Latency) }),
		"link.latency=":   r.setter(platform.Latency, true, 0),
		"link.up":         link(func(l *netmodels.Link) value.Value { return value.Bool(l.Up()) }),
		"link.bytes": link(func(l *netmodels.Link) value.Value {
			use := r.linkUse(l)
			return value.Number(use.Forward.Bytes + use.Backward.Bytes)
		}),
		"link.utilization": link(func(l *netmodels.Link) value.Value { return value.Number(r.utilization(l)) }),

		"resource.name":        res(func(x *resource) value.Value { return value.String(x.name) }),
		"resource.capacity":    res(func(x *resource) value.Value { return value.Number(x.capacity) }),
		"resource.used":        res(func(x *resource) value.Value { return value.Number(x.capacity - x.pool.free) }),
		"resource.waiting":     res(func(x *resource) value.Value { return value.Number(len(x.pool.queue)) }),
		"resource.utilization": res(func(x *resource) value.Value { return value.Number(x.summary().Utilization) }),
	}
}

func property(properties map[string]string, name value.Value) value.Value {
	if text, found := properties[name.Ref.Text]; found {
		return value.String(text)
	}
	return value.Nil()
}

// allNodes makes a native that lists the hosts, or else the routers, anew only when there are more nodes.
func (r *Run) allNodes(hosts bool) vm.Native {
	var items []value.Value
	known := 0
	return query(func([]value.Value) value.Value {
		if known != r.model.Nodes() {
			known = r.model.Nodes()
			items = r.nodes(hosts, 0, netmodels.Node(known))
		}
		return value.SharedList(items)
	})
}

// nodes returns the hosts, or else the routers, in a range of nodes.
func (r *Run) nodes(hosts bool, first, end netmodels.Node) (items []value.Value) {
	if hosts && !r.mayTake(int(end-first)*value.Bytes) {
		return nil
	}
	if hosts {
		items = make([]value.Value, 0, end-first)
	}
	for node := first; node < end; node++ {
		if host := r.model.Hosts.At(node); host.Cores > 0 == hosts && !host.Fixture {
			items = append(items, value.Number(node))
		}
	}
	r.machine.Spend(int(end - first))
	return items
}

func linkList(links []*netmodels.Link) value.Value {
	items := make([]value.Value, len(links))
	for i, link := range links {
		items[i] = value.Number(link.ID())
	}
	return value.ListOf(items)
}

func (r *Run) findHost(_ *vm.Site, args []value.Value) (value.Value, error) {
	node, err := r.model.FindNode(args[0].Ref.Text)
	return value.Number(node), err
}

func (r *Run) findLink(_ *vm.Site, args []value.Value) (value.Value, error) {
	link, err := r.model.FindLink(args[0].Ref.Text)
	if err != nil {
		if r.network == nil && strings.Contains(args[0].Ref.Text, "--") {
			err = problem("a link without a name cannot be found among declarations").Mendf("name it: link name: a -- b")
		}
		return nothing(err)
	}
	return value.Number(link.ID()), nil
}

func (r *Run) routeQuery(answer func(*netmodels.Route) value.Value) vm.Native {
	var route netmodels.Route
	return func(_ *vm.Site, args []value.Value) (value.Value, error) {
		route.Channels, route.Distance = route.Channels[:0], 0
		err := r.model.Route(&route, nodeOf(args[0]), nodeOf(args[1]))
		return answer(&route), explainRoute(err)
	}
}

// setter makes a native that sets a property to its second argument or, if it has none, to x.
func (r *Run) setter(property platform.Property, ofLink bool, x float64) vm.Native {
	return func(site *vm.Site, args []value.Value) (value.Value, error) {
		to, first := x, nodeOf(args[0])
		if len(args) > 1 {
			to = args[1].Num
		}
		if ofLink {
			r.set(platform.Target{Link: r.link(args[0]), Property: property}, to)
			return nothing(nil)
		}
		if host := r.model.Hosts.At(first); host.Cores == 0 && !host.Fixture {
			return nothing(problem("%s is a router, which has no speed and cannot fail", r.model.Name(first)).Mendf("change or fail its links"))
		}
		end := first + 1
		if site.Node.Args[0].Type.Name == "site" {
			end = r.zoneOf(args[0]).end
		}
		for node := first; node < end; node++ {
			r.set(platform.Target{Node: node, Property: property}, to)
		}
		return r.carryOn()
	}
}
