package platform

import (
	"strings"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
)

const profileAttributes = " speed_file availability_file state_file"

func (r *simgridReader) host(e *element, zone *netmodels.Zone) error {
	t := newTag(e, "id speed", "core pstate coordinates"+profileAttributes)
	t.allow("prop", "disk")
	host := t.host()
	host.Disks = t.disks()
	r.addNode(t, zone, host)
	return t.err
}

func (r *simgridReader) router(e *element, zone *netmodels.Zone) error {
	t := newTag(e, "id", "coordinates")
	t.allow()
	r.addNode(t, zone, &Host{Span: e.span})
	return t.err
}

func (r *simgridReader) peer(e *element, zone *netmodels.Zone) error {
	t := newTag(e, "id speed bw_in bw_out coordinates", "lat"+profileAttributes)
	t.allow()
	if e.get("lat") != "" {
		r.warn(t.at("lat"), "lat is ignored, as in SimGrid: a peer's latency comes from its coordinates", "remove it")
	}

	peer := r.addNode(t, zone, t.host())
	if peer != nil {
		access := func(attribute, way string) *netmodels.Channel {
			link := r.AddLink("", netmodels.LinkSpec{Bandwidth: t.capacity(attribute), Duplex: netmodels.Shared})
			t.fail("id", r.NameLink(link, r.prefix+"link_"+e.get("id")+way, e.span))
			return link.Forward()
		}
		peer.Up, peer.Down = access("bw_out", "_UP"), access("bw_in", "_DOWN")
	}
	return t.err
}

// addNode adds a host or a router with its profiles, and returns its coordinates if it has any.
func (r *simgridReader) addNode(t *tag, zone *netmodels.Zone, host *Host) *netmodels.Peer {
	if t.err != nil {
		return nil
	}
	node, err := r.AddHost(zone, r.prefix+t.get("id"), host)
	t.fail("id", err)
	hidden.Of(r.Model).Power.Add(node, 1, r.curve(t, host), power.Group{})
	r.vary(t, "speed_file", Target{Node: node, Property: Speed})
	r.vary(t, "availability_file", Target{Node: node, Property: Speed})
	r.vary(t, "state_file", Target{Node: node, Property: Up})
	words := strings.Fields(t.get("coordinates"))
	if len(words) == 0 && r.routings[zone] == "VIVALDI" {
		r.warn(t.span, "a node of a Vivaldi zone with no coordinates can reach no other", `write coordinates="x y height", in milliseconds`)
	}
	if len(words) != 3 && len(words) > 0 {
		t.fail("coordinates", problem("%s needs three coordinates", t.get("id")).Mendf(`write coordinates="x y height", in milliseconds`))
	}
	if len(words) == 0 || t.err != nil {
		return nil
	}
	coordinate := func(i int) float64 { return t.parse("coordinates", words[i], units.Dim{}, vocab.Finite) / 1000 }
	peer := &netmodels.Peer{Node: node, X: coordinate(0), Y: coordinate(1), Height: coordinate(2)}
	r.peers[node] = peer
	zone.AddPeer(peer)
	return peer
}

// placeZones gives each child of a Vivaldi zone the coordinates of its gateway, the router named after it.
func (r *simgridReader) placeZones(e *element, zone *netmodels.Zone) error {
	for _, child := range e.children {
		if child.name != "zone" && child.name != "AS" && child.name != "cluster" {
			continue
		}
		name, t := "router_"+child.get("id"), &tag{element: child}
		gateway, place := r.peers[r.Lookup(r.prefix+name)], netmodels.Place{Zone: r.zones[r.prefix+child.get("id")].zone}
		if gateway == nil && len(e.children) > 1 {
			r.warn(child.span, "the zone "+child.get("id")+" has no gateway with coordinates, so nothing outside can reach it",
				`in a Vivaldi zone it needs <router id="`+name+`" coordinates="x y height"/>`)
		}
		if gateway == nil {
			continue
		}
		t.fail("id", r.CheckWithin(place, gateway.Node))
		if t.err != nil {
			return t.err
		}
		zone.AddPeer(gateway)
	}
	return nil
}

func (t *tag) disks() (disks []Disk) {
	declared := map[string]*element{}
	for _, e := range t.children {
		if e.name != "disk" {
			continue
		}
		disk := newTag(e, "read_bw write_bw", "id")
		disk.allow("prop")
		first := declared[e.get("id")]
		if first != nil && e.get("id") != "" {
			disk.fail("id", declaredTwice("the disk "+e.get("id"), e.span, first.span))
		}

		declared[e.get("id")] = e
		disks = append(disks, Disk{e.get("id"), disk.capacity("read_bw"), disk.capacity("write_bw"), disk.properties()})
		t.fail("", disk.err)
	}
	return disks
}
