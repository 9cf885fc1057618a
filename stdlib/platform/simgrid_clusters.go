package platform

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/lookalike"
	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/netmodels"
)

// series reads prefix, suffix and a radical such as "0-3,8".
func (r *simgridReader) series(t *tag) (all []netmodels.Series, hosts int) {
	for part := range strings.SplitSeq(t.get("radical"), ",") {
		low, high, isRange := strings.Cut(part, "-")
		if !isRange {
			high = low
		}
		first, firstError := strconv.ParseUint(strings.TrimSpace(low), 10, 31)
		last, lastError := strconv.ParseUint(strings.TrimSpace(high), 10, 31)
		if firstError != nil || lastError != nil || last < first {
			t.fail("radical", lookalike.Name(problem("%q is not a number or a rising range", part).Mendf(`write the radical like "0-3,8"`), part))
			return nil, 0
		}
		series := netmodels.Series{Prefix: r.prefix + t.get("prefix"), Suffix: t.get("suffix"), First: int(first), Count: int(last-first) + 1}
		all, hosts = append(all, series), hosts+series.Count
	}
	t.fail("radical", r.makeRoom(hosts, t.at("radical")))
	return all, hosts
}

// addSeries adds the hosts that a tag's radical names and, in a star, their spokes.
func (r *simgridReader) addSeries(t *tag, zone *netmodels.Zone, all []netmodels.Series, spokes *netmodels.Cluster) {
	host := t.host()
	curve := r.curve(t, host)
	for _, series := range all {
		if t.err != nil {
			return
		}
		first, err := r.AddHosts(zone, series, host)
		t.fail("radical", err)
		hidden.Of(r.Model).Power.Add(first, series.Count, curve, power.Group{Kind: power.Cluster, Name: r.prefix + t.get("id")})
		if err == nil && spokes != nil {
			zone.AddSpokes(first, series, *spokes)
		}
	}
}

// optionalLink reads a bandwidth and a latency, where a bandwidth of 0 means no link.
func (t *tag) optionalLink(bandwidth, latency string) netmodels.LinkSpec {
	if t.get(bandwidth) == "" && t.get(latency) == "" {
		return netmodels.LinkSpec{}
	}
	spec := netmodels.LinkSpec{Bandwidth: t.capacity(bandwidth), Latency: t.latency(latency)}
	if spec.Bandwidth == 0 && spec.Latency > 0 {
		t.fail(latency, problem("%s is given, but %s is not", latency, bandwidth).Mendf("give both or neither"))
	}
	return spec
}

func (r *simgridReader) cluster(e *element, parent *netmodels.Zone) error {
	t := newTag(e, "id prefix suffix radical speed bw lat",
		"core sharing_policy topology topo_parameters bb_bw bb_lat bb_sharing_policy router_id limiter_link loopback_bw loopback_lat")
	t.allow("prop")
	name := r.prefix + e.get("id")
	links := netmodels.Cluster{
		Link:    netmodels.LinkSpec{Duplex: t.duplex("sharing_policy", "SPLITDUPLEX"), Bandwidth: t.bandwidth("bw"), Latency: t.latency("lat")},
		Limiter: t.optionalLink("limiter_link", "").Bandwidth, Loopback: t.optionalLink("loopback_bw", "loopback_lat"),
		Name: func(role, place string) string { return strings.TrimSuffix(name+"_link_"+place+"_"+role, "_link") },
	}
	topology := t.choice("topology", "FLAT", "TORUS", "FAT_TREE", "DRAGONFLY")
	all, hosts := r.series(t)
	zone, err := r.AddZone(parent, name, e.span)
	t.fail("id", err)
	if t.err != nil {
		return t.err
	}

	if topology == "FLAT" {
		r.addSeries(t, zone, all, &links)
		return r.finishStar(t, zone)
	}
	shape := t.shape(topology)
	if t.err != nil {
		return t.err
	}
	wanted, err := shape.Hosts()
	t.fail("topo_parameters", err)
	if hosts < wanted {
		t.fail("radical", problem("the radical names %d hosts, but the topology has %d", hosts, wanted).Mendf("make the two agree"))
	} else if hosts > wanted && err == nil {
		r.warn(t.at("radical"), "the topology has only "+strconv.Itoa(wanted)+" hosts, so the rest of the radical is ignored, as in SimGrid", "make the two agree")
		all, hosts = firstHosts(all, wanted), wanted
	}

	r.addSeries(t, zone, all, nil)
	if t.err != nil {
		return t.err
	}

	shape.Wire(zone, links, r.fatTreeHosts)
	if shape.FatTree != nil {
		r.fatTreeHosts += hosts
	}
	if t.optionalLink("bb_bw", "bb_lat").Bandwidth > 0 {
		r.warn(t.at("bb_bw"), "only a FLAT cluster has a backbone, so this is ignored, as in SimGrid", "remove it")
	}
	return t.err
}

func firstHosts(all []netmodels.Series, count int) (kept []netmodels.Series) {
	for ; count > 0; all = all[1:] {
		series := all[0]
		series.Count = min(series.Count, count)
		kept, count = append(kept, series), count-series.Count
	}
	return kept
}

