package deadlock

import (
	"cmp"
	"maps"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/pool"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Some processes may wait for each other for ever while the rest of the run goes on.

// Aborts is the effect of a verb that may end a process, its wait or the run. The checker passes it on, and has no other use for it.
const Aborts vocab.Effects = 1 << 15

// What a vertex takes, roughly, in bytes.
const (
	vertexBytes         = 1000
	searchedVertexBytes = 250
)

// Cycle returns the deadlock of processes that wait for each other, if nothing can ever break it.
func (d *Detector) Cycle() error {
	if !slices.ContainsFunc(d.processes.All(), mayBeInCycle) {
		return nil
	}
	live, effects := d.hopefulLiveness()
	if effects&Aborts != 0 {
		return nil
	}
	cycles := d.cycles(live)
	if len(cycles) == 0 {
		return nil
	}
	return errorOf(slices.Concat(cycles...))
}

// LookForCycle is Cycle for a run that is under way. It looks ever more rarely, so that all its looks cost little.
func (d *Detector) LookForCycle() error {
	events := d.clock.Events()
	if events < d.nextCycleLook {
		return nil
	}
	d.nextCycleLook = events + max(d.Gap(), events/2)
	return d.Cycle()
}

// LookSoon makes the next LookForCycle look.
func (d *Detector) LookSoon() { d.nextCycleLook = 0 }

// mayBeInCycle leaves out services that wait for work, which is what they are for.
func mayBeInCycle(p *process.Process) bool {
	return waitsForProcess(p) && (!p.IsService() || !awaitsWork(p.Prospect()))
}

func awaitsWork(prospect process.Prospect) bool {
	return prospect.Signal != nil || prospect.Line != nil && prospect.Line.AwaitsWork()
}

// cycles returns the groups of stuck processes in which each waits for the others, oldest process first.
func (d *Detector) cycles(live *liveness) [][]*process.Process {
	waits := d.waitGraph(live)
	if waits == nil {
		return nil
	}

	all := d.processes.All()
	byID := func(a, b *process.Process) int { return cmp.Compare(a.ID(), b.ID()) }
	var cycles [][]*process.Process
	for _, component := range topo.TarjanSCC(waits) {
		var members []*process.Process
		for _, vertex := range component {
			if vertex.ID() < int64(len(all)) {
				members = append(members, all[vertex.ID()])
			}
		}
		// One that signals to others of its name does not wait for itself.
		waitsForItself := len(members) == 1 && len(component) > 1 && members[0].Prospect().Queued
		if len(members) > 1 || waitsForItself {
			slices.SortFunc(members, byID)
			cycles = append(cycles, members)
		}
	}
	slices.SortFunc(cycles, func(a, b []*process.Process) int { return byID(a[0], b[0]) })
	return cycles
}

// A waitGraph leads from each stuck process to what it waits for: a process, a queue, a line, or a signal to its name.
type waitGraph struct {
	*simple.DirectedGraph
	next      int64
	queues    map[*pool.Pool]graph.Node
	addresses map[address]graph.Node
	signals   []process.Signal
	signalled map[*process.Origin][]address
	lines     map[process.Line]graph.Node
	stuck     *lines
}

// An address is a signal to the processes of one name.
type address struct {
	signal process.Signal
	name   string
}

// waitGraph fails the run and returns nil if there is no memory for it.
func (d *Detector) waitGraph(live *liveness) *waitGraph {
	g := &waitGraph{
		DirectedGraph: simple.NewDirectedGraph(),
		next:          int64(len(d.processes.All())),
		queues:        map[*pool.Pool]graph.Node{},
		addresses:     map[address]graph.Node{},
		signals:       slices.Collect(maps.Keys(live.listening)),
		signalled:     map[*process.Origin][]address{},
		lines:         map[process.Line]graph.Node{},
		stuck:         &live.lines,
	}
	for _, p := range d.processes.All() {
		if !live.isStuck(p) || !mayBeInCycle(p) || !g.isAwaited(p) {
			continue
		}
		g.addProcess(p)
		if !d.memory.MayTake(vertexBytes) {
			return nil
		}
	}
	if !d.memory.MayTake(g.Nodes().Len() * searchedVertexBytes) {
		return nil
	}
	return g
}

// isAwaited keeps the long queues behind a cycle out of the graph.
func (g *waitGraph) isAwaited(p *process.Process) bool {
	return p.IsAwaited() || len(g.stuck.plainlyServedBy(p)) > 0 ||
		slices.ContainsFunc(g.signals, func(s process.Signal) bool { return p.Effects()&s.Effects != 0 })
}

func (g *waitGraph) addProcess(p *process.Process) {
	own, prospect := simple.Node(p.ID()), p.Prospect()
	switch {
	case prospect.Queued:
		g.add(own, vertexFor(g, g.queues, prospect.Queue))
	case prospect.Target != nil:
		g.add(own, simple.Node(prospect.Target.ID()))
	case prospect.Targets != nil:
		for target := range prospect.Targets {
			g.add(own, simple.Node(target.ID()))
		}
	case prospect.Line != nil:
		g.add(own, vertexFor(g, g.lines, prospect.Line))
	case prospect.Signal != nil && !p.Spawned():
		g.add(own, vertexFor(g, g.addresses, address{*prospect.Signal, p.Origin().Node.Text}))
	}

	for queue := range p.Holdings() {
		g.add(vertexFor(g, g.queues, queue), own)
	}
	for _, line := range g.stuck.plainlyServedBy(p) {
		g.add(vertexFor(g, g.lines, line), own)
	}
	for _, to := range g.addressesOf(p.Origin()) {
		if p.Effects()&to.signal.Effects != 0 {
			g.add(vertexFor(g, g.addresses, to), own)
		}
	}
}

func (g *waitGraph) addressesOf(origin *process.Origin) []address {
	addresses, known := g.signalled[origin]
	if !known {
		addresses = signalledBy(origin, g.signals)
		g.signalled[origin] = addresses
	}
	return addresses
}

// signalledBy returns the addresses that the code of an activity names.
func signalledBy(origin *process.Origin, signals []process.Signal) []address {
	var addresses []address
	for _, signal := range signals {
		for _, call := range usage.CallsWithin(origin.Code.Func, signal.Verb, signal.OtherVerb) {
			addresses = append(addresses, address{signal, usage.NameIn(call.Given(signal.Param))})
		}
	}
	return addresses
}

func (g *waitGraph) add(from, to graph.Node) { g.SetEdge(simple.Edge{F: from, T: to}) }

func vertexFor[Key comparable](g *waitGraph, vertices map[Key]graph.Node, key Key) graph.Node {
	if vertices[key] == nil {
		vertices[key] = simple.Node(g.next)
		g.next++
	}
	return vertices[key]
}
