// Package netmodels holds the topology of a platform and the models that move
// data across it. Sizes are in bytes, and times in seconds.
package netmodels

// A Node is a host or a router. Nodes are numbered from 0 as they are added.
type Node int32

// NoNode stands where a node is absent.
const NoNode Node = -1

// A Platform is a tree of zones, with their nodes and links.
type Platform struct {
	root    *Zone
	blockOf []*block // by node
	named   map[string]Node
	links   []*Link
	walk    walk // kept here so that routing does not allocate
}

// A block is a run of nodes in one zone.
type block struct {
	zone   *Zone
	first  Node
	vertex int32 // of the first node, in its zone
	name   string
}

// NewPlatform returns a platform with only its root zone, which routes by shortest paths.
func NewPlatform() *Platform {
	p := &Platform{named: map[string]Node{}}
	p.root = &Zone{platform: p, router: new(graph), gateway: NoNode}
	return p
}

// Root returns the zone that holds all others.
func (p *Platform) Root() *Zone { return p.root }

// Nodes returns the number of nodes.
func (p *Platform) Nodes() int { return len(p.blockOf) }

// Links returns the links in the order that they were made. The slice is the platform's own.
func (p *Platform) Links() []*Link { return p.links }

// Name returns a node's name.
func (p *Platform) Name(n Node) string { return p.blockOf[n].name }

// Lookup returns the node with a name, or NoNode.
func (p *Platform) Lookup(name string) Node {
	if n, found := p.named[name]; found {
		return n
	}
	return NoNode
}

// AddNode adds a node to z. If the name is taken, it returns the node that has it, and false.
func (z *Zone) AddNode(name string) (Node, bool) {
	p := z.platform
	if other := p.Lookup(name); other != NoNode {
		return other, false
	}
	n := Node(len(p.blockOf))
	p.blockOf = append(p.blockOf, &block{zone: z, first: n, vertex: z.addVertices(1), name: name})
	p.named[name] = n
	return n, true
}
