package topology

import (
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

// A Zone is one that the script declares. What is declared within it is added in one go, so its nodes have consecutive numbers.
type Zone struct {
	*netmodels.Zone
	First, End netmodels.Node
	// LAN is nil unless the zone is a site.
	LAN *LAN

	topology *Topology
	parent   *Zone
	children []*Zone
	closed   bool
	vivaldi  bool
	hosts    value.Value // once a script has asked for them
}

// ZoneAt returns the one that a zone or a site stands for.
func (t *Topology) ZoneAt(v value.Value) *Zone { return t.zones[int(v.Num)] }

// EnterZone starts one, as a scope of the set-up.
func (t *Topology) EnterZone(name string, at source.Span) (value.Value, error) {
	if t.Zone.LAN != nil {
		return value.Value{}, say.Errorf("a site cannot hold zones or other sites").Mendf("give it a farm, or put both into a zone and link them")
	}
	added, err := t.Model.AddZone(t.Zone.Zone, name, at)
	if err != nil {
		return value.Value{}, err
	}

	z := &Zone{Zone: added, First: t.End(), topology: t, parent: t.Zone}
	t.Zone.children = append(t.Zone.children, z)
	t.zones = append(t.zones, z)
	t.Zone = z
	t.run.Setup.Enter(kernel.Scope{Prefix: name + ".", Close: z.close})
	return value.Container(len(t.zones) - 1), nil
}

func (z *Zone) close() error {
	z.End = z.topology.End()
	z.closed = true
	z.topology.Zone = z.parent
	if z.LAN != nil {
		z.LAN.wire(z.Zone)
	}
	if z.vivaldi {
		return z.topology.placePeers(z)
	}
	return nil
}

// Hosts returns those in it and in its zones, as scripts have them.
func (z *Zone) Hosts() value.Value {
	t := z.topology
	if !z.closed {
		return value.Indexed(t.Hosts(z.First, t.End()))
	}
	if z.hosts.Ref == nil {
		z.hosts = value.Indexed(t.Hosts(z.First, z.End))
	}
	return z.hosts
}

func (t *Topology) setGateway(gateway entry.Arg) error {
	if !gateway.Given() {
		return nil
	}
	node := NodeOf(gateway.Value)
	err := t.Model.CheckWithin(netmodels.Place{Zone: t.Zone.Zone}, node)
	if err != nil {
		return source.Place(err, gateway.Node.Span)
	}
	t.Zone.SetGateway(node)
	return nil
}

// AddBackbone gives the star that is being declared a backbone, unless that has no bandwidth.
func (t *Topology) AddBackbone(spec netmodels.LinkSpec, at source.Span) error {
	if spec.Bandwidth == 0 {
		return nil
	}
	backbone := t.Model.AddLink("", spec)
	t.Zone.MakeStar(backbone)
	return t.NameLink(backbone, t.run.Setup.Prefix()+"backbone", at)
}
