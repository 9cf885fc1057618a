// Package processes is activity, service and spawn, and the verbs by which processes wait and control each other.
package processes

import (
	"math"

	"github.com/gsl-sim/gsl/internal/features/hosts"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/netmodels"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, starts, timeVerbs, selfVerb, joinVerb, joinAnyVerb, interruptVerbs, controlVerbs, stopVerb, processFields)
}

type entries = entry.Set[Processes]

// Processes are the kernel's, as scripts see them.
type Processes struct {
	run      *kernel.Run
	table    *process.Table
	hosts    *hosts.Hosts
	topology *topology.Topology
	statuses [process.Statuses]value.Value
}

func start(run *kernel.Run) *Processes {
	p := &Processes{run: run, table: run.Processes, hosts: kernel.State[hosts.Hosts](run), topology: kernel.State[topology.Topology](run)}
	for status := range process.Statuses {
		p.statuses[status] = value.String(status.String())
	}
	run.Setup.At(kernel.Reviewing, p.warnOfOnlyServices)
	run.Hooks.Tables.Add(kernel.NamedTable{Name: "processes", Make: p.list})
	return p
}

func starts(set *entries) {
	set.Operation(ir.Activity, (*Processes).declaration)
	set.Operation(ir.Service, (*Processes).declaration)
	set.Operation(ir.Spawn, func(p *Processes, _ *ir.Node) vm.Native { return p.spawn })
}

// declaration returns the code of one activity or service. A pattern makes an origin of it for each of its zones.
func (p *Processes) declaration(n *ir.Node) vm.Native {
	var origin *process.Origin
	return func(site *vm.Site, args []value.Value) (value.Value, error) {
		index, on, captured := args[0], args[1], args[2:]
		prefix := p.run.Setup.Prefix()
		if origin == nil || origin.Prefix != prefix {
			origin = p.table.NewOrigin(prefix, n, site.Code)
		}
		host, err := p.hosts.Place(on, n.Args[1], netmodels.NoNode)
		if err != nil {
			return value.Value{}, err
		}

		started, err := origin.Start(index, process.Host(host), captured)
		if err != nil {
			return value.Value{}, err
		}
		if !p.hosts.Up(host) {
			started.End(process.Failed)
		}
		return started.Handle(), p.run.Setup.Count()
	}
}

func (p *Processes) spawn(site *vm.Site, args []value.Value) (value.Value, error) {
	resultUsed, on, captured := args[0].Num != 0, args[1], args[2:]
	host, err := p.hosts.Place(on, site.Node.Args[0], topology.HostOf(p.table.Current))
	if err != nil {
		return value.Value{}, err
	}
	child, err := p.table.Spawn(site.Code, process.Host(host), captured)
	if err != nil {
		return value.Value{}, err
	}

	var handle value.Value
	if resultUsed {
		handle = child.Handle()
	}
	if !p.hosts.Up(host) {
		child.End(process.Failed)
	}
	return handle, nil
}

// SpawnRoutine is spawn for Go code. The host may be absent.
func (p *Processes) SpawnRoutine(on value.Value, body process.Routine) (value.Value, error) {
	host, err := p.hosts.Place(on, new(ir.Node), topology.HostOf(p.table.Current))
	if err != nil {
		return value.Value{}, err
	}
	child, err := p.table.SpawnRoutine(process.Host(host), body)
	if err != nil {
		return value.Value{}, err
	}

	handle := child.Handle()
	if !p.hosts.Up(host) {
		child.End(process.Failed)
	}
	return handle, nil
}

func (p *Processes) warnOfOnlyServices() error {
	if p.table.Foreground == 0 && len(p.table.All()) > 0 && math.IsInf(p.run.Until, 1) {
		p.run.Warnings.Add(warning.At(p.table.Origins()[0].Node.Span, warning.NothingToRun, "the run does not wait for services, so it ends at once").
			Mendf("add an activity, or run { until = ... }"))
	}
	return nil
}
