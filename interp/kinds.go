package interp

import (
	"math"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

func (r *Run) kindNatives() natives {
	return natives{
		"declare host":       r.kind(r.declareHost),
		"declare router":     r.kind(r.declareRouter),
		"declare link":       r.kind(r.declareLink),
		"declare buffer":     r.kind(r.declareBuffer),
		"declare route":      r.kind(r.declareRoute),
		"declare background": r.kind(r.declareBackground),
		"declare resource":   r.kind(r.declareResource),
		"declare network":    r.kind(r.declareNetwork),
		"declare run":        r.kind(r.declareRun),
		"declare import":     r.kind(r.declareImport),
		"declare replay":     r.kind(r.declareReplay),
	}
}

func (r *Run) declareHost(d declaration) (value.Value, error) {
	signals, err := r.signals(d, "speed", "up")
	if err != nil {
		return nothing(err)
	}
	host := platform.Host{Speed: signals[0].initial, Cores: int(d.key("cores").Num), SpaceShared: d.key("sharing").Ref.Text == "space_shared", Span: d.Span}
	node, err := r.addNode(d, host)
	r.follow(signals[0], platform.Target{Node: node, Property: platform.Speed})
	r.follow(signals[1], platform.Target{Node: node, Property: platform.Up})
	return value.Number(node), err
}

func (r *Run) addNode(d declaration, host platform.Host) (netmodels.Node, error) {
	if like := r.lastHost; like == nil || like.Span != host.Span || like.Speed != host.Speed || like.Cores != host.Cores || like.SpaceShared != host.SpaceShared {
		r.lastHost = new(host)
	}
	node, err := r.model.AddHost(r.zone.Zone, d.name, r.lastHost)
	if err != nil {
		return node, err
	}
	if b := r.bufferOf(d.key("buffer").Value); b != nil {
		r.nodeBuffers[node] = b
	}
	r.joinLAN(node, 0)
	return node, r.notePeer(d, node)
}

func (r *Run) signals(d declaration, keys ...string) (signals []signal, err error) {
	signals = make([]signal, len(keys))
	for i, name := range keys {
		if signals[i], err = r.signalOf(d.key(name)); err != nil {
			return nil, err
		}
	}
	return signals, nil
}

func (r *Run) declareRouter(d declaration) (value.Value, error) {
	node, err := r.addNode(d, platform.Host{Span: d.Span})
	return value.Number(node), err
}

func (r *Run) declareRun(d declaration) (value.Value, error) {
	if err := r.once(d); err != nil {
		return nothing(err)
	}
	if seed := uint64(d.key("seed").Num); seed != r.seed && !r.seedFixed {
		r.seed = seed
		return nothing(errReseed)
	}
	r.until, r.warmup, r.budget = d.key("until").Or(math.Inf(1)), d.key("warmup").Num, d.key("steps").Num
	r.machine.Checkpoint, r.series.step = 0, d.key("series").Or(0)
	if r.warmup > 0 && r.warmup >= r.until {
		return nothing(problem("the warm-up of %s leaves nothing of a run that ends at %s", seconds(r.warmup), seconds(r.until)).
			Mendf("until counts from time 0, so write until = warmup + ..."))
	}
	return nothing(r.allow(d.key("allow")))
}

// label returns an object that has nothing but a name.
func (r *Run) label(name string) value.Value {
	r.labels = append(r.labels, name)
	return value.Number(len(r.labels) - 1)
}
