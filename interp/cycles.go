package interp

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
)

// Some processes may wait for each other for ever while the rest of the run goes on.

// waitsForProcess reports whether only another process can end p's wait.
func waitsForProcess(p *process) bool {
	_, joinsJob := p.task.(*job)
	return p.status == running && p.blocked >= receiving && !joinsJob && !p.timer.Pending()
}

// mayBeInCycle leaves out services that wait for a message, which is what they are for.
func mayBeInCycle(p *process) bool {
	return waitsForProcess(p) && (p.blocked != receiving || !p.isService())
}

// hopefulOutlook takes every process for live unless it waits for others, none of which is. Kills and interrupts aside, the rest are stuck for good.
func (r *Run) hopefulOutlook() *outlook {
	o := r.newOutlook()
	o.changesAhead = r.surveyProfiles()
	for _, p := range r.table {
		res, acquires := p.task.(*resource)
		switch {
		case !p.alive() && !mayRestart(p):
		case !waitsForProcess(p) || p.host != netmodels.NoNode && o.toggled[p.host]:
			o.revive(p)
		case acquires:
			o.queues[&res.pool] = append(o.queues[&res.pool], p)
		case p.blocked == receiving:
			o.receivers = append(o.receivers, p)
		}
	}
	for i := 0; i < len(o.found); i++ {
		o.effects |= o.found[i].effects
		o.spreadFrom(o.found[i])
	}
	return o
}

func (o *outlook) isStuck(p *process) bool { return p.alive() && !o.live[p.id] }

// cycleError returns the deadlock of processes that wait for each other, if nothing can ever break it.
func (r *Run) cycleError() error {
	if !slices.ContainsFunc(r.table, mayBeInCycle) {
		return nil
	}
	o := r.hopefulOutlook()
	if o.effects&vocab.Aborts != 0 {
		return nil
	}
	cycles := o.cycles()
	if len(cycles) == 0 {
		return nil
	}
	return r.deadlockOf(slices.Concat(cycles...))
}

// lookForCycle is cycleError for a run that is under way. It looks ever more rarely, so that all its looks cost little.
func (r *Run) lookForCycle() error {
	events := r.clock.Events()
	if r.halted || events < r.nextCycleLook {
		return nil
	}
	r.nextCycleLook = events + max(r.outlookGap(), events/2)
	return r.cycleError()
}

// A waitGraph leads from each stuck process to what it waits for: a process, a resource, or the mailboxes of a name.
type waitGraph struct {
	*simple.DirectedGraph
	next      int64
	resources map[*resource]graph.Node
	mailboxes map[string]graph.Node
}

func vertexFor[Key comparable](g *waitGraph, vertices map[Key]graph.Node, key Key) graph.Node {
	if vertices[key] == nil {
		vertices[key] = simple.Node(g.next)
		g.next++
	}
	return vertices[key]
}

func (g *waitGraph) add(from, to graph.Node) { g.SetEdge(simple.Edge{F: from, T: to}) }

// cycles returns the groups of stuck processes in which each waits for the others, oldest process first.
func (o *outlook) cycles() (all [][]*process) {
	g := o.waitGraph()
	if g == nil {
		return nil
	}
	for _, component := range topo.TarjanSCC(g) {
		var members []*process
		for _, vertex := range component {
			if vertex.ID() < int64(len(o.table)) {
				members = append(members, o.table[vertex.ID()])
			}
		}
		// One that sends to others of its name does not wait for itself.
		if len(members) > 1 || len(members) == 1 && len(component) > 1 && members[0].blocked == acquiring {
			slices.SortFunc(members, func(a, b *process) int { return cmp.Compare(a.id, b.id) })
			all = append(all, members)
		}
	}
	slices.SortFunc(all, func(a, b []*process) int { return cmp.Compare(a[0].id, b[0].id) })
	return all
}

// waitGraph fails the run and returns nil if there is no memory for it.
func (o *outlook) waitGraph() *waitGraph {
	g := &waitGraph{DirectedGraph: simple.NewDirectedGraph(), next: int64(len(o.table)), resources: map[*resource]graph.Node{}, mailboxes: map[string]graph.Node{}}
	addressees := map[*origin][]string{}
	for _, p := range o.table {
		if !o.isStuck(p) || !mayBeInCycle(p) {
			continue
		}
		if p.effects&vocab.Sends != 0 && addressees[p.origin] == nil {
			addressees[p.origin] = namesSentTo(p.origin)
		}
		if isAwaited(p) {
			g.addProcess(p, addressees[p.origin])
			if !o.mayTake(vertexBytes) {
				return nil
			}
		}
	}
	if !o.mayTake(g.Nodes().Len() * searchedVertexBytes) {
		return nil
	}
	return g
}

// isAwaited keeps the long queues behind a cycle out of the graph.
func isAwaited(p *process) bool {
	return p.effects&vocab.Sends != 0 || p.more != nil && len(p.more.holdings.list)+len(p.more.joiners) > 0
}

func namesSentTo(o *origin) []string {
	names := []string{}
	for _, send := range usage.CallsWithin(o.code.Func, "send") {
		names = append(names, usage.NameIn(send.Given("process")))
	}
	return names
}

func (g *waitGraph) addProcess(p *process, addressees []string) {
	own := simple.Node(p.id)
	switch task := p.task.(type) {
	case *resource:
		g.add(own, vertexFor(g, g.resources, task))
	case *ending:
		g.add(own, simple.Node(task.id))
	default:
		if !p.spawned {
			g.add(own, vertexFor(g, g.mailboxes, p.origin.node.Text))
		}
	}

	for i := 0; p.more != nil && i < len(p.more.holdings.list); i++ {
		g.add(vertexFor(g, g.resources, p.more.holdings.list[i].resource), own)
	}
	for i := 0; p.effects&vocab.Sends != 0 && i < len(addressees); i++ {
		g.add(vertexFor(g, g.mailboxes, addressees[i]), own)
	}
}
