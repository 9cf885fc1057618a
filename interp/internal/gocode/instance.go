package gocode

import (
	"context"
	"reflect"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/features/channels"
	"github.com/gsl-sim/gsl/internal/features/compute"
	"github.com/gsl-sim/gsl/internal/features/files"
	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/features/messages"
	"github.com/gsl-sim/gsl/internal/features/partitions"
	"github.com/gsl-sim/gsl/internal/features/processes"
	"github.com/gsl-sim/gsl/internal/features/resources"
	"github.com/gsl-sim/gsl/internal/features/sites"
	"github.com/gsl-sim/gsl/internal/features/states"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/interp/internal/snippet"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// Feature returns what the package adds to a run: the calls of the functions that no registry has.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, func(set *entry.Set[Instance]) { set.Operation(ir.Invoke, (*Instance).link) })
}

// An Instance is a run's own copy of its Go code, with its package variables.
type Instance struct {
	Code *Code

	run      *kernel.Run
	model    model
	snippets *snippet.Machine // nil if there are none
	callable map[string]reflect.Value
	linked   map[string]bool // the functions that compiled code calls
	draws    *engine.Stream  // of all policies
	routine  *routine        // the one that may block now
	routines int
	known    known
}

// A model is the features whose objects and verbs Go code can use.
type model struct {
	grid       *grid.Grid
	topology   *topology.Topology
	processes  *processes.Processes
	compute    *compute.Computations
	transfers  *transfers.Transfers
	messages   *messages.Messages
	sites      *sites.Sites
	files      *files.Files
	jobs       *jobs.Jobs
	states     *states.States
	partitions *partitions.Partitions
	resources  *resources.Resources
	channels   *channels.Channels
}

func start(run *kernel.Run) *Instance {
	in := &Instance{run: run, linked: map[string]bool{}, draws: run.Draws.For("policies", 0), known: newKnown()}
	in.model = model{
		grid:       kernel.State[world.World](run).Grid,
		topology:   kernel.State[topology.Topology](run),
		processes:  kernel.State[processes.Processes](run),
		compute:    kernel.State[compute.Computations](run),
		transfers:  kernel.State[transfers.Transfers](run),
		messages:   kernel.State[messages.Messages](run),
		sites:      kernel.State[sites.Sites](run),
		files:      kernel.State[files.Files](run),
		jobs:       kernel.State[jobs.Jobs](run),
		states:     kernel.State[states.States](run),
		partitions: kernel.State[partitions.Partitions](run),
		resources:  kernel.State[resources.Resources](run),
		channels:   kernel.State[channels.Channels](run),
	}
	run.Hooks.Closed.Add(in.stopRoutines)
	return in
}

// Start sets the package variables of some code, and then makes it the run's.
func (in *Instance) Start(code *Code) error { return in.takeOver(code, new(Handover)) }

func (in *Instance) takeOver(code *Code, handover *Handover) error {
	run := in.run
	var machine *snippet.Machine
	if code.program != nil {
		run.Memory.Suspect("the data of its Go code", "look for a slice or a map that only grows")
		var err error
		machine, err = code.program.Start(snippet.Hooks{Spend: run.Spend, Afford: run.Memory.Afford, Print: run.Write})
		if err != nil {
			return err
		}
	}
	err := handover.to(run, machine)
	if err != nil {
		return err
	}

	in.Code = code
	in.snippets = machine
	in.callable = map[string]reflect.Value{}
	for name, f := range code.functions {
		in.callable[name] = f.compiled
		if !f.compiled.IsValid() && f.Type != nil {
			in.callable[name] = machine.Func(f.Export)
		}
	}
	run.Policies.Code = in
	run.Draws.Possible = run.Draws.Possible || len(code.Entries) > 0
	return nil
}

// Interpreted reports whether the run has an interpreter.
func (in *Instance) Interpreted() bool { return in.snippets != nil }

// Swap replaces the code of a run that is under way, unless that uses a function which the new code lacks.
func (in *Instance) Swap(ctx context.Context, code *Code, handover *Handover) (err error) {
	var gained vocab.Effects
	for _, old := range in.Code.Entries {
		if !in.linked[old.Name] && !in.run.Policies.Uses(old.Name) {
			continue
		}
		now := code.functions[old.Name]
		if now == nil || now.Type != in.Code.functions[old.Name].Type {
			return source.Errorf(old.Span, "the run uses %s, so it must stay a %s", old.Name, old.Help).Mendf("keep it as it is, or start again with :reset")
		}
		if old.Effects&vocab.NeedsProcess != 0 && code.message.text != in.Code.message.text {
			return source.Errorf(old.Span, "the run uses %s, so each message must stay a %s", old.Name, in.Code.message.text).
				Mendf("keep the type Message as it is, or start again with :reset")
		}
		gained |= now.entry.Effects &^ old.Effects
	}

	_ = in.run.Aside(ctx, func() { // a policy that fails has failed the run, which says so when it is to go on
		err = in.takeOver(code, handover)
		if err == nil {
			in.run.Processes.Gained |= gained
			in.run.Policies.Reinstall()
		}
	})
	return err
}

// Entry describes a function, or is nil if there is none of that name.
func (in *Instance) Entry(name string) *vocab.Entry {
	if f := in.Code.functions[name]; f != nil {
		return f.entry
	}
	return nil
}

// Function returns one that there is.
func (in *Instance) Function(name string) reflect.Value { return in.callable[name] }

// OnlyReads is never so for a function that a program has supplied, whose code cannot be seen.
func (in *Instance) OnlyReads(name string) bool { return in.Code.functions[name].OnlyReads }

// Functions counts them.
func (in *Instance) Functions() int { return len(in.Code.Entries) }

// Mentions reports whether the snippets have any of some words.
func (in *Instance) Mentions(words ...string) bool {
	return slices.ContainsFunc(words, in.Code.mentions)
}

// Guard returns the way to call a function as a policy: with the policies' own draws, and with no process to block.
func (in *Instance) Guard(key, name string, at source.Span) policy.Guard {
	run := in.run
	return func(call func()) {
		if run.Failure() != nil {
			return
		}
		stream, outer := run.Draws.Current, in.routine
		defer func() {
			run.Draws.Current = stream
			in.routine = outer
			fault := recover()
			if fault != nil {
				run.FailIn("the "+key+" "+name, at, explainPanic(name, fault))
			}
		}()
		run.Draws.Current = in.draws
		in.routine = nil
		call()
	}
}

func explainPanic(name string, fault any) error {
	switch fault := fault.(type) {
	case snippet.Abort:
		return fault.Err
	case *source.Diagnostic:
		return fault
	}
	return say.Errorf("panic in %s: %v", name, fault).Mendf("the fault is in the Go code")
}
