package interp

import (
	"errors"
	"io"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/interp/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/trace"
)

// Traffic that no process makes: replayed lists, and background load.

// A replay starts the rows of a file at their times.
type replay struct {
	run     *Run
	rows    *trace.Transfers
	next    trace.Transfer
	firstID int64
	span    source.Span
	timer   engine.Timer
}

func (r *Run) declareReplay(d declaration) (value.Value, error) {
	path := r.machine.Path(d.subject, d.Node)
	r.later(trafficStage, func() error {
		rows, err := trace.OpenTransfers(path, r.resolveEnds())
		if err != nil {
			return source.Place(err, d.Args[1].Span)
		}
		if rows.Count == 0 {
			r.model.Warnings = append(r.model.Warnings, source.Errorf(d.Args[1].Span, "%s holds no transfers", path))
		}
		p := &replay{run: r, rows: rows, firstID: r.nextTransfer, span: d.Span}
		r.replays, r.nextTransfer = append(r.replays, p), r.nextTransfer+int64(rows.Count)
		r.foreground++
		p.advance()
		return r.failure
	})
	return nothing(nil)
}

// resolveEnds finds the hosts of a row. Before the run it makes sure of their route too.
func (r *Run) resolveEnds() trace.Resolver {
	var route netmodels.Route
	return func(from, to string) (a, b netmodels.Node, err error) {
		if a, err = r.model.FindNode(from); err != nil {
			return a, b, err
		}
		if b, err = r.model.FindNode(to); err != nil || r.config.Delay != nil || r.clock.Events() > 0 {
			return a, b, err
		}
		route.Channels = route.Channels[:0]
		return a, b, explainRoute(r.model.Route(&route, a, b))
	}
}

func (p *replay) advance() {
	r := p.run
	var err error
	if p.next, err = p.rows.Next(); err == nil {
		r.clock.Set(&p.timer, p.next.Start, engine.Act, p)
	} else if errors.Is(err, io.EOF) {
		r.foreground--
	} else {
		r.fail(err)
	}
}

func (p *replay) Fire() {
	r := p.run
	t := r.newTransfer(p.next.From, p.next.To, p.next.Size, 1)
	t.id = p.firstID + int64(p.next.Row)
	r.foreground++
	r.fail(r.network.Start(&t.Transfer))
	p.advance()
}

func (r *Run) declareBackground(d declaration) (value.Value, error) {
	rate, size, gap := d.key("rate"), d.key("size"), d.key("gap")
	if rate.Given() == size.Given() || size.Given() != gap.Given() {
		return nothing(problem("background needs either a rate, or a size and a gap").
			Mendf("write { rate = 2MB/s } or { size = exponential(1MB), gap = exponential(1s) }"))
	}
	load, err := r.signalOf(rate)
	stream := r.ownStream("background", r.backgrounds)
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
			r.steadyLoad(r.network.AddLoad(from, to, route), load)
		} else {
			r.randomLoad(from, to, size, gap, stream)
		}
		return r.failure
	})
	return r.label(d.name), err
}

func (r *Run) steadyLoad(load *netmodels.Load, rate signal) {
	if load.SetRate(rate.initial); rate.player != nil {
		rate.player.start(r, load.SetRate)
	}
}

// maxBackground bounds the flows under way, which pile up without end if they ask for more than the links have.
const maxBackground = 2_000_000

func (r *Run) randomLoad(from, to netmodels.Node, size, gap key, stream *engine.Stream) {
	var timer engine.Timer
	var arrive action
	await := func() { r.clock.Set(&timer, r.clock.Now()+r.afresh(gap, stream), engine.Act, arrive) }
	arrive = func() {
		if r.backgroundFlows++; r.backgroundFlows > maxBackground {
			r.fail(source.Errorf(size.node.Span, "more than %d background flows are under way", maxBackground).Mendf("keep size / gap below what the route can carry"))
		}
		r.machine.Spend(spawnSteps)
		r.fail(r.network.Start(&r.newTransfer(from, to, r.afresh(size, stream), 1).Transfer))
		await()
	}
	await()
}
