package platform

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

type declaredLink struct {
	link *netmodels.Link
	span source.Span
	// Its ends are NoNode until Join gives it some. The links of SimGrid's files never get any.
	ends [2]netmodels.Node
}

// NameLink gives a link a name to be found by.
func (m *Model) NameLink(link *netmodels.Link, name string, at source.Span) error {
	if first, taken := m.links[name]; taken {
		return declaredTwice("the link "+name, at, first.span)
	}
	link.Rename(name)
	m.links[name] = declaredLink{link, at, [2]netmodels.Node{netmodels.NoNode, netmodels.NoNode}}
	return nil
}

// DeclaredLinks returns the links that NameLink has named, in the order that they were made.
func (m *Model) DeclaredLinks() []*netmodels.Link {
	links := make([]*netmodels.Link, 0, len(m.links))
	for _, declared := range m.links {
		links = append(links, declared.link)
	}
	slices.SortFunc(links, func(a, b *netmodels.Link) int { return a.ID() - b.ID() })
	return links
}

// LinkCalled returns the link with a name, or nil.
func (m *Model) LinkCalled(name string) *netmodels.Link {
	found := cmp.Or(m.links[name].link, m.linkAliases[name])
	if found != nil {
		return found
	}
	return m.ClusterLink(name)
}

// FindLink returns the link with a name, or an error that proposes a near one.
func (m *Model) FindLink(name string) (*netmodels.Link, error) {
	found := m.LinkCalled(name)
	if found != nil {
		return found, nil
	}

	names := make([]string, 0, len(m.links))
	for name := range m.links {
		names = append(names, name)
	}
	return nil, source.Errorf(source.Span{}, "there is no link called %q", name).Mendf("declare it first").Suggest(name, names)
}

// NameAfterEnds calls a link "a--b", or "a--b#2" and so on if there are several.
func (m *Model) NameAfterEnds(link *netmodels.Link, a, b netmodels.Node, at source.Span) error {
	return m.NameLink(link, numbered(m.Name(a)+"--"+m.Name(b), m.parallel), at)
}

// numbered counts a use of a name, and adds "#2" and so on after the first.
func numbered(name string, uses map[string]int) string {
	uses[name]++
	if uses[name] == 1 {
		return name
	}
	return fmt.Sprintf("%s#%d", name, uses[name])
}

// Join connects two nodes by a link that has a name.
func (m *Model) Join(link *netmodels.Link, a, b netmodels.Node, bothWays bool) error {
	declared := m.links[link.Name()]
	declared.ends = [2]netmodels.Node{a, b}
	m.links[link.Name()] = declared
	pair := [2]netmodels.Node{min(a, b), max(a, b)}
	if m.firstLinks[pair] == nil {
		m.firstLinks[pair] = link
	} else if a == b {
		return nil
	}

	err := m.connect(a, b, []*netmodels.Channel{link.Forward()}, declared.span)
	if err != nil || !bothWays || a == b {
		return err
	}
	return m.connect(b, a, []*netmodels.Channel{link.Backward()}, declared.span)
}

func (m *Model) connect(from, to netmodels.Node, channels []*netmodels.Channel, at source.Span) error {
	zone := m.Connect(from, to, channels)
	if zone != nil {
		return source.Errorf(at, "%s and %s meet in the zone %s, which computes its routes and takes no links", m.Name(from), m.Name(to), zone.Name()).
			Mendf("use a zone with floyd or dijkstra routing, or move one end out of this one")
	}
	return nil
}

// Ends returns the nodes that a link joins, and whether it has any of its own.
func (m *Model) Ends(link *netmodels.Link) (a, b netmodels.Node, known bool) {
	declared := m.links[link.Name()]
	return declared.ends[0], declared.ends[1], declared.link == link && declared.ends[0] != netmodels.NoNode
}

// LinkBetween returns the first link that joins two nodes, or nil.
func (m *Model) LinkBetween(a, b netmodels.Node) *netmodels.Link {
	return m.firstLinks[[2]netmodels.Node{min(a, b), max(a, b)}]
}
