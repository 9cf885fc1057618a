package netmodels

import (
	"slices"
	"strconv"
	"strings"
)

// A Node is a host or a router. Nodes are numbered from 0 as they are added.
type Node int32

// NoNode stands where a node is absent.
const NoNode Node = -1

// A Series names nodes by consecutive numbers between a prefix and a suffix.
type Series struct {
	Prefix, Suffix string
	First, Count   int
}

func (s *Series) name(i int) string {
	var digits [20]byte
	return s.Prefix + string(strconv.AppendInt(digits[:0], int64(s.First+i), 10)) + s.Suffix
}

// A block is a run of nodes in one zone. The names of a series are computed, not stored.
type block struct {
	Series // without a Count for a single node, whose name is the prefix
	zone   *Zone
	first  Node
	vertex int32 // of the first node, in its zone
}

type affixes struct{ prefix, suffix string }

// names finds nodes by name.
type names struct {
	single   map[string]Node
	series   map[affixes][]*block // by First
	prefixes map[int]bool         // the lengths of the series' prefixes
}

// Nodes returns the number of nodes.
func (p *Platform) Nodes() int { return p.blockOf.length }

// Name returns a node's name.
func (p *Platform) Name(n Node) string {
	b := p.blockOf.At(n)
	if b.Count == 0 {
		return b.Prefix
	}
	return b.name(int(n - b.first))
}

// ZoneOf returns the zone that directly holds a node.
func (p *Platform) ZoneOf(n Node) *Zone { return p.blockOf.At(n).zone }

// Lookup returns the node with a name, or NoNode.
func (p *Platform) Lookup(name string) Node {
	if n, found := p.single[name]; found {
		return n
	}
	for start := range len(name) {
		if !p.prefixes[start] {
			continue
		}
		number := 0
		for end := start; end < min(len(name), start+18) && name[end]-'0' <= 9 && (end == start || number > 0); end++ {
			number = 10*number + int(name[end]-'0')
			b := overlap(p.series[affixes{name[:start], name[end+1:]}], number, 1)
			if b != nil {
				return b.first + Node(number-b.First)
			}
		}
	}
	return NoNode
}

// following returns the index of the first of some blocks that ends above a number.
func following(blocks []*block, number int) int {
	i, _ := slices.BinarySearchFunc(blocks, number, func(b *block, number int) int { return b.First + b.Count - 1 - number })
	return i
}

func overlap(blocks []*block, first, count int) *block {
	i := following(blocks, first)
	if i < len(blocks) && blocks[i].First < first+count {
		return blocks[i]
	}
	return nil
}

// AddNode adds a node to z. If the name is taken, it returns the node that has it, and false.
func (z *Zone) AddNode(name string) (Node, bool) {
	p := z.platform
	other := p.Lookup(name)
	if other != NoNode {
		return other, false
	}

	n := Node(p.Nodes())
	if n > 0 {
		last := p.blockOf.At(n - 1)
		if last.continuesWith(z, name) {
			last.Count++
			z.addVertices(1)
			p.blockOf.Append(last, 1)
			return n, true
		}
	}
	// A numbered name may start a series, in case those after it count on. Only one in a page does, since a series that stays short costs more than a single name.
	if n%nodesPerPage == nodesPerPage-1 {
		series, numbered := seriesOf(name)
		if numbered {
			return z.addSeries(series), true
		}
	}
	p.blockOf.Append(&block{Series: Series{Prefix: name}, zone: z, first: n, vertex: z.addVertices(1)}, 1)
	p.single[name] = n
	return n, true
}

func (b *block) continuesWith(z *Zone, name string) bool {
	return b.Count > 0 && b.zone == z && z.vertices == b.vertex+int32(b.Count) && name == b.name(b.Count)
}

// seriesOf reads the last number in a name.
func seriesOf(name string) (s Series, numbered bool) {
	end := strings.LastIndexAny(name, "0123456789") + 1
	s = Series{Prefix: strings.TrimRight(name[:end], "0123456789"), Suffix: name[end:], Count: 1}
	first, err := strconv.ParseInt(name[len(s.Prefix):end], 10, 32)
	s.First = int(first)
	return s, err == nil && s.name(0) == name
}

// AddNodes adds a series of at least one node to z, and returns the first. If
// one of its names is taken, it returns the node that has it, and false.
func (z *Zone) AddNodes(series Series) (Node, bool) {
	other := z.platform.clash(series)
	if other != NoNode {
		return other, false
	}
	return z.addSeries(series), true
}

func (z *Zone) addSeries(series Series) Node {
	p, key := z.platform, affixes{series.Prefix, series.Suffix}
	b := &block{Series: series, zone: z, first: Node(p.Nodes()), vertex: z.addVertices(series.Count)}
	p.blockOf.Append(b, series.Count)
	p.series[key] = slices.Insert(p.series[key], following(p.series[key], series.First), b)
	p.prefixes[len(series.Prefix)] = true
	return b.first
}

// clash returns a node with a name in a series. It spells the names out only if they are few or might clash.
func (p *Platform) clash(s Series) Node {
	key := affixes{s.Prefix, s.Suffix}
	b := overlap(p.series[key], s.First, s.Count)
	if b != nil {
		return b.first + Node(max(0, s.First-b.First))
	}

	if s.Count > len(p.single)+len(p.series) && !p.resembles(key) {
		return NoNode
	}
	for i := range s.Count {
		other := p.Lookup(s.name(i))
		if other != NoNode {
			return other
		}
	}
	return NoNode
}

func (p *Platform) resembles(key affixes) bool {
	extends := func(long, short string) bool {
		rest, found := strings.CutPrefix(long, short)
		return found && (rest == "" || rest[0]-'0' <= 9)
	}
	for name := range p.single {
		if extends(name, key.prefix) && strings.HasSuffix(name, key.suffix) {
			return true
		}
	}
	for other := range p.series {
		if other != key && (extends(other.prefix, key.prefix) || extends(key.prefix, other.prefix)) &&
			(strings.HasSuffix(other.suffix, key.suffix) || strings.HasSuffix(key.suffix, other.suffix)) {
			return true
		}
	}
	return false
}
