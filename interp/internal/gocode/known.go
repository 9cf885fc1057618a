package gocode

import (
	"maps"
	"reflect"
	"weak"

	"github.com/gsl-sim/gsl/internal/features/outcomes"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// known is what Go code has met. It always gets the same pointer for an object, also for a process that has ended.
type known struct {
	processes map[value.Value]weak.Pointer[sim.Process]
	sweepAt   int // the number of processes at which those that Go code has dropped are forgotten
	objects   map[objectKey]*sim.Process
	forms     map[reflect.Type]*form
}

type objectKey struct {
	typeName string
	index    value.Value
}

func newKnown() known {
	return known{processes: map[value.Value]weak.Pointer[sim.Process]{}, objects: map[objectKey]*sim.Process{}, forms: map[reflect.Type]*form{}}
}

func (in *Instance) publicProcess(handle value.Value) *sim.Process {
	k := &in.known
	public := k.processes[handle].Value()
	if public != nil {
		return public
	}
	if len(k.processes) >= k.sweepAt {
		maps.DeleteFunc(k.processes, func(_ value.Value, p weak.Pointer[sim.Process]) bool { return p.Value() == nil })
		k.sweepAt = 2 * len(k.processes)
	}

	public = grid.NewProcess(&goProcess{model: &in.model, instance: in, handle: handle})
	k.processes[handle] = weak.Make(public)
	kernel.State[outcomes.Outcomes](in.run).CountData()
	return public
}

func handleOf(public *sim.Process) value.Value {
	own := grid.ProcessOwner[goProcess](public)
	if own == nil {
		panic(nilError("process"))
	}
	return own.handle
}

// A goObject stands behind a resource, a channel or a stock. Their handles are made as that of a process is, and converted.
type goObject struct {
	*model
	index value.Value
}

func (in *Instance) publicObject(index value.Value, typeName string) *sim.Process {
	key := objectKey{typeName, index}
	if in.known.objects[key] == nil {
		in.known.objects[key] = grid.NewProcess(&goObject{&in.model, index})
	}
	return in.known.objects[key]
}

func indexOf(kind string, public *sim.Process) value.Value {
	own := grid.ProcessOwner[goObject](public)
	if own == nil {
		panic(nilError(kind))
	}
	return own.index
}

func nilError(kind string) error {
	return say.Errorf("the %s is nil", kind).Mendf("let the script pass it in, or test it for nil first")
}

func (o *goObject) ContainerName() string { return o.channels.Name(o.index) }

func (o *goObject) Level() float64 { return o.channels.Level(o.index) }

func (o *goObject) ResourceName() string { return o.resources.Name(o.index) }

func (o *goObject) Capacity() int { return o.resources.Capacity(o.index) }

func (o *goObject) Waiting() int { return o.resources.Waiting(o.index) }
