package gocode

import (
	"reflect"

	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

func (g *goProcess) Spawn(body func(*sim.Process)) *sim.Process { return g.spawn(value.Absent(), body) }

func (g *goProcess) SpawnOn(host *sim.Host, body func(*sim.Process)) *sim.Process {
	return g.spawn(topology.NodeValue(grid.NodeOf(host)), body)
}

func (g *goProcess) spawn(on value.Value, body func(*sim.Process)) (child *sim.Process) {
	if body == nil {
		panic(say.Errorf("the body of the new process is nil").Mendf("give a func(*sim.Process)"))
	}
	in := g.instance
	run := func() (value.Value, error) {
		return in.invoke("a spawned function", reflect.ValueOf(body), []reflect.Value{reflect.ValueOf(child)})
	}

	child = in.publicProcess(g.do(func(at source.Span) (value.Value, error) {
		r, err := in.newRoutine(at, in.routine.snippets, run)
		if err != nil {
			return value.Value{}, err
		}
		return g.processes.SpawnRoutine(on, r)
	}))
	return child
}

func (g *goProcess) Join(other *sim.Process, timeout *sim.Time) bool {
	target, limit := handleOf(other), limitOf(timeout)
	return g.do(func(source.Span) (value.Value, error) { return g.processes.Join(target, limit) }).Num != 0
}

func (g *goProcess) JoinAny(others []*sim.Process, timeout *sim.Time) *sim.Process {
	handles := make([]value.Value, len(others))
	for i, other := range others {
		handles[i] = handleOf(other)
	}
	limit := limitOf(timeout)

	first := g.do(func(source.Span) (value.Value, error) { return g.processes.JoinAny(handles, limit) })
	if first.IsNil() {
		return nil
	}
	return g.instance.publicProcess(first)
}

func (g *goProcess) Kill(other *sim.Process) {
	in, victim := g.instance, handleOf(other)
	g.do(func(source.Span) (value.Value, error) {
		if victim == g.handle {
			in.routine.quits = true
			return value.Value{}, vm.ErrBlocked
		}
		in.routine.aside(in.run.Processes.Of(victim).Kill)
		return value.Value{}, nil
	})
}

func (g *goProcess) Interrupt(other *sim.Process) (wasBlocked bool) {
	target := handleOf(other)
	g.act(func(source.Span) { wasBlocked = g.instance.run.Processes.Of(target).Interrupt() })
	return wasBlocked
}

func (g *goProcess) Interrupted() (interrupted bool) {
	g.act(func(source.Span) { interrupted = g.process().Interrupted() })
	return interrupted
}

func (g *goProcess) State(name string) { g.act(func(source.Span) { g.states.Enter(name) }) }

func (g *goProcess) Partition(hosts, others []*sim.Host) {
	first, second := nodesOf(hosts), nodesOf(others)
	g.do(func(at source.Span) (value.Value, error) { return value.Value{}, g.partitions.Part(first, second, at) })
}

func nodesOf(hosts []*sim.Host) []netmodels.Node {
	nodes := make([]netmodels.Node, len(hosts))
	for i, host := range hosts {
		nodes[i] = grid.NodeOf(host)
	}
	return nodes
}

func (g *goProcess) Heal() { g.act(g.partitions.Heal) }
