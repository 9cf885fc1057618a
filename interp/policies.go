package interp

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// A policySlot is a key of one object that holds a policy, by its name.
type policySlot struct {
	owner   any // a farm, a site, a disk, a dataset or a buffer, the admissions, or the grid for its catalogue
	key     string
	name    value.Value
	written source.Span
}

type slotKey struct {
	owner any
	key   string
}

// setPolicy gives an object a policy, whose name has been checked.
func (r *Run) setPolicy(owner any, key string, name value.Value, written source.Span) {
	slot := r.slots[slotKey{owner, key}]
	if slot == nil {
		slot = &policySlot{owner: owner, key: key}
		r.slots[slotKey{owner, key}], r.policies = slot, append(r.policies, slot)
	}
	slot.name, slot.written = name, written
	r.install(slot)
}

func (r *Run) declarePolicy(owner any, d declaration, key string) {
	r.setPolicy(owner, key, d.key(key).Value, d.key(key).node.Span)
}

func (r *Run) install(slot *policySlot) {
	switch owner := slot.owner.(type) {
	case *grid.Farm:
		if slot.key == "scheduler" {
			owner.SetScheduler(policyFor(r, slot, guardScheduler, map[string]sim.Scheduler{
				"fcfs": sim.FCFS, "easy": sim.EASY, "conservative": sim.Conservative, "shortest_first": sim.ShortestFirst, "priority": sim.ByPriority,
			}))
			return
		}
		owner.SetPlacement(policyFor(r, slot, guardChoice, map[string]sim.Placement{
			"first_fit": sim.FirstFit, "least_loaded": sim.LeastLoaded, "fastest": sim.Fastest, "round_robin": sim.NextFit,
		}))
	case *grid.Site:
		owner.Broker = policyFor(r, slot, guardChoice, map[string]sim.Broker{
			"local": sim.Local, "distributed": sim.Distributed, "central": sim.Central, "nearest_data": sim.NearestData,
		})
	case *grid.Store:
		owner.SetEviction(policyFor(r, slot, guardEviction, map[string]sim.Eviction{"lru": sim.LRU, "lfu": sim.LFU, "oldest": sim.Oldest}))
	case *grid.Dataset:
		owner.Replication = policyFor(r, slot, guardReplication, map[string]sim.Replication{
			"none": sim.NoReplication, "round_robin": sim.RoundRobin, "everywhere": sim.Everywhere, "on_access": sim.OnAccess,
		})
	case *netmodels.Buffer:
		r.installBufferPolicy(owner, slot)
	case *admissions:
		r.installAdmission(slot)
	case *grid.Grid:
		owner.Source = policyFor(r, slot, guardChoice, map[string]sim.Source{"best": sim.Best, "closest": sim.Closest})
	}
}

// A guard runs one call of a Go policy. If that fails, so does the run, and the policy's answer is nothing.
type guard func(call func())

func policyFor[Func any](r *Run, slot *policySlot, wrap func(Func, guard) Func, stock map[string]Func) grid.Policy[Func] {
	name := slot.name.Ref.Text
	if decide, isStock := stock[name]; isStock {
		return grid.Policy[Func]{Decide: decide, At: slot.written}
	}
	at := r.code.functions[name].Span
	if at.File == nil {
		at = slot.written
	}
	decide, _ := reflect.TypeAssert[Func](r.callable[name].Convert(reflect.TypeFor[Func]()))
	return grid.Policy[Func]{Custom: true, At: at, Decide: wrap(decide, func(call func()) {
		if r.failure != nil {
			return
		}
		stream, routine := r.stream, r.routine
		defer func() {
			r.stream, r.routine = stream, routine
			if fault := recover(); fault != nil {
				r.failIn("the "+slot.key+" "+name, at, goFault(name, fault))
			}
		}()
		r.stream, r.routine = r.draws, nil
		call()
	})}
}

// failIn ends the run with an error that says when it happened, and in what.
func (r *Run) failIn(what string, at source.Span, err error) {
	if d := (*source.Diagnostic)(nil); r.failure == nil && errors.As(err, &d) {
		source.Place(d, at).Message += fmt.Sprintf(" (%s, at %s)", what, seconds(r.clock.Now()))
	}
	r.fail(err)
}

func (w *world) Blame(d *source.Diagnostic) {
	d.Message += " (at " + seconds(w.clock.Now()) + ")"
	(*Run)(w).fail(d)
}

func guardScheduler(decide sim.Scheduler, run guard) sim.Scheduler {
	return func(farm *sim.Farm, queue []*sim.Job) { run(func() { decide(farm, queue) }) }
}

func guardChoice[Func ~func(*For, []*Among) *Among, For, Among any](decide Func, run guard) Func {
	return func(subject *For, options []*Among) (chosen *Among) {
		run(func() { chosen = decide(subject, options) })
		return chosen
	}
}

func guardEviction(decide sim.Eviction, run guard) sim.Eviction {
	return func(replica *sim.Replica) (worth float64) {
		run(func() { worth = decide(replica) })
		return worth
	}
}

func guardReplication(decide sim.Replication, run guard) sim.Replication {
	return func(event sim.Event, file *sim.File, at *sim.Site, sites []*sim.Site) (to []*sim.Site) {
		run(func() { to = slices.Clone(decide(event, file, at, sites)) })
		return to
	}
}

// policyNatives are the fields by which a process reads a policy, or assigns another.
func (r *Run) policyNatives() natives {
	table := natives{}
	add := func(kind, key string, owner func(value.Value) any) {
		table[kind+"."+key] = query(func(args []value.Value) value.Value {
			if slot := r.slots[slotKey{owner(args[0]), key}]; slot != nil {
				return slot.name
			}
			return value.String("lru") // the disk of an imported host, which holds no files
		})
		table[kind+"."+key+"="] = func(site *vm.Site, args []value.Value) (value.Value, error) {
			if err := r.checkChoice(&site.Node.Args[0].Entry.Params[1], args[1], site.Node.Args[1]); err != nil {
				return nothing(err)
			}
			if farm, is := owner(args[0]).(*grid.Farm); is && farm.TimeShared && backfills(args[1]) {
				return nothing(noBackfilling(site.Node.Span))
			}
			r.setPolicy(owner(args[0]), key, args[1], site.Node.Span)
			return nothing(nil)
		}
	}
	add("farm", "scheduler", func(v value.Value) any { return r.farmOf(v) })
	add("farm", "placement", func(v value.Value) any { return r.farmOf(v) })
	add("site", "broker", func(v value.Value) any { return r.siteOf(v) })
	add("disk", "eviction", func(v value.Value) any { return r.storeOf(v) })
	add("dataset", "replication", func(v value.Value) any { return r.datasetOf(v) })
	add("buffer", "policy", func(v value.Value) any { return r.bufferOf(v) })
	add("network", "admission", func(value.Value) any { return &r.admissions })
	add("catalogue", "source", func(value.Value) any { return r.grid })
	table["catalogue"] = query(func([]value.Value) value.Value { return value.Value{} })
	return table
}

func backfills(scheduler value.Value) bool {
	return scheduler.Ref.Text == "easy" || scheduler.Ref.Text == "conservative"
}

func noBackfilling(at source.Span) error {
	return source.Errorf(at, "backfilling needs a space-shared farm").Mendf("time-shared jobs wait only for memory: use fcfs")
}
