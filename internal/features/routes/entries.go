// Package routes is the kind route, which fixes the way between two places, and the verbs that ask about ways.
package routes

import (
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, routeKind, questions) }

type entries = entry.Set[Routes]

// Routes are those of one run.
type Routes struct {
	topology *topology.Topology
	model    *platform.Model
	names    []string
	asked    netmodels.Route // used again for each question
}

func start(run *kernel.Run) *Routes {
	t := kernel.State[topology.Topology](run)
	return &Routes{topology: t, model: t.Model}
}

func routeKind(set *entries) {
	kind := set.Kind(vocab.Entry{
		Name: "route", Form: vocab.Between, Result: "route",
		Help: "Fixes the way between two nodes or zones, and so bypasses the routing of the zones. Give via or through.",
	})
	via := kind.Optional("via", "sequence of link", vocab.Unbounded, "the links, in order from a to b")
	through := kind.Optional("through", "sequence of host", vocab.Unbounded, "the nodes between a and b, in order; the first link declared joins each pair")
	symmetric := kind.Flag("symmetric", true, "whether the way back is the same, reversed")

	kind.Declares(func(r *Routes, d entry.Declaration) (value.Value, error) {
		switch {
		case d.Given(via) == d.Given(through):
			return value.Value{}, say.Errorf("a route needs either via or through").
				Mendf("list its links with via = [...], or the nodes on its way with through = [...]")
		case d.Given(via):
			return r.add(d, d.Arg(via), r.layVia, d.Bool(symmetric))
		}
		return r.add(d, d.Arg(through), r.layThrough, d.Bool(symmetric))
	})
	entry.ObjectsOf(set, "route", func(r *Routes, v value.Value) string { return r.names[int(v.Num)] }).Shown(strings.Clone)
}

func (r *Routes) add(d entry.Declaration, given entry.Arg, lay func(*platform.Route, []value.Value) error, symmetric bool) (value.Value, error) {
	items, err := given.Items()
	if err != nil {
		return value.Value{}, err
	}
	items = slices.Clone(items)
	at := d.Span()
	r.topology.Connect(kernel.Routing, func(from, to netmodels.Place) error {
		route := platform.Route{From: from, To: to, Bypass: true, Span: at}
		err := lay(&route, items)
		if err != nil {
			return source.Place(err, given.Node.Span)
		}
		return r.model.AddRoute(route, symmetric)
	})

	r.names = append(r.names, d.Name)
	return value.Number(len(r.names) - 1), nil
}

func questions(set *entries) {
	question(set, "route", "list of link", "The links on the way between two nodes.", func(route *netmodels.Route) value.Value {
		items := make([]value.Value, len(route.Channels))
		for i, c := range route.Channels {
			items[i] = value.Number(c.Link().ID())
		}
		return value.ListOf(items)
	})
	question(set, "latency", "time", "The present latency of the route between two nodes.", func(route *netmodels.Route) value.Value {
		return value.Number(route.Latency())
	})
	question(set, "bandwidth", "bandwidth", "The least bandwidth on the route between two nodes; infinite if it has no link.", func(route *netmodels.Route) value.Value {
		return value.Number(leastBandwidth(route))
	})
}

func question(set *entries, name, result, help string, answer func(*netmodels.Route) value.Value) {
	verb := set.Verb("The platform", vocab.Entry{Name: name, Result: result, Effects: vocab.NeedsRun, Help: help})
	from := verb.Takes("from", "host or site")
	to := verb.Takes("to", "host or site")

	verb.Does(func(r *Routes, call entry.Call) (value.Value, error) {
		r.asked.Channels = r.asked.Channels[:0]
		r.asked.Distance = 0
		err := r.model.Route(&r.asked, topology.NodeOf(call.Value(from)), topology.NodeOf(call.Value(to)))
		return answer(&r.asked), topology.ExplainRoute(err)
	})
}

func leastBandwidth(route *netmodels.Route) float64 {
	bottleneck := route.Bottleneck()
	if bottleneck == nil {
		return math.Inf(1)
	}
	return bottleneck.Spec().Bandwidth
}
