// Package clusters is the zones whose hosts and links are all alike: cluster, torus, fat_tree and dragonfly.
package clusters

import (
	"github.com/gsl-sim/gsl/internal/features/buffers"
	"github.com/gsl-sim/gsl/internal/features/links"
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
	return kernel.NewFeature(start, clusterKind, torusKind, fatTreeKind, dragonflyKind)
}

type entries = entry.Set[Clusters]

// Clusters adds them to the platform of one run.
type Clusters struct {
	setup    *kernel.Setup
	topology *topology.Topology
	buffers  *buffers.Buffers
}

func start(run *kernel.Run) *Clusters {
	return &Clusters{setup: &run.Setup, topology: kernel.State[topology.Topology](run), buffers: kernel.State[buffers.Buffers](run)}
}

func regularKind(set *entries, name, help string) *entry.Kind[Clusters] {
	return set.Kind(vocab.Entry{Name: name, Form: vocab.Named, Result: "zone", Effects: vocab.AddsNames, Help: help})
}

// A wiring adds the hosts of the zone that is being declared, and joins them.
type wiring func(c *Clusters, d entry.Declaration, host *platform.Host, joints netmodels.Cluster) error

// finish adds the keys that all the kinds have, after a kind's own, and its code.
func finish(kind *entry.Kind[Clusters], wire wiring) {
	speed := kind.Default("speed", "speed", "1Gflops", vocab.Positive, "the speed of each core")
	cores := kind.Count("cores", "1", "of each host")
	coreSharing := kind.Choice("core_sharing", "time_shared", "how computations share a host's cores", "time_shared", "space_shared")
	bandwidth := kind.Default("bandwidth", "bandwidth", "1Gbps", vocab.Positive, "of each link")
	latency := kind.Duration("latency", "of each link")
	sharing := kind.Choice("sharing", "duplex", "who shares each link's bandwidth", "duplex", "shared", "fatpipe")
	limiter := kind.Optional("limiter", "bandwidth", vocab.Positive, "what each host, and each switch of a fat tree or dragonfly, can handle in all")
	loopback := topology.AddLinkKeys(&kind.Params, "loopback", "of a fat pipe for what a host sends to itself", "of that pipe")
	buffer := buffers.Key(&kind.Params, "buffer", "of each link, and of any backbone")
	draw := topology.AddPowerKeys(&kind.Params)

	kind.Declares(func(c *Clusters, d entry.Declaration) (value.Value, error) {
		zone, err := c.topology.EnterZone(d.Name, d.Span())
		if err != nil {
			return value.Value{}, err
		}
		ownPipe, err := loopback.Spec(d)
		if err != nil {
			return value.Value{}, err
		}

		prefix, first := c.setup.Prefix(), c.topology.End()
		host := &platform.Host{Speed: d.Number(speed), Cores: d.Int(cores), SpaceShared: d.Text(coreSharing) == "space_shared", Span: d.Span()}
		err = wire(c, d, host, netmodels.Cluster{
			Link:     netmodels.LinkSpec{Bandwidth: d.Number(bandwidth), Latency: d.Number(latency), Duplex: links.DuplexOf(d.Text(sharing)), Buffer: c.buffers.Spec(d.Value(buffer))},
			Limiter:  d.Or(limiter, 0),
			Loopback: ownPipe,
			Name:     func(role, place string) string { return prefix + role + "[" + place + "]" },
		})
		if err != nil {
			return value.Value{}, err
		}
		err = c.topology.NotePower(first, power.Group{Kind: power.Cluster, Name: d.Name}, d, draw)
		if err != nil {
			return value.Value{}, err
		}
		return zone, c.setup.Leave()
	})
}

func (c *Clusters) hostSeries(count int) netmodels.Series {
	return netmodels.Series{Prefix: c.setup.Prefix() + "hosts[", Suffix: "]", Count: count}
}

func clusterKind(set *entries) {
	kind := regularKind(set, "cluster", "A zone of like hosts, name.hosts[0] and up, each with a link to one switch. Its gateway is a router beyond the backbone.")
	count := kind.Count("hosts", "", "how many")
	kind.HasNodes(count)
	backbone := topology.AddLinkKeys(&kind.Params, "backbone", "of a link that all traffic crosses; none without it", "of that link")
	backboneSharing := kind.Choice("backbone_sharing", "shared", "whether flows share that link", "shared", "fatpipe")

	finish(kind, func(c *Clusters, d entry.Declaration, host *platform.Host, joints netmodels.Cluster) error {
		err := c.addStar(d.Int(count), host, joints)
		if err != nil {
			return err
		}
		spec, err := backbone.Spec(d)
		if err != nil {
			return err
		}
		spec.Duplex = links.DuplexOf(d.Text(backboneSharing))
		spec.Buffer = joints.Link.Buffer
		return c.topology.AddBackbone(spec, d.Span())
	})
}

func (c *Clusters) addStar(count int, host *platform.Host, joints netmodels.Cluster) error {
	model, zone, hostNames := c.topology.Model, c.topology.Zone.Zone, c.hostSeries(count)
	first, err := model.AddHosts(zone, hostNames, host)
	if err != nil {
		return err
	}
	zone.AddSpokes(first, hostNames, joints)

	gateway, err := model.AddHost(zone, c.setup.Prefix()+"gateway", &platform.Host{Span: host.Span})
	if err != nil {
		return err
	}
	zone.SetGateway(gateway)
	return nil
}
