package interp

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

func (r *Run) newOrigin(site *vm.Site) *origin {
	name := r.zone.prefix + site.Node.Text
	o := &origin{run: r, node: site.Node, zone: r.zone, code: site.Code, number: len(r.origins), stream: r.root.Named(name)}
	if unnamed := site.Node.Text == "activity" || site.Node.Text == "service"; unnamed {
		o.stream = o.stream.Numbered(uint64(o.number))
	}
	r.origins = append(r.origins, o)
	return o
}

func (r *Run) declareProcess(n *ir.Node) vm.Native {
	var o *origin
	return func(site *vm.Site, args []value.Value) (value.Value, error) {
		if o == nil || o.zone != r.zone {
			o = r.newOrigin(site)
		}
		host, err := r.placement(args[1], netmodels.NoNode, n.Args[1])
		if err != nil {
			return nothing(err)
		}
		err = r.affordProcess()
		if err != nil {
			return nothing(err)
		}
		p := r.newProcess()
		p.origin, p.index, p.host = o, args[0], host
		switch o.made++; {
		case !p.index.Given():
			p.stream = o.stream.Numbered(o.made)
		case n.Args[0].Type.Kind == ir.Number:
			p.stream = o.stream.Numbered(math.Float64bits(p.index.Num))
		default:
			p.stream = o.stream.Named(p.name())
		}
		if p.isService() && len(args) > 2 {
			p.extras().captured = slices.Clone(args[2:])
		}
		if r.start(p, site.Code, args[2:]); r.network != nil && !r.hostUp(host) {
			r.end(p, failed)
		}
		return value.Number(p.id), r.countDeclared()
	}
}

// placement returns the host that a script names, or the fallback if it names none.
func (r *Run) placement(given value.Value, fallback netmodels.Node, at *ir.Node) (netmodels.Node, error) {
	if !given.Given() {
		return fallback, nil
	}
	host := nodeOf(given)
	if r.model.Hosts.At(host).Cores == 0 {
		return host, source.Errorf(at.Span, "%s is a router, so nothing can run on it", r.model.Name(host)).Mendf("declare it as a host")
	}
	return host, nil
}

func (r *Run) newProcess() *process {
	if last := len(r.spare) - 1; last >= 0 {
		p := r.spare[last]
		r.spare = r.spare[:last]
		return p
	}
	p := &process{id: int32(len(r.table))}
	r.table = engine.Append(r.table, p)
	return p
}

func (r *Run) spawn(site *vm.Site, args []value.Value) (value.Value, error) {
	parent := r.current
	host, err := r.placement(args[1], parent.host, site.Node.Args[0])
	if err != nil {
		return nothing(err)
	}
	if len(r.table)-len(r.spare) >= maxProcesses {
		return nothing(problem("more than %d processes are alive", maxProcesses).Mendf("spawn them no faster than they end"))
	}
	err = r.affordProcess()
	if err != nil {
		return nothing(err)
	}
	r.machine.Spend(spawnSteps)
	p := r.newProcess()
	parent.extras().spawns++
	p.origin, p.index, p.host, p.spawned = parent.origin, parent.index, host, true
	p.stream = parent.stream.Numbered(parent.more.spawns)
	var handle value.Value
	if used := args[0].Num != 0; used {
		handle = p.handle()
	}
	r.start(p, site.Code, args[2:])
	if !r.hostUp(host) {
		r.end(p, failed)
	}
	return handle, nil
}

func (r *Run) start(p *process, code *vm.Code, args []value.Value) {
	p.thread.Start(code, args)
	p.status, p.started, p.interrupted = running, false, false
	p.effects = code.Func.Effects
	if !p.isService() {
		r.foreground++
	}
	r.settle(p)
	r.clock.Set(&p.timer, r.clock.Now(), engine.Act, p)
}
