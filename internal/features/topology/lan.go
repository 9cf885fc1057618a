package topology

import (
	"cmp"

	"github.com/gsl-sim/gsl/netmodels"
)

// A LAN joins the members of a site to its switch, once they are all declared.
type LAN struct {
	Link    netmodels.LinkSpec
	members []member
}

// A member is a node, or a run of like nodes.
type member struct {
	first     netmodels.Node
	count     int
	bandwidth float64 // its own, or 0
	name      func(role, number string) string
}

// JoinLAN notes a single node for the LAN of its site, if it is in one. A bandwidth of 0 is the site's.
func (t *Topology) JoinLAN(node netmodels.Node, bandwidth float64) {
	lan := t.Zone.LAN
	if lan != nil {
		name := t.Model.Name(node) + ".lan"
		lan.members = append(lan.members, member{node, 1, bandwidth, func(string, string) string { return name }})
	}
}

// JoinAll does the same for a run of nodes.
func (l *LAN) JoinAll(name string, first netmodels.Node, count int, bandwidth float64) {
	l.members = append(l.members, member{first, count, bandwidth, func(_, number string) string { return name + ".lan[" + number + "]" }})
}

func (l *LAN) wire(site *netmodels.Zone) {
	for _, m := range l.members {
		link := l.Link
		link.Bandwidth = cmp.Or(m.bandwidth, link.Bandwidth)
		site.AddSpokes(m.first, netmodels.Series{Count: m.count}, netmodels.Cluster{Link: link, Direct: true, Name: m.name})
	}
	l.members = nil
}
