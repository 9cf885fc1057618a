// Package platform builds the hosts and links of a scenario, from its
// declarations and from the files that it imports, and remembers where each came from.
package platform

import (
	"path/filepath"
	"slices"
	"strings"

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

	links      map[string]declaredLink
	routes     map[routeKey]source.Span
	zones      map[string]declaredZone
	parallel   map[string]int // how many links want each name of the form a--b
	firstLinks map[[2]netmodels.Node]*netmodels.Link
	loopback   *netmodels.Link
}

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
	}
}

func declaredTwice(what string, at, first source.Span) *source.Diagnostic {
	return source.Errorf(at, "%s is declared twice", what).Relate(first, "first declared here").Mendf("rename or remove one of them")
}

// AddHost adds a host or a router to a zone.
func (m *Model) AddHost(zone *netmodels.Zone, name string, host *Host) (netmodels.Node, error) {
	if err := m.makeRoom(1, host.Span); err != nil {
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

// Into says where an imported platform goes.
type Into struct {
	Zone   *netmodels.Zone
	Prefix string // for all of its names
	Map    MapOptions
}

// IsPlatform reports whether a path ends like a file that Import reads.
func IsPlatform(path string) bool {
	return slices.Contains([]string{".xml", ".graphml", ".gml"}, extension(path))
}

func extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// Import adds the platform or the map in a file.
func (m *Model) Import(path string, into Into) error {
	if !IsPlatform(path) {
		return problem("cannot tell what kind of file %s is", path).Mendf("import takes a script (.gsl), a SimGrid platform (.xml) or a map (.graphml, .gml)")
	}
	var g *networkMap
	var root *element
	var err error
	if extension(path) == ".gml" {
		g, err = readGML(path)
	} else if root, err = readXML(path); err == nil && root.name == "graphml" {
		g, err = readGraphML(root)
	} else if err == nil {
		return m.importSimGrid(root, into)
	}
	if err != nil {
		return err
	}
	return m.addMap(g, into)
}

func (m *Model) warn(at source.Span, format string, args ...any) {
	m.Warnings = append(m.Warnings, source.Errorf(at, format, args...))
}
