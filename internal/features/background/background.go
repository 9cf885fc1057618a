// Package background is the kind background: other people's traffic.
package background

import (
	"strings"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/features/profiles"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, backgroundKind) }

// maxFlows bounds those under way, which pile up without end if they ask for more than the links have.
const maxFlows = 2_000_000

// Background is that of one run.
type Background struct {
	run       *kernel.Run
	topology  *topology.Topology
	profiles  *profiles.Profiles
	transfers *transfers.Transfers
	names     []string
}

// A load has a steady rate, or else flows with a size and a gap.
type load struct {
	*Background
	from, to  netmodels.Node
	service   netmodels.Service
	rate      profiles.Signal
	size, gap entry.Arg
	stream    *engine.Stream
	timer     engine.Timer
}

func start(run *kernel.Run) *Background {
	return &Background{
		run:       run,
		topology:  kernel.State[topology.Topology](run),
		profiles:  kernel.State[profiles.Profiles](run),
		transfers: kernel.State[transfers.Transfers](run),
	}
}

func backgroundKind(set *entry.Set[Background]) {
	kind := set.Kind(vocab.Entry{
		Name: "background", Form: vocab.Between, Result: "background",
		Help: "Other people's traffic from a to b: a steady rate, or flows of their own. The run does not wait for it, and it counts in the links' figures only.",
	})
	rate := kind.Param(vocab.Param{Name: "rate", Type: "bandwidth", Optional: true, Bound: vocab.NotNegative, Varies: true, Help: "taken from each link of the route before flows share the rest, or sent as evenly spaced packets"})
	size := kind.Param(vocab.Param{Name: "size", Type: "data", Optional: true, Bound: vocab.NotNegative, Afresh: true, Help: "of each flow, which competes like any transfer"})
	gap := kind.Param(vocab.Param{Name: "gap", Type: "time", Optional: true, Bound: vocab.Positive, Afresh: true, Help: "from the start of one flow to the start of the next"})
	traffic := transfers.AddTrafficParams(&kind.Params)
	traffic.AddCongestion(&kind.Params)

	kind.Declares(func(b *Background, d entry.Declaration) (value.Value, error) {
		if d.Given(rate) == d.Given(size) || d.Given(size) != d.Given(gap) {
			return value.Value{}, say.Errorf("background needs either a rate, or a size and a gap").
				Mendf("write { rate = 2MB/s } or { size = exponential(1MB), gap = exponential(1s) }")
		}
		var service netmodels.Service
		err := b.transfers.Fill(&service, traffic, d.Call)
		if err != nil {
			return value.Value{}, err
		}
		if d.Given(rate) && hidden.Of(&service).Control != nil {
			return value.Value{}, d.Arg(traffic.Congestion).Errorf("a steady rate has no congestion control").Mendf("leave congestion out, or give a size and a gap in place of the rate")
		}
		if d.Given(rate) && service.Transport == netmodels.TCP {
			return value.Value{}, d.Arg(traffic.Transport).Errorf("TCP cannot keep a steady rate").Mendf("leave transport out, or give a size and a gap in place of the rate")
		}
		rates, err := b.profiles.SignalOf(d.Arg(rate))
		if err != nil {
			return value.Value{}, err
		}

		l := &load{Background: b, service: service, rate: rates, size: d.Arg(size), gap: d.Arg(gap), stream: b.run.Draws.For("background", len(b.names))}
		b.topology.ConnectNodes(kernel.Loading, l.begin)
		b.names = append(b.names, d.Name)
		return value.Number(len(b.names) - 1), nil
	})
	entry.ObjectsOf(set, "background", func(b *Background, v value.Value) string { return b.names[int(v.Num)] }).Shown(strings.Clone)
}

func (l *load) begin(from, to netmodels.Node) error {
	if l.topology.Config.Model == netmodels.Delay {
		return nil
	}
	route := new(netmodels.Route)
	err := l.topology.Model.Route(route, from, to)
	if err != nil {
		return err
	}

	l.from, l.to = from, to
	if l.size.Given() {
		l.awaitFlow()
		return l.run.Failure()
	}

	l.topology.DrawsUnderPackets() // it starts at a random moment
	steady := l.topology.Network.AddLoad(from, to, route, l.service.Class)
	steady.SetRate(l.rate.Initial)
	l.profiles.FollowRate(l.rate, steady.SetRate)
	return l.run.Failure()
}

func (l *load) awaitFlow() {
	gap := l.run.Afresh(l.gap, l.stream)
	l.run.Clock.Set(&l.timer, l.run.Clock.Now()+gap, engine.Act, l)
}

// Fire starts a flow.
func (l *load) Fire() {
	if l.transfers.Background >= maxFlows {
		l.run.Fail(l.size.Errorf("more than %d background flows are under way", maxFlows).Mendf("keep size / gap below what the route can carry"))
	}
	l.run.Machine.Spend(process.HeavySteps)

	size := l.run.Afresh(l.size, l.stream)
	flow := l.transfers.New(&transfers.Request{From: l.from, To: l.to, Size: size, Weight: 1, Service: l.service})
	l.run.Fail(flow.StartBackground())
	l.awaitFlow()
}