func (r *simgridReader) finishStar(t *tag, zone *netmodels.Zone) error {
	spec := t.optionalLink("bb_bw", "bb_lat")
	if spec.Bandwidth > 0 {
		spec.Duplex = t.duplex("bb_sharing_policy", "SHARED")
		backbone := r.AddLink("", spec)
		t.fail("id", r.NameLink(backbone, zone.Name()+"_backbone", t.span))
		zone.MakeStar(backbone)
	}

	name := t.get("router_id")
	if name == "" {
		name = t.get("prefix") + t.get("id") + "_router" + t.get("suffix")
	}
	router, err := r.AddHost(zone, r.prefix+name, &Host{Span: t.span})
	t.fail("router_id", err)
	zone.SetGateway(router)
	return t.err
}

// shape reads topo_parameters: lists of numbers, with commas within and semicolons between.
func (t *tag) shape(topology string) (shape Shape) {
	var lists [][]int
	var lengths []int
	for list := range strings.SplitSeq(t.get("topo_parameters"), ";") {
		var numbers []int
		for text := range strings.SplitSeq(list, ",") {
			n, err := strconv.ParseUint(strings.TrimSpace(text), 10, 31)
			if err != nil || n == 0 {
				lengths = append(lengths, 0)
			}
			numbers = append(numbers, int(n))
		}
		lists, lengths = append(lists, numbers), append(lengths, len(numbers))
	}
	switch levels := lists[0][0]; {
	case topology == "TORUS" && len(lengths) == 1:
		shape.Torus = lists[0]
	case topology == "FAT_TREE" && slices.Equal(lengths, []int{1, levels, levels, levels}):
		for l := range levels {
			shape.FatTree = append(shape.FatTree, netmodels.Tier{Children: lists[1][l], Parents: lists[2][l], Cables: lists[3][l]})
		}
	case topology == "DRAGONFLY" && slices.Equal(lengths, []int{2, 2, 2, 1}):
		shape.Dragonfly = &netmodels.Dragonfly{
			Groups: lists[0][0], Chassis: lists[1][0], Routers: lists[2][0], Hosts: lists[3][0],
			GroupCables: lists[0][1], ChassisCables: lists[1][1], RouterCables: lists[2][1], SimGridRoutes: true,
		}
	default:
		fault := problem("these are not the parameters of a %s", topology).Mendf("write them like %s, with numbers from 1", map[string]string{
			"TORUS": `"4,4,2"`, "FAT_TREE": `"2;4,4;1,2;1,2" (levels; children; parents; cables)`,
			"DRAGONFLY": `"3,4;4,3;5,1;2" (groups,cables; chassis,cables; routers,cables; hosts)`,
		}[topology])
		t.fail("topo_parameters", lookalike.Name(fault, t.get("topo_parameters")))
	}
	return shape
}

// The tags below build a star by hand, in a zone with Cluster routing.

func (r *simgridReader) cabinet(e *element, zone *netmodels.Zone) error {
	t := newTag(e, "id prefix suffix radical speed bw lat", "")
	prefix, suffix := r.prefix+"link_"+e.get("prefix"), e.get("suffix")
	all, _ := r.series(t)
	r.addSeries(t, zone, all, &netmodels.Cluster{
		Link: netmodels.LinkSpec{Bandwidth: t.bandwidth("bw"), Latency: t.latency("lat")},
		Name: func(_, number string) string { return prefix + number + suffix },
	})
	return t.err
}

func (r *simgridReader) backbone(e *element, zone *netmodels.Zone) error {
	t := newTag(e, "id bandwidth latency", "")
	link := r.AddLink("", netmodels.LinkSpec{Bandwidth: t.capacity("bandwidth"), Latency: t.latency("latency"), Duplex: netmodels.Shared})
	t.fail("id", r.NameLink(link, r.prefix+e.get("id"), e.span))
	zone.MakeStar(link)
	return t.err
}

func (r *simgridReader) hostLink(e *element, zone *netmodels.Zone) error {
	t := newTag(e, "id up down", "")
	node, up, down := r.node(t, "id"), r.channel(t, "up", "NONE"), r.channel(t, "down", "NONE")
	if t.err != nil {
		return t.err
	}
	if up == down && up.Link().Spec().Duplex != netmodels.FullDuplex {
		down = up.Reverse()
	}
	if r.routings[zone] == "VIVALDI" {
		r.warn(e.span, "<host_link> is ignored in a Vivaldi zone, as in SimGrid", "use <peer>")
		return t.err
	}

	added := false
	if r.ZoneOf(node) == zone {
		added = zone.AddSpoke(node, up, down)
	}
	if !added {
		t.fail("id", problem("%s is in another zone, or has its links already", e.get("id")).Mendf("give each host of the zone one <host_link>"))
	}
	return t.err
}

// checkStar looks for slips in a zone with Cluster routing.
func (r *simgridReader) checkStar(zone *element) error {
	linked, backbones := map[string]bool{}, 0
	for _, e := range zone.children {
		if e.name == "host_link" {
			linked[e.get("id")] = true
		}
	}
	for _, e := range zone.children {
		t := &tag{element: e}
		if e.name == "backbone" {
			backbones++
			if backbones > 1 {
				t.fail("", problem("this zone has a backbone already").Mendf("remove one"))
			}
		} else if e.name == "host" && !linked[e.get("id")] {
			r.warn(e.span, "a host with no <host_link> stands on its cluster's switch with no link of its own, as in SimGrid", "add one")
		}
		if t.err != nil {
			return t.err
		}
	}
	return nil
}
