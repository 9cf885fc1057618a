// Package topology holds the platform that a script builds, and the network that is made of it.
// It is the kind zone and the form "a -- b". Other features add the nodes and the links.
package topology

import (
	"errors"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// A Topology is that of one run.
type Topology struct {
	Model *platform.Model
	// Config may be changed until the network is built.
	Config netmodels.Config
	// Network is nil until then.
	Network *netmodels.Network
	// Zone is the one that takes declarations.
	Zone *Zone
	// NamedLinks are those that the summary shows.
	NamedLinks []*netmodels.Link

	run          *kernel.Run
	zones        []*Zone
	peers        map[netmodels.Node]peer
	connection   connection // of the declaration whose ends are about to be given
	packetsDrawn bool
}

// ConnectionBytes is roughly what each connection of a zone takes while they are listed.
const ConnectionBytes = 300

func start(run *kernel.Run) *Topology {
	t := &Topology{run: run, Model: platform.New(), peers: map[netmodels.Node]peer{}}
	t.Model.OnRead = run.Options.OnRead
	t.Zone = &Zone{Zone: t.Model.Root()}

	run.Setup.Nodes = t.Model.Nodes
	run.Setup.At(kernel.Settling, t.warnOfIdlePeers)
	run.Setup.At(kernel.Building, t.build)
	run.Hooks.WarmedUp.Add(t.restartStatistics)
	return t
}

func (t *Topology) build() error {
	t.Network = netmodels.NewNetwork(t.run.Clock, t.Model.Platform, t.Config)
	if t.packetsDrawn {
		t.DrawsUnderPackets()
	}
	return nil
}

// DrawsUnderPackets says that there is a buffer or a source that draws random numbers, if the model has packets.
func (t *Topology) DrawsUnderPackets() {
	t.packetsDrawn = true
	if t.Network != nil && t.Config.Model == netmodels.Packet {
		t.run.Draws.Made = true
	}
}

// The links show nothing during the warm-up, and series of them go on through it, so a summary at that time leaves them alone.
func (t *Topology) restartStatistics() {
	if t.run.Clock.Now() >= t.run.Warmup {
		t.Network.RestartStatistics()
	}
}

// NodeOf returns a host's node, or that which a site, a disk or a tape keeps in its tag.
func NodeOf(v value.Value) netmodels.Node {
	if v.Ref != nil {
		return netmodels.Node(v.Ref.Tag)
	}
	return netmodels.Node(v.Num)
}

// NodeValue returns a host as scripts have it, or nil.
func NodeValue(node netmodels.Node) value.Value {
	if node == netmodels.NoNode {
		return value.Nil()
	}
	return value.Number(node)
}

// HostOf returns the node that a process runs on, or NoNode.
func HostOf(p *process.Process) netmodels.Node { return netmodels.Node(p.Host()) }

// Link returns the one that a value stands for.
func (t *Topology) Link(v value.Value) *netmodels.Link { return t.Model.Links()[int(v.Num)] }

// LinkList returns some links as scripts have them.
func LinkList(links []*netmodels.Link) value.Value {
	items := make([]value.Value, len(links))
	for i, link := range links {
		items[i] = value.Number(link.ID())
	}
	return value.ListOf(items)
}

// NameLink gives a link a name by which the summary shows it.
func (t *Topology) NameLink(link *netmodels.Link, name string, at source.Span) error {
	t.NamedLinks = append(t.NamedLinks, link)
	return t.Model.NameLink(link, name, at)
}

// End returns the node that comes after all those so far.
func (t *Topology) End() netmodels.Node { return netmodels.Node(t.Model.Nodes()) }

// Hosts returns those in a range of nodes.
func (t *Topology) Hosts(first, end netmodels.Node) []value.Value {
	if !t.run.Memory.MayTake(int(end-first) * value.Bytes) {
		return nil
	}
	return t.appendNodes(make([]value.Value, 0, end-first), first, end, true)
}

// Routers returns those in a range of nodes.
func (t *Topology) Routers(first, end netmodels.Node) []value.Value {
	return t.appendNodes(nil, first, end, false)
}

func (t *Topology) appendNodes(items []value.Value, first, end netmodels.Node, withCores bool) []value.Value {
	for node := first; node < end; node++ {
		host := t.Model.Hosts.At(node)
		if host.Cores > 0 == withCores && !host.Fixture {
			items = append(items, value.Number(node))
		}
	}
	t.run.Machine.Spend(int(end - first))
	return items
}

// ExplainRoute gives the error for a missing route its mend.
func ExplainRoute(err error) error {
	if err == nil {
		return nil
	}
	var gap *netmodels.NoRouteError
	if errors.As(err, &gap) {
		return say.Errorf("%v", gap).Mendf("add a link or a route that closes the gap")
	}
	return err
}
