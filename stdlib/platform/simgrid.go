package platform

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/trace"
)

const loopbackName = "__loopback__"

// A simgridReader adds one SimGrid platform file to a model.
type simgridReader struct {
	*Model
	prefix       string
	routings     map[*netmodels.Zone]string
	peers        map[netmodels.Node]*netmodels.Peer
	traces       map[string]*element
	profiles     map[profileKey]*trace.Profile
	gateways     map[*netmodels.Zone][]netmodels.Node
	isGateway    map[netmodels.Node]bool
	folders      []string // where else profiles may be
	checks       []func() // once all is declared
	loopbackSpec netmodels.LinkSpec
	later        []func() error // what may name things that the file declares further down
	// SimGrid goes on counting ranks from one fat tree to the next, which decides the cables that routes take.
	fatTreeHosts int
}

func (m *Model) importSimGrid(root *element, into Into) error {
	if root.name != "platform" {
		return source.Errorf(root.span, "this is not a SimGrid platform: it starts with <%s>", root.name).Mendf("a platform starts with <platform>")
	}

	version, err := strconv.ParseFloat(root.get("version"), 64)
	if err == nil && version < 4 {
		return source.Errorf(root.at("version"), "version %v of SimGrid's format has other units and names", version).
			Mendf("convert the file with SimGrid's simgrid_update_xml")
	}

	r := &simgridReader{
		Model: m, prefix: into.Prefix, routings: map[*netmodels.Zone]string{}, peers: map[netmodels.Node]*netmodels.Peer{},
		traces: map[string]*element{}, profiles: map[profileKey]*trace.Profile{},
		gateways: map[*netmodels.Zone][]netmodels.Node{}, isGateway: map[netmodels.Node]bool{},
		loopbackSpec: netmodels.LinkSpec{Bandwidth: 10e9, Duplex: netmodels.FatPipe},
	}

	err = r.configure(root)
	if err != nil {
		return err
	}

	err = r.contents(root, into.Zone)
	if err != nil {
		return err
	}

	for _, step := range r.later {
		err := step()
		if err != nil {
			return err
		}
	}
	for _, check := range r.checks {
		check()
	}
	return nil
}

// tagsOf returns the tags that may stand in a zone with some routing, or at the top if it has none.
func tagsOf(routing string) []string {
	const anywhere = "prop trace trace_connect link "
	const routed = anywhere + "host router zone AS cluster bypassRoute bypassZoneRoute bypassASroute "
	switch routing {
	case "":
		return strings.Fields("zone AS cluster config actor process trace trace_connect prop")
	case "CLUSTER":
		return strings.Fields(anywhere + "host router host_link cabinet backbone bypassRoute")
	case "VIVALDI":
		return strings.Fields(routed + "peer host_link")
	}
	return strings.Fields(routed + "route zoneRoute ASroute")
}

func (r *simgridReader) contents(parent *element, zone *netmodels.Zone) error {
	allowed := tagsOf(r.routings[zone])
	for _, e := range parent.children {
		switch {
		case slices.Contains([]string{"storage", "storage_type", "mount", "include", "random"}, e.name):
			return source.Errorf(e.span, "<%s> is no longer part of SimGrid's format, and gsl does not read it", e.name).
				Mendf("describe storage with <disk>, and import each file from the script")
		case !slices.Contains(allowed, e.name):
			return misplaced(e, strings.TrimSuffix(parent.name+` routing="`+parent.get("routing")+`"`, ` routing=""`), allowed)
		}

		err := r.entry(e, zone)
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *simgridReader) entry(e *element, zone *netmodels.Zone) error {
	switch e.name {
	case "zone", "AS":
		return r.zone(e, zone)
	case "cluster":
		return r.cluster(e, zone)
	case "host":
		return r.host(e, zone)
	case "router":
		return r.router(e, zone)
	case "peer":
		return r.peer(e, zone)
	case "cabinet":
		return r.cabinet(e, zone)
	case "backbone":
		return r.backbone(e, zone)
	case "link":
		return r.link(e)
	case "trace":
		return r.trace(e)
	case "host_link":
		r.later = append(r.later, func() error { return r.hostLink(e, zone) })
	case "trace_connect":
		r.later = append(r.later, func() error { return r.connectTrace(e) })
	case "route", "zoneRoute", "ASroute", "bypassRoute", "bypassZoneRoute", "bypassASroute":
		r.later = append(r.later, func() error { return r.route(e, zone) })
	case "actor", "process":
		r.warn(e.span, "<"+e.name+"> is ignored", "write what hosts do as activities in the script")
	}
	return nil
}

func (r *simgridReader) zone(e *element, parent *netmodels.Zone) error {
	t := newTag(e, "id routing", "")
	routing := t.choice("routing", "Full", "Floyd", "Dijkstra", "DijkstraCache", "Cluster", "Vivaldi", "None")
	zone, err := r.AddZone(parent, r.prefix+e.get("id"), e.span)
	t.fail("id", err)
	if t.err != nil {
		return t.err
	}

	r.routings[zone] = routing
	switch routing {
	case "CLUSTER":
		zone.MakeStar(nil)
		return cmp.Or(r.contents(e, zone), r.checkStar(e))
	case "VIVALDI":
		zone.SetRouting(netmodels.Vivaldi)
		r.later = append(r.later, func() error { return r.placeZones(e, zone) })
		return r.contents(e, zone)
	case "FULL":
		zone.SetRouting(netmodels.Declared)
		hidden.Of(zone).Lenient = true
		r.checks = append(r.checks, func() { r.warnOfGaps(e, zone) })
	case "NONE":
		zone.SetRouting(netmodels.Declared)
	case "FLOYD":
		zone.SetRouting(netmodels.Floyd)
	}

	if r.loopback == nil || r.loopback.Spec() != r.loopbackSpec {
		r.loopback = r.AddLink(loopbackName, r.loopbackSpec)
	}
	zone.SetLoopback(r.loopback)
	return r.contents(e, zone)
}

func (r *simgridReader) link(e *element) error {
	t := newTag(e, "id bandwidth", "latency sharing_policy bandwidth_file latency_file state_file")
	t.allow("prop")
	duplex := t.duplex("sharing_policy", "SHARED") // first, since a Wi-Fi link has a list of bandwidths
	link := r.AddLink("", netmodels.LinkSpec{Bandwidth: t.capacity("bandwidth"), Latency: t.latency("latency"), Duplex: duplex})
	t.fail("id", r.NameLink(link, r.prefix+e.get("id"), e.span))
	r.vary(t, "bandwidth_file", Target{Link: link, Property: Bandwidth})
	r.vary(t, "latency_file", Target{Link: link, Property: Latency})
	r.vary(t, "state_file", Target{Link: link, Property: Up})
	return t.err
}
