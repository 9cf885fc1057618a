// Package platform builds the hosts and links of a scenario, from its
// declarations and from the files that it imports, and remembers where each came from.
package platform

import (
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/internal/simgrid"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/trace"
)

// maxNodes is the most hosts and routers that a scenario may have.
const maxNodes = 50_000_000

// A Model is a platform with what the network does not need to know about it.
type Model struct {
	*netmodels.Platform
	Hosts      netmodels.ByNode[*Host] // the nodes of one declaration may share theirs
	Variations []Variation
	Warnings   []*source.Diagnostic
	// OnRead, if set, is told of each file that a platform names.
	OnRead func(path string)

	hiddenModel
	links      map[string]declaredLink
	routes     map[routeKey]source.Span
	zones      map[string]declaredZone
	parallel   map[string]int // how many links want each name of the form a--b
	firstLinks map[[2]netmodels.Node]*netmodels.Link
	loopback   *netmodels.Link
	// A map's nodes and links that are named after captions can be found by ids too.
	nodeAliases map[string]netmodels.Node
	linkAliases map[string]*netmodels.Link
	settings    map[string]setting
}

type hiddenModel = hidden.Part[struct {
	// Power lists the hosts that draw any.
	Power power.Spans
	// Network holds what the platforms' <config> tags say of it.
	Network simgrid.Settings
	// Reserved, if set, tells the names that the script has a use for, which a map's captions then leave to it.
	Reserved func(name string) bool
}]

// A Host describes a node as it starts.
type Host struct {
	Speed       float64 // of one core
	Cores       int     // 0 for a router
	SpaceShared bool
	// Fixture marks a site's front node, disk or tape, which lists of hosts and routers leave out.
	Fixture    bool
	Properties map[string]string
	Disks      []Disk
	Span       source.Span
}

// A Disk belongs to a host.
type Disk struct {
	Name        string
	Read, Write float64 // bandwidths
	Properties  map[string]string
}

// A Property is something about a host or a link that can change during a run.
type Property uint8

// The properties. Up is 1 while the host or link works, and otherwise 0.
const (
	Speed Property = iota
	Bandwidth
	Latency
	Up
)

// A Target is a property of a link or, where Link is nil, of a node.
type Target struct {
	Link     *netmodels.Link
	Node     netmodels.Node
	Property Property
}

// A Variation makes a property follow a profile, with each value multiplied by Scale.
type Variation struct {
	Target
	Profile *trace.Profile
	Scale   float64
}

// New returns a model with no nodes.
func New() *Model {
	return &Model{
		Platform: netmodels.NewPlatform(), links: map[string]declaredLink{}, routes: map[routeKey]source.Span{},
		zones: map[string]declaredZone{}, parallel: map[string]int{}, firstLinks: map[[2]netmodels.Node]*netmodels.Link{},
		settings: map[string]setting{}, nodeAliases: map[string]netmodels.Node{}, linkAliases: map[string]*netmodels.Link{},
	}
}

func declaredTwice(what string, at, first source.Span) *source.Diagnostic {
	return source.Errorf(at, "%s is declared twice", what).Relate(first, "first declared here").Mendf("rename or remove one of them")
}

// AddHost adds a host or a router to a zone.
func (m *Model) AddHost(zone *netmodels.Zone, name string, host *Host) (netmodels.Node, error) {
	err := m.makeRoom(1, host.Span)
	if err != nil {
		return netmodels.NoNode, err
	}

	node, added := zone.AddNode(name)
	if !added {
		return node, declaredTwice(name, host.Span, m.Hosts.At(node).Span)
	}
	m.Hosts.Append(host, 1)
	return node, nil
}

func (m *Model) makeRoom(nodes int, at source.Span) error {
	if nodes > maxNodes-m.Nodes() {
		return source.Errorf(at, "this makes more than %d hosts and routers", maxNodes).Mendf("model a smaller platform")
	}
	return nil
}

// Lookup returns the node with a name or an alias, or NoNode.
func (m *Model) Lookup(name string) netmodels.Node {
	node := m.Platform.Lookup(name)
	if node != netmodels.NoNode {
		return node
	}
	alias, known := m.nodeAliases[name]
	if known {
		return alias
	}
	return node
}

// FindNode returns the node with a name, or an error that proposes a near one.
func (m *Model) FindNode(name string) (netmodels.Node, error) {
	node := m.Lookup(name)
	if node != netmodels.NoNode {
		return node, nil
	}
	names := make([]string, min(m.Nodes(), 100_000))
	for i := range names {
		names[i] = m.Name(netmodels.Node(i))
	}
	d := source.Errorf(source.Span{}, "there is no host called %q", name).Mendf("declare it, or import the platform that has it")
	if len(names) > 0 {
		d = d.Mendf("the names here are like %s", source.List(names[:min(len(names), 3)], "and")).Suggest(name, names)
	}
	return node, d
}

func (m *Model) warn(at source.Span, message, mend string) {
	m.Warnings = append(m.Warnings, &source.Diagnostic{Span: at, Message: message, Mend: mend})
}
