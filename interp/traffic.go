package interp

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

func (r *Run) declareBackground(d declaration) (value.Value, error) {
	rate, size, gap := d.key("rate"), d.key("size"), d.key("gap")
	if rate.Given() == size.Given() || size.Given() != gap.Given() {
		return nothing(problem("background needs either a rate, or a size and a gap").
			Mendf("write { rate = 2MB/s } or { size = exponential(1MB), gap = exponential(1s) }"))
	}
	if transport := d.key("transport"); rate.Given() && transportOf(transport.Value) == netmodels.TCP {
		return nothing(source.Errorf(transport.node.Span, "TCP cannot keep a steady rate").Mendf("leave transport out, or give a size and a gap in place of the rate"))
	}
	load, err := r.signalOf(rate)
	stream, service := r.ownStream("background", r.backgrounds), serviceOf(d.key("class").Value, d.key("transport").Value)
	r.backgrounds++
	r.connecting = r.betweenNodes(trafficStage, func(from, to netmodels.Node) error {
		if r.config.Model == netmodels.Delay {
			return nil
		}
		route := new(netmodels.Route)
		if err := r.model.Route(route, from, to); err != nil {
			return err
		}
		if rate.Given() {
			r.steadyLoad(r.network.AddLoad(from, to, route, service.Class), load)
		} else {
			r.randomLoad(from, to, size, gap, service, stream)
		}
		return r.failure
	})
	return r.label(d.name), err
}

func (r *Run) steadyLoad(load *netmodels.Load, rate signal) {
	r.chance.queues = true // as packets, it starts at a random moment
	if load.SetRate(rate.initial); rate.player != nil {
		rate.player.start(r, load.SetRate)
	}
}

// maxBackground bounds the flows under way, which pile up without end if they ask for more than the links have.
const maxBackground = 2_000_000

func (r *Run) randomLoad(from, to netmodels.Node, size, gap key, service netmodels.Service, stream *engine.Stream) {
	var timer engine.Timer
	var arrive action
	await := func() { r.clock.Set(&timer, r.clock.Now()+r.afresh(gap, stream), engine.Act, arrive) }
	arrive = func() {
		if r.backgroundFlows++; r.backgroundFlows > maxBackground {
			r.fail(source.Errorf(size.node.Span, "more than %d background flows are under way", maxBackground).Mendf("keep size / gap below what the route can carry"))
		}
		r.machine.Spend(spawnSteps)
		r.fail(r.network.Start(&r.newTransfer(from, to, r.afresh(size, stream), 1, service).Transfer))
		await()
	}
	await()
}
