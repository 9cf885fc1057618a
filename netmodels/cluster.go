package netmodels

import "strconv"

// A Cluster describes the links of a regular zone, whose routes are computed and not stored.
type Cluster struct {
	Link LinkSpec
	// Limiter, if not zero, is the bandwidth that all traffic through one host or switch shares.
	Limiter float64
	// Loopback, if it has a bandwidth, carries what a host sends to itself.
	Loopback LinkSpec
	// Direct spares what a host of a star sends to itself from crossing any link.
	Direct bool
	// Name names a link from its role ("link", "limiter" or "loopback") and its place.
	Name func(role, place string) string
}

// A linkSet is a numbered set of links that are made when first used.
type linkSet struct {
	platform *Platform
	count    int
	*traits
	pages [][]*Link
	slots map[string]int // by name, once one is looked for
}

const linksPerPage = 1024

func (p *Platform) newSet(count int, spec LinkSpec, name func(slot int) string) *linkSet {
	if spec.Bandwidth == 0 {
		return nil
	}
	set := &linkSet{platform: p, count: count, traits: newTraits(spec, name)}
	p.sets = append(p.sets, set)
	return set
}

func (s *linkSet) link(slot int) *Link {
	if s.pages == nil {
		s.pages = make([][]*Link, (s.count+linksPerPage-1)/linksPerPage)
	}
	page := &s.pages[slot/linksPerPage]
	if *page == nil {
		*page = make([]*Link, min(s.count, linksPerPage))
	}
	l := &(*page)[slot%linksPerPage]
	if *l == nil {
		*l = s.platform.newLink(s.traits, slot)
	}
	return *l
}

// ClusterLink returns the link of a regular zone with a name, or nil.
func (p *Platform) ClusterLink(name string) *Link {
	for _, s := range p.sets {
		if s.slots == nil && s.mightName(name) {
			s.slots = make(map[string]int, s.count)
			for slot := range s.count {
				s.slots[s.namer(slot)] = slot
			}
		}
		if slot, found := s.slots[name]; found {
			return s.link(slot)
		}
	}
	return nil
}

// mightName compares a name with the set's first one, digits aside, which spares listing most sets.
func (s *linkSet) mightName(name string) bool {
	pattern := func(text string) (letters []byte) {
		for i := range len(text) {
			if text[i]-'0' > 9 {
				letters = append(letters, text[i])
			}
		}
		return letters
	}
	return s.count > 0 && string(pattern(name)) == string(pattern(s.namer(0)))
}

// pass extends the walk by a link of a set, if the set exists.
func (w *walk) pass(set *linkSet, slot int, forward bool) {
	if set == nil {
		return
	}

	l := set.link(slot)
	if forward {
		w.Channels = append(w.Channels, &l.forward)
	} else {
		w.Channels = append(w.Channels, &l.backward)
	}
}

// fittings are what the hosts of all regular zones may have.
type fittings struct{ limiters, loopbacks *linkSet }

func (p *Platform) fit(c Cluster, firstNumber, hosts int) fittings {
	c.Loopback.Duplex = FatPipe
	return fittings{
		p.limiters(c, hosts, func(i int) string { return strconv.Itoa(firstNumber + i) }),
		p.newSet(hosts, c.Loopback, func(i int) string { return c.Name("loopback", strconv.Itoa(firstNumber+i)) }),
	}
}

func (p *Platform) limiters(c Cluster, count int, place func(int) string) *linkSet {
	return p.newSet(count, LinkSpec{Bandwidth: c.Limiter, Duplex: Shared}, func(i int) string { return c.Name("limiter", place(i)) })
}

func (p *Platform) cables(c Cluster, count int, place func(int) string) *linkSet {
	return p.newSet(count, c.Link, func(i int) string { return c.Name("link", place(i)) })
}

// loops takes a host's loopback, if it has one and is both ends of the route.
func (f fittings) loops(w *walk, from, to int) bool {
	if from != to || f.loopbacks == nil {
		return false
	}
	w.pass(f.loopbacks, from, true)
	return true
}

// computed is part of every router that takes no connections.
type computed struct{}

func (computed) join(int32, int32, *hop) bool { return false }

// arrive puts the walk at a vertex of a zone whose vertices are its nodes, in order.
func (w *walk) arrive(from, to int32) bool {
	w.at += Node(to - from)
	return true
}
