package hosts

import (
	"cmp"

	"github.com/gsl-sim/gsl/internal/features/buffers"
	"github.com/gsl-sim/gsl/internal/features/profiles"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, hostKind, routerKind, listVerbs, hostVerb, propertyVerb, failureVerbs, hostFields)
}

type entries = entry.Set[Hosts]

// nodeKeys are those that hosts and routers share.
type nodeKeys struct {
	buffer entry.Param
	peer   topology.PeerKeys
}

func addNodeKeys(keys *entry.Params) nodeKeys {
	return nodeKeys{
		buffer: buffers.Key(keys, "buffer", "for what it sends into each link that a script or a map declares, unless that has one"),
		peer:   topology.AddPeerKeys(keys),
	}
}

func hostKind(set *entries) {
	set.Choice("time_shared", "Host: all computations run at once and share the cores by weight.")
	set.Choice("space_shared", "Host: a computation waits for free cores and has them to itself.")

	kind := set.Kind(vocab.Entry{
		Name: "host", Form: vocab.Named, Result: "host", Effects: vocab.AddsNames,
		Help: "A machine that runs processes, computes, and sends and receives data.",
	})
	kind.IsNode()
	speed := kind.Param(vocab.Param{Name: "speed", Type: "speed", Default: "1Gflops", Bound: vocab.Positive, Varies: true, Help: "the speed of each core; a profile may fall to 0"})
	cores := kind.Count("cores", "1", "the number of cores")
	sharing := kind.Choice("sharing", "time_shared", "how computations share the cores", "time_shared", "space_shared")
	up := profiles.UpKey(&kind.Params)
	shared := addNodeKeys(&kind.Params)
	draw := topology.AddPowerKeys(&kind.Params)

	kind.Declares(func(h *Hosts, d entry.Declaration) (value.Value, error) {
		speeds, errSpeed := h.profiles.SignalOf(d.Arg(speed))
		states, errUp := h.profiles.SignalOf(d.Arg(up))
		err := cmp.Or(errSpeed, errUp)
		if err != nil {
			return value.Value{}, err
		}

		host := platform.Host{Speed: speeds.Initial, Cores: d.Int(cores), SpaceShared: d.Text(sharing) == "space_shared", Span: d.Span()}
		node, err := h.add(host, d, shared)
		if err == nil {
			err = h.topology.NotePower(node, power.Group{}, d, draw)
		}
		h.profiles.Follow(speeds, platform.Target{Node: node, Property: platform.Speed}, h)
		h.profiles.Follow(states, platform.Target{Node: node, Property: platform.Up}, h)
		return value.Number(node), err
	})
}

func routerKind(set *entries) {
	kind := set.Kind(vocab.Entry{
		Name: "router", Form: vocab.Named, Result: "host", Effects: vocab.AddsNames,
		Help: "A node that only passes data on. It has the type host, but no process can run on it.",
	})
	kind.IsNode()
	shared := addNodeKeys(&kind.Params)

	kind.Declares(func(h *Hosts, d entry.Declaration) (value.Value, error) {
		node, err := h.add(platform.Host{Span: d.Span()}, d, shared)
		return value.Number(node), err
	})
}

// A host is the object of that type's fields.
type host struct {
	*Hosts
	node netmodels.Node
}

func hostFields(set *entries) {
	fields := entry.ObjectsOf(set, "host", func(h *Hosts, v value.Value) host { return host{h, topology.NodeOf(v)} })
	fields.Named(func(h host) string { return h.topology.Model.Name(h.node) })

	speed := fields.Number("speed", "speed", "The present speed of each core. While it is 0, computations stand still.", func(h host) float64 { return h.Speed(h.node) })
	fields.Settable(speed, vocab.NotNegative, func(h host, to value.Value) error {
		return h.change(h.node, h.node+1, platform.Speed, to.Num)
	})

	fields.Count("cores", "Its number of cores; 0 for a router.", func(h host) int { return h.topology.Model.Hosts.At(h.node).Cores })
	fields.Text("zone", "The name of the zone that holds it; empty at the top level.", func(h host) string { return h.topology.Model.ZoneOf(h.node).Name() })
	fields.Bool("up", "Whether it works; fail and restore change that.", func(h host) bool { return h.Up(h.node) })
}
