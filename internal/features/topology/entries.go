package topology

import (
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, zoneKind, zoneFields, connections) }

type entries = entry.Set[Topology]

func zoneKind(set *entries) {
	set.Choice("dijkstra", "Routing: shortest paths, found on demand and cached within a bound.")
	set.Choice("floyd", "Routing: the same paths, all kept once found, as in Floyd's table.")
	set.Choice("declared", "Routing: only single links and declared routes; nothing is passed on.")
	set.Choice("vivaldi", "Routing: latency from coordinates, and no links but each node's upload and download.")
	routings := map[string]netmodels.Routing{"floyd": netmodels.Floyd, "declared": netmodels.Declared, "vivaldi": netmodels.Vivaldi}

	kind := set.Kind(vocab.Entry{
		Name: "zone", Form: vocab.Named, Result: "zone", Nests: true,
		Help: "A part of the platform with its own routing. What its body declares is reached as name.member. " +
			"zone p(a, b) { ... } defines a pattern, and zone x: p(1, 2) uses it.",
	})
	routing := kind.Choice("routing", "dijkstra", "how it routes among its nodes and the zones in it", "dijkstra", "floyd", "declared", "vivaldi")
	gateway := kind.Optional("gateway", "host", vocab.Unbounded, "the node that links to the zone end at")

	kind.Opens((*Topology).EnterZone)
	kind.Configures(func(t *Topology, d entry.Declaration) error {
		z, chosen := t.Zone, routings[d.Text(routing)]
		z.vivaldi = chosen == netmodels.Vivaldi
		fits := z.SetRouting(chosen)
		if !fits {
			return d.Arg(routing).Errorf("this routing cannot use the links of the map in %s", z.Name()).Mendf("import the map into a zone of its own")
		}
		return t.setGateway(d.Arg(gateway))
	})
}

func zoneFields(set *entries) {
	fields := entry.ObjectsOf(set, "zone", (*Topology).ZoneAt)
	fields.Named(func(z *Zone) string { return z.Name() })
	fields.Field("hosts", "indexed set of host", "All hosts in it and in its zones, indexed from 0.", (*Zone).Hosts)
	fields.Field("gateway", "host or nil", "The node that links to it end at.", func(z *Zone) value.Value { return NodeValue(z.Gateway()) })
}

// LinkKeys describe a link that a zone may have or lack.
type LinkKeys struct{ bandwidth, latency entry.Param }

// AddLinkKeys adds the keys name and name_latency.
func AddLinkKeys(keys *entry.Params, name, help, latencyHelp string) LinkKeys {
	return LinkKeys{
		bandwidth: keys.Optional(name, "bandwidth", vocab.Positive, help),
		latency:   keys.Duration(name+"_latency", latencyHelp),
	}
}

// Spec has no bandwidth if there is to be no link.
func (k LinkKeys) Spec(d entry.Declaration) (netmodels.LinkSpec, error) {
	if !d.Given(k.bandwidth) && d.Number(k.latency) > 0 {
		name := d.Arg(k.bandwidth).Param.Name
		return netmodels.LinkSpec{}, d.Arg(k.latency).Errorf("there is no %s to have this latency", name).Mendf("give its bandwidth too: %s = ...", name)
	}
	return netmodels.LinkSpec{Bandwidth: d.Or(k.bandwidth, 0), Latency: d.Number(k.latency)}, nil
}
