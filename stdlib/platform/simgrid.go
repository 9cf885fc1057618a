package platform

import (
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/trace"
)

// A simgridReader adds one SimGrid platform file to a model.
type simgridReader struct {
	*Model
	traces   map[string]*element
	profiles map[profileKey]*trace.Profile
	later    []func() error // what may name things that the file declares further down
}

func (m *Model) importSimGrid(zone *netmodels.Zone, path string) error {
	root, err := readXML(path)
	if err != nil {
		return err
	}
	if root.name != "platform" {
		return source.Errorf(root.span, "this is not a SimGrid platform: it starts with <%s>", root.name).Mendf("a platform starts with <platform>")
	}
	if version, err := strconv.ParseFloat(root.get("version"), 64); err == nil && version < 4 {
		return source.Errorf(root.at("version"), "version %v of SimGrid's format has other units and names", version).
			Mendf("convert the file with SimGrid's simgrid_update_xml")
	}
	r := &simgridReader{Model: m, traces: map[string]*element{}, profiles: map[profileKey]*trace.Profile{}}
	if err := r.contents(root, zone); err != nil {
		return err
	}
	for _, step := range r.later {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (r *simgridReader) contents(parent *element, zone *netmodels.Zone) error {
	for _, e := range parent.children {
		if err := r.entry(e, parent, zone); err != nil {
			return err
		}
	}
	return nil
}

func (r *simgridReader) entry(e, parent *element, zone *netmodels.Zone) error {
	switch e.name {
	case "zone", "AS":
		return r.zone(e, zone)
	case "host":
		return r.host(e, zone)
	case "router":
		return r.router(e, zone)
	case "link":
		return r.link(e)
	case "route":
		r.later = append(r.later, func() error { return r.route(e) })
	case "trace":
		return r.trace(e)
	case "trace_connect":
		r.later = append(r.later, func() error { return r.connectTrace(e) })
	case "prop":
	case "config":
		return r.config(e)
	case "actor", "process":
		r.Warnings = append(r.Warnings, source.Errorf(e.span, "<%s> is ignored", e.name).Mendf("what hosts do is written as activities in the script"))
	default:
		return misplaced(e, parent.name, strings.Fields("zone host router link route trace trace_connect prop config"))
	}
	return nil
}

func (r *simgridReader) zone(e *element, parent *netmodels.Zone) error {
	t := newTag(e, "id routing", "")
	routing := netmodels.Declared
	switch t.choice("routing", "Full", "Floyd", "Dijkstra", "DijkstraCache", "None") {
	case "FLOYD":
		routing = netmodels.Floyd
	case "DIJKSTRA", "DIJKSTRACACHE":
		routing = netmodels.Dijkstra
	}
	if t.err != nil {
		return t.err
	}
	zone := parent.AddZone(e.get("id"), routing)
	if r.loopback == nil {
		r.loopback = r.AddLink("__loopback__", netmodels.LinkSpec{Bandwidth: 10e9, Duplex: netmodels.FatPipe})
	}
	zone.SetLoopback(r.loopback)
	return r.contents(e, zone)
}

// config refuses the settings that would change SimGrid's answer, and passes over the rest.
func (r *simgridReader) config(e *element) error {
	for _, setting := range e.children {
		id := setting.get("id")
		if family, _, _ := strings.Cut(id, "/"); family == "network" && id != "network/optim" || id == "cpu/model" || id == "host/model" {
			return source.Errorf(setting.span, "gsl does not take the setting %s from a platform", id).
				Mendf("remove it, and choose the model in the script, as in network flow { sharing = cm02 }")
		}
		r.Warnings = append(r.Warnings, source.Errorf(setting.span, "the setting %s is ignored", id).Mendf("it changes nothing that gsl models"))
	}
	return nil
}

func (r *simgridReader) host(e *element, zone *netmodels.Zone) error {
	t := newTag(e, "id speed", "core pstate coordinates speed_file availability_file state_file")
	t.allow("prop", "disk")
	host := t.host()
	if t.err != nil {
		return t.err
	}
	node, err := r.AddHost(zone, e.get("id"), host)
	if err != nil {
		return err
	}
	r.vary(t, "speed_file", Target{Node: node, Property: Speed})
	r.vary(t, "availability_file", Target{Node: node, Property: Speed})
	r.vary(t, "state_file", Target{Node: node, Property: Up})
	return t.err
}

func (r *simgridReader) router(e *element, zone *netmodels.Zone) error {
	t := newTag(e, "id", "coordinates")
	if t.allow(); t.err != nil {
		return t.err
	}
	_, err := r.AddHost(zone, e.get("id"), &Host{Span: e.span})
	return err
}

func (r *simgridReader) link(e *element) error {
	t := newTag(e, "id bandwidth", "latency sharing_policy bandwidth_file latency_file state_file")
	t.allow("prop")
	duplex := t.duplex("sharing_policy", "SHARED") // first, since a Wi-Fi link has a list of bandwidths
	link := r.AddLink("", netmodels.LinkSpec{Bandwidth: t.bandwidth("bandwidth"), Latency: t.latency("latency"), Duplex: duplex})
	t.fail("id", r.NameLink(link, e.get("id"), e.span))
	r.vary(t, "bandwidth_file", Target{Link: link, Property: Bandwidth})
	r.vary(t, "latency_file", Target{Link: link, Property: Latency})
	r.vary(t, "state_file", Target{Link: link, Property: Up})
	return t.err
}
