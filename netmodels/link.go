package netmodels

import "github.com/gsl-sim/gsl/engine"

// Duplex says how a link's bandwidth is shared.
type Duplex uint8

// The ways to share a link.
const (
	FullDuplex Duplex = iota // each direction has the bandwidth
	Shared                   // both directions draw on one bandwidth
	FatPipe                  // each flow may have the whole bandwidth
)

// A LinkSpec describes a link as it starts.
type LinkSpec struct {
	Bandwidth, Latency float64
	Duplex             Duplex
	Buffer             *Buffer // may be nil
}

// A Link carries data in two directions.
type Link struct {
	forward, backward Channel
	*traits
	id, slot int32
}

// traits are what the links of a cluster have in common. A link gets its own copy when it first changes.
type traits struct {
	bandwidth, latency float64
	namer              func(slot int) string
	changes            *linkChanges // nil for a link that has been constant
	buffer             *Buffer
	duplex             Duplex
	down               bool
	avoided            bool // routes know it to be down
	hiddenLink
}

func newTraits(spec LinkSpec, namer func(int) string) *traits {
	return &traits{bandwidth: spec.Bandwidth, latency: spec.Latency, duplex: spec.Duplex, buffer: spec.Buffer, namer: namer}
}

// A Channel is one direction of a link.
type Channel struct {
	resource engine.Resource
	link     *Link
	bytes    float64
}

// AddLink makes a link that no route uses yet.
func (p *Platform) AddLink(name string, spec LinkSpec) *Link {
	l := p.newLink(newTraits(spec, nil), 0)
	l.Rename(name)
	return l
}

func (p *Platform) newLink(shared *traits, slot int) *Link {
	l := &Link{traits: shared, slot: int32(slot), id: int32(len(p.links))}
	l.forward.link, l.backward.link = l, l
	p.links = engine.Append(p.links, l)
	return l
}

// ID returns the link's index in Platform.Links.
func (l *Link) ID() int { return int(l.id) }

// Name returns the link's name.
func (l *Link) Name() string { return l.namer(int(l.slot)) }

// Rename gives another name to a link that AddLink made.
func (l *Link) Rename(name string) { l.namer = func(int) string { return name } }

// Spec returns the link's present bandwidth and latency.
func (l *Link) Spec() LinkSpec { return LinkSpec{l.bandwidth, l.latency, l.duplex, l.buffer} }

// Up reports whether the link works.
func (l *Link) Up() bool { return !l.down }

// Forward returns the direction from the link's first end to its second.
func (l *Link) Forward() *Channel { return &l.forward }

// Backward returns the other direction.
func (l *Link) Backward() *Channel { return &l.backward }

// Link returns the link that c is a direction of.
func (c *Channel) Link() *Link { return c.link }

// Name returns the link's name and the direction, as in "core.forward".
func (c *Channel) Name() string { return c.link.Name() + [2]string{".forward", ".backward"}[c.side()] }

// Reverse returns the opposite direction.
func (c *Channel) Reverse() *Channel {
	if c == &c.link.forward {
		return &c.link.backward
	}
	return &c.link.forward
}

// pool returns the channel whose bandwidth c draws on.
func (c *Channel) pool() *Channel {
	if c.link.duplex == FullDuplex {
		return c
	}
	return &c.link.forward
}

func (c *Channel) side() int {
	if c == &c.link.forward {
		return 0
	}
	return 1
}
