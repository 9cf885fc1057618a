// Package hosts is the kinds host and router, with their speeds, failures and repairs.
package hosts

import (
	"github.com/gsl-sim/gsl/internal/features/buffers"
	"github.com/gsl-sim/gsl/internal/features/profiles"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// Hosts are the nodes of one run, as they are now.
type Hosts struct {
	// Changed is told when a node's speed or state has been set.
	Changed kernel.Hook[func(netmodels.Node, platform.Property)]

	run      *kernel.Run
	topology *topology.Topology
	profiles *profiles.Profiles
	buffers  *buffers.Buffers
	last     *platform.Host             // which the next shares if it is alike
	speeds   map[netmodels.Node]float64 // those that have changed
	down     []bool                     // by node, once any has failed
	lists    map[string]nodeList        // by the verb that gives them
}

func start(run *kernel.Run) *Hosts {
	h := &Hosts{
		run:      run,
		topology: kernel.State[topology.Topology](run),
		profiles: kernel.State[profiles.Profiles](run),
		buffers:  kernel.State[buffers.Buffers](run),
		speeds:   map[netmodels.Node]float64{},
		lists:    map[string]nodeList{},
	}
	run.Deadlocks.MayFail = func(host process.Host) bool { return h.profiles.Ahead().Toggled[netmodels.Node(host)] }
	return h
}

func (h *Hosts) add(host platform.Host, d entry.Declaration, keys nodeKeys) (netmodels.Node, error) {
	like := h.last
	if like == nil || like.Span != host.Span || like.Speed != host.Speed || like.Cores != host.Cores || like.SpaceShared != host.SpaceShared {
		h.last = new(host)
	}
	node, err := h.topology.Model.AddHost(h.topology.Zone.Zone, d.Name, h.last)
	if err != nil {
		return node, err
	}
	h.buffers.PutAtNode(node, h.buffers.Spec(d.Value(keys.buffer)))
	h.topology.JoinLAN(node, 0)
	return node, h.topology.NotePeer(node, d, keys.peer)
}

// Place returns the host that a script names for something to run on, or the fallback if it names none.
func (h *Hosts) Place(given value.Value, at *ir.Node, fallback netmodels.Node) (netmodels.Node, error) {
	if !given.Given() {
		return fallback, nil
	}
	model, node := h.topology.Model, topology.NodeOf(given)
	if model.Hosts.At(node).Cores == 0 {
		return node, source.Errorf(at.Span, "%s is a router, so nothing can run on it", model.Name(node)).Mendf("declare it as a host")
	}
	return node, nil
}

// Speed returns the present speed of each of a node's cores.
func (h *Hosts) Speed(node netmodels.Node) float64 {
	if speed, changed := h.speeds[node]; changed {
		return speed
	}
	return h.topology.Model.Hosts.At(node).Speed
}

// Up reports whether a node works. No node always does.
func (h *Hosts) Up(node netmodels.Node) bool {
	return node == netmodels.NoNode || int(node) >= len(h.down) || !h.down[node]
}

// Set changes a node's speed or its state.
func (h *Hosts) Set(target platform.Target, x float64) {
	if target.Property == platform.Speed {
		h.speeds[target.Node] = x
	} else {
		h.setUp(target.Node, x > 0)
	}
	for _, tell := range h.Changed {
		tell(target.Node, target.Property)
	}
}

func (h *Hosts) setUp(node netmodels.Node, up bool) {
	if h.Up(node) == up {
		return
	}
	missing := h.topology.Model.Nodes() - len(h.down)
	h.down = append(h.down, make([]bool, missing)...)
	h.down[node] = !up

	h.topology.Network.SetNodeUp(node, up)
	if up {
		h.run.Processes.RestoreHost(process.Host(node))
	} else {
		h.run.Processes.FailHost(process.Host(node))
	}
}

// change is Set as a process does it, to the nodes from first up to end. It may end that process.
func (h *Hosts) change(first, end netmodels.Node, property platform.Property, x float64) error {
	model := h.topology.Model
	host := model.Hosts.At(first)
	if host.Cores == 0 && !host.Fixture {
		return say.Errorf("%s is a router, which has no speed and cannot fail", model.Name(first)).Mendf("change or fail its links")
	}
	for node := first; node < end; node++ {
		h.Set(platform.Target{Node: node, Property: property}, x)
	}
	return h.run.Processes.CarryOn()
}
