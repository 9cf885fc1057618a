package interp

import (
	"maps"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// A zone is one that the script declares. What is declared within it is added
// in one go, so its nodes have consecutive numbers.
type zone struct {
	*netmodels.Zone
	parent     *zone
	children   []*zone
	prefix     string // of the names within it
	first, end netmodels.Node
	closed     bool
	vivaldi    bool
	site       *grid.Site // if it is one
	lan        netmodels.LinkSpec
	members    []member
	exports    bool        // its broker may send jobs away
	hosts      value.Value // once a script has asked for them
	span       source.Span
}

func (r *Run) zoneOf(v value.Value) *zone { return r.zones[int(v.Num)] }

func (r *Run) placeOf(v value.Value) netmodels.Place {
	if v.Ref != nil {
		return netmodels.Place{Zone: r.zoneOf(v).Zone}
	}
	return netmodels.Place{Node: nodeOf(v)}
}

func (r *Run) zoneNatives() natives {
	field := fieldOf(r.zoneOf)
	return natives{
		"declare zone":      r.kind(r.configureZone),
		"declare cluster":   r.kind(r.regular(r.wireCluster)),
		"declare torus":     r.kind(r.regular(r.wireShape(torusShape))),
		"declare fat_tree":  r.kind(r.regular(r.wireShape(fatTreeShape))),
		"declare dragonfly": r.kind(r.regular(r.wireShape(dragonflyShape))),
		"zone.name":         field(func(z *zone) value.Value { return value.String(z.Name()) }),
		"zone.hosts":        field(r.hostsIn),
		"zone.gateway":      field(func(z *zone) value.Value { return nodeValue(z.Gateway()) }),
	}
}

func (r *Run) hostsIn(z *zone) value.Value {
	if !z.closed {
		return value.Indexed(r.nodes(true, z.first, netmodels.Node(r.model.Nodes())))
	}
	if z.hosts.Ref == nil {
		z.hosts = value.Indexed(r.nodes(true, z.first, z.end))
	}
	return z.hosts
}

// enterZone starts a zone, which takes all that is declared until leaveZone.
func (r *Run) enterZone(name string, at source.Span) (value.Value, error) {
	if r.zone.site != nil {
		return nothing(problem("a site cannot hold zones or other sites").Mendf("give it a farm, or put both into a zone and link them"))
	}
	added, err := r.model.AddZone(r.zone.Zone, name, at)
	if err != nil {
		return nothing(err)
	}
	z := &zone{Zone: added, parent: r.zone, prefix: name + ".", first: netmodels.Node(r.model.Nodes()), span: at}
	r.zone.children = append(r.zone.children, z)
	r.zone, r.zones = z, append(r.zones, z)
	return value.Container(len(r.zones) - 1), r.countDeclared()
}

func (r *Run) openZone(site *vm.Site, args []value.Value) (value.Value, error) {
	if kind := site.Node.Entry.Name; r.openPlan != nil {
		return nothing(strayInPlan(kind))
	} else if kind == "plan" {
		return r.beginPlan(site, args)
	}
	made, err := r.enterZone(r.zone.prefix+r.indexedName(site.Node, args[0]), site.Node.Span)
	if err == nil && site.Node.Entry.Name == "site" {
		err = r.openSite(made)
	}
	return made, err
}

func (r *Run) configureZone(d declaration) (value.Value, error) {
	z, routing := r.zone, d.key("routing")
	z.vivaldi = routing.Ref.Text == "vivaldi"
	if !z.SetRouting(map[string]netmodels.Routing{"floyd": netmodels.Floyd, "declared": netmodels.Declared, "vivaldi": netmodels.Vivaldi}[routing.Ref.Text]) {
		return nothing(source.Errorf(routing.node.Span, "this routing cannot use the links of the map in %s", z.Name()).Mendf("import the map into a zone of its own"))
	}
	if gateway := d.key("gateway"); gateway.Given() {
		if err := r.model.CheckWithin(netmodels.Place{Zone: z.Zone}, nodeOf(gateway.Value)); err != nil {
			return nothing(source.Place(err, gateway.node.Span))
		}
		z.SetGateway(nodeOf(gateway.Value))
	}
	return nothing(nil)
}

func (r *Run) leaveZone(*vm.Site, []value.Value) (value.Value, error) {
	if r.openPlan != nil {
		r.openPlan = nil
		return nothing(nil)
	}
	z := r.zone
	r.zone, z.end, z.closed = z.parent, netmodels.Node(r.model.Nodes()), true
	if z.wireSite(); !z.vivaldi {
		return nothing(nil)
	}
	for node := z.first; node < z.end; node++ {
		if r.model.ZoneOf(node) == z.Zone {
			if err := r.place(z, node); err != nil {
				return nothing(err)
			}
		}
	}
	for _, child := range z.children {
		gateway, err := r.model.NodeFor(netmodels.Place{Zone: child.Zone})
		if err == nil {
			err = r.place(z, gateway)
		}
		if err != nil {
			return nothing(err)
		}
	}
	return nothing(nil)
}

// A peer is what a host or a router says of its place among coordinates.
type peer struct {
	position         [3]float64
	upload, download float64
	placed           bool
}

func (r *Run) notePeer(d declaration, node netmodels.Node) error {
	position, upload, download := d.key("position"), d.key("upload"), d.key("download")
	if !position.Given() {
		if upload.Given() || download.Given() {
			return problem("upload and download are for a node with a position").Mendf("give it one, or limit it with a link")
		}
		return nil
	}
	items := position.Ref.Items
	if len(items) < 2 || len(items) > 3 || slices.ContainsFunc(items, func(x value.Value) bool { return !(math.Abs(x.Num) <= math.MaxFloat64) }) {
		return source.Errorf(position.node.Span, "a position is two or three finite times").Mendf("write [x, y] or [x, y, height], as in [12ms, -5ms, 1ms]")
	}
	p := peer{upload: upload.Or(0), download: download.Or(0)}
	for i, item := range items {
		p.position[i] = item.Num
	}
	r.peers[node] = p
	return nil
}

func (r *Run) place(z *zone, node netmodels.Node) (err error) {
	p, placed := r.peers[node]
	name, at := r.model.Name(node), r.model.Hosts.At(node).Span
	if !placed {
		return source.Errorf(at, "%s has no position, which the vivaldi routing of %s needs", name, z.Name()).
			Mendf("give it position = [x, y, height]; put a cluster into a zone with such a router as its gateway")
	}
	p.placed = true
	r.peers[node] = p
	access := func(way string, bandwidth float64) *netmodels.Channel {
		if bandwidth == 0 || err != nil {
			return nil
		}
		// A gateway may be a peer in two zones, one within the other.
		link := r.model.LinkCalled(name + way)
		if link == nil {
			link = r.model.AddLink("", netmodels.LinkSpec{Bandwidth: bandwidth, Duplex: netmodels.Shared})
			err = r.model.NameLink(link, name+way, at)
		}
		return link.Forward()
	}
	z.AddPeer(&netmodels.Peer{Node: node, X: p.position[0], Y: p.position[1], Height: p.position[2], Up: access(".upload", p.upload), Down: access(".download", p.download)})
	return err
}

func (r *Run) warnOfIdlePeers() {
	for _, node := range slices.Sorted(maps.Keys(r.peers)) {
		if !r.peers[node].placed {
			r.warn(warning.At(r.model.Hosts.At(node).Span, warning.IgnoredKey, "a position has no effect outside a zone with routing = vivaldi").
				Mendf("put the node into such a zone, or remove its position"))
		}
	}
}
