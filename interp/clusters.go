package interp

import (
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// A wiring adds the hosts of a regular zone, and joins them.
type wiring func(d declaration, host *platform.Host, links netmodels.Cluster) error

// regular declares a zone whose hosts and links are all alike.
func (r *Run) regular(wire wiring) func(declaration) (value.Value, error) {
	return func(d declaration) (value.Value, error) {
		made, err := r.enterZone(d.name, d.Span)
		if err != nil {
			return nothing(err)
		}
		prefix := r.zone.prefix
		loopback, err := d.optionalLink("loopback")
		if err != nil {
			return nothing(err)
		}
		host := &platform.Host{Speed: d.key("speed").Num, Cores: int(d.key("cores").Num), SpaceShared: d.key("core_sharing").Ref.Text == "space_shared", Span: d.Span}
		if err := wire(d, host, netmodels.Cluster{
			Link:    netmodels.LinkSpec{Bandwidth: d.key("bandwidth").Num, Latency: d.key("latency").Num, Duplex: duplexOf(d.key("sharing")), Buffer: r.bufferOf(d.key("buffer").Value)},
			Limiter: d.key("limiter").Or(0), Loopback: loopback,
			Name: func(role, place string) string { return prefix + role + "[" + place + "]" },
		}); err != nil {
			return nothing(err)
		}
		_, err = r.leaveZone(nil, nil)
		return made, err
	}
}

// optionalLink reads the keys name and name_latency.
func (d declaration) optionalLink(name string) (netmodels.LinkSpec, error) {
	latency := d.key(name + "_latency")
	if !d.key(name).Given() && latency.Num > 0 {
		return netmodels.LinkSpec{}, source.Errorf(latency.node.Span, "there is no %s to have this latency", name).Mendf("give its bandwidth too: %s = ...", name)
	}
	return netmodels.LinkSpec{Bandwidth: d.key(name).Or(0), Latency: latency.Num}, nil
}

func (r *Run) hostSeries(count int) netmodels.Series {
	return netmodels.Series{Prefix: r.zone.prefix + "hosts[", Suffix: "]", Count: count}
}

func (r *Run) wireCluster(d declaration, host *platform.Host, links netmodels.Cluster) error {
	z, series := r.zone, r.hostSeries(int(d.key("hosts").Num))
	first, err := r.model.AddHosts(z.Zone, series, host)
	if err != nil {
		return err
	}
	z.AddSpokes(first, series, links)
	gateway, err := r.model.AddHost(z.Zone, z.prefix+"gateway", &platform.Host{Span: d.Span})
	if err != nil {
		return err
	}
	z.SetGateway(gateway)
	return r.addBackbone(d, duplexOf(d.key("backbone_sharing")))
}

// addBackbone gives the star that is being declared the backbone that its keys describe, if any.
func (r *Run) addBackbone(d declaration, duplex netmodels.Duplex) error {
	spec, err := d.optionalLink("backbone")
	if spec.Bandwidth == 0 {
		return err
	}
	z := r.zone
	spec.Duplex, spec.Buffer = duplex, r.bufferOf(d.key("buffer").Value)
	backbone := r.model.AddLink("", spec)
	z.MakeStar(backbone)
	r.namedLinks = append(r.namedLinks, backbone)
	return r.model.NameLink(backbone, z.prefix+"backbone", d.Span)
}

func (r *Run) wireShape(read func(declaration) (platform.Shape, error)) wiring {
	return func(d declaration, host *platform.Host, links netmodels.Cluster) error {
		shape, err := read(d)
		if err != nil {
			return err
		}
		count, err := shape.Hosts()
		if err != nil {
			return err
		}
		gateway := d.key("gateway")
		if gateway.Num >= float64(count) {
			return source.Errorf(gateway.node.Span, "there is no host %.0f to be the gateway", gateway.Num).Mendf("they count from 0 to %d", count-1)
		}
		first, err := r.model.AddHosts(r.zone.Zone, r.hostSeries(count), host)
		if err != nil {
			return err
		}
		r.zone.SetGateway(first + netmodels.Node(gateway.Num))
		shape.Wire(r.zone.Zone, links, 0)
		return nil
	}
}

// counts reads a list of whole numbers from 1 up. It must have so many items, or any number above none for 0.
func (k key) counts(length int) ([]int, error) {
	if n := len(k.Ref.Items); n == 0 || length > 0 && n != length {
		return nil, source.Errorf(k.node.Span, "%s has %d items, but needs %d", k.param.Name, n, max(1, length)).Mendf("give one for each level or ring")
	}
	counts := make([]int, len(k.Ref.Items))
	for i, item := range k.Ref.Items {
		if !vocab.Count.Holds(item.Num) {
			return nil, source.Place(vocab.Count.Explain("an item of "+k.param.Name, item.Num, units.Dim{}), k.node.Span)
		}
		counts[i] = int(item.Num)
	}
	return counts, nil
}

func torusShape(d declaration) (platform.Shape, error) {
	sizes, err := d.key("dimensions").counts(0)
	return platform.Shape{Torus: sizes}, err
}

func fatTreeShape(d declaration) (shape platform.Shape, err error) {
	var lists [3][]int
	for i, name := range []string{"children", "parents", "cables"} {
		if k := d.key(name); k.Given() {
			if lists[i], err = k.counts(len(lists[0])); err != nil {
				return shape, err
			}
		}
	}
	for level, children := range lists[0] {
		tier := netmodels.Tier{Children: children, Parents: lists[1][level], Cables: 1}
		if lists[2] != nil {
			tier.Cables = lists[2][level]
		}
		shape.FatTree = append(shape.FatTree, tier)
	}
	return shape, nil
}

func dragonflyShape(d declaration) (platform.Shape, error) {
	count := func(name string) int { return int(d.key(name).Num) }
	return platform.Shape{Dragonfly: &netmodels.Dragonfly{
		Groups: count("groups"), Chassis: count("chassis"), Routers: count("routers"), Hosts: count("hosts_per_router"),
		GroupCables: count("group_cables"), ChassisCables: count("chassis_cables"), RouterCables: count("router_cables"),
	}}, nil
}
