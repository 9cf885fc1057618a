// Package network is the kind network, which chooses the model: flows, delays or packets.
package network

import (
	"github.com/gsl-sim/gsl/internal/features/guarantees"
	"github.com/gsl-sim/gsl/internal/features/messages"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, choices, networkKind) }

type entries = entry.Set[Network]

func choices(set *entries) {
	set.Choice("flow", "Network model: transfers are flows that share the links.")
	set.Choice("delay", "Network model: transfers take a time that no other transfer affects.")
	set.Choice("packet", "Network model: transfers are cut into packets, which queue in buffers and may be lost.")
	set.Choice("single", "Multipath: all connections between two nodes take the same path.")
	set.Choice("ecmp", "Multipath: each connection takes one of the equal paths, by a seeded hash.")
	set.Choice("maxmin", "Sharing: weighted max-min fairness.")
	set.Choice("equal", "Sharing: each link gives each of its n flows bandwidth / n, and what a flow cannot use is lost.")
	set.Choice("proportional", "Sharing: the greatest sum of weight * log(rate).")
	set.Choice("cm02", "Sharing: max-min with weights of 1 / latency, as SimGrid's CM02 without window or cross traffic.")
	set.Choice("lv08", "Sharing: SimGrid's default model, with its corrections, window and cross traffic.")
}

func networkKind(set *entries) {
	kind := set.Kind(vocab.Entry{
		Name: "network", Form: vocab.WithSubject,
		Help: "Chooses the network model, which is flow without it. A key that the model does not use is ignored, with a warning unless a param chooses the model.",
	})
	model := kind.Subject(vocab.Param{Name: "model", Type: "choice", Choices: []string{"flow", "delay", "packet"}, Help: "the model"})
	flows := addFlowKeys(&kind.Params)
	delays := addDelayKeys(&kind.Params)
	packets := addPacketKeys(&kind.Params, flows.window)
	linux := addLinuxKeys(&kind.Params)
	routes := addRouteKeys(&kind.Params)
	admission := kind.Param(guarantees.AdmissionKey())
	enforce := kind.Flag("enforce", true, "packet: whether guarantees are kept by fair queueing, or only counted at admission")
	messageLoss := addMessageLossKey(&kind.Params)

	kind.Configures(func(n *Network, d entry.Declaration) error {
		if n.isSpare(d) {
			return nil
		}
		err := n.run.Setup.Once(d)
		if err != nil {
			return err
		}
		n.guarantees.Admission.Set(d.Value(admission), d.Node(admission).Span)
		n.config.Enforce = d.Bool(enforce)
		n.chosen = choseModel
		kernel.State[messages.Messages](n.run).SetLoss(d.Number(messageLoss))
		routes.configure(n, d)
		err = linux.configure(n, d, packets)
		if err != nil {
			return err
		}

		switch d.Text(model) {
		case "packet":
			return packets.configure(n, d)
		case "flow":
			return flows.configure(n, d)
		default:
			delays.configure(n, d)
		}
		return nil
	})
	set.Inspects(inspect)
}

type flowKeys struct{ sharing, window, tolerance entry.Param }

func addFlowKeys(keys *entry.Params) flowKeys {
	return flowKeys{
		sharing: keys.Choice("sharing", "maxmin", "flow: how flows share links; congestion needs maxmin", "maxmin", "equal", "proportional", "cm02", "lv08"),
		window: keys.Optional("window", "data", vocab.Positive,
			"flow: the TCP window, which caps a flow at window / round-trip time; none, or 4MiB under lv08. tcp: the receiver's window, 10,000 packets without it. With congestion: 4MiB without it, and at least a packet"),
		tolerance: keys.Default("tolerance", "number", "0", vocab.Fraction,
			"flow: lets the solver put off changes of rate, so long as durations stay about that near the exact ones, as with 1%; 0 is exact, and so is a run with congestion"),
	}
}

func (k flowKeys) configure(n *Network, d entry.Declaration) error {
	models := map[string]netmodels.Model{
		"maxmin": netmodels.MaxMin, "equal": netmodels.Equal, "proportional": netmodels.Proportional, "cm02": netmodels.CM02, "lv08": netmodels.LV08,
	}
	n.config.Model = models[d.Text(k.sharing)]
	n.config.Window = d.Or(k.window, 0)
	if d.LeavesToDefault(k.sharing) && hidden.Of(n.config).TCP.Control == nil {
		n.chosen = choseFlows
	}
	n.defaults = defaults{window: n.config.Model == netmodels.LV08 && !d.Given(k.window), at: d.Span()}
	return n.setTolerance(d.Arg(k.tolerance), d.Number(k.tolerance))
}

type delayKeys struct{ delay, overhead, gap, message entry.Param }

func addDelayKeys(keys *entry.Params) delayKeys {
	return delayKeys{
		delay: keys.Param(vocab.Param{
			Name: "delay", Type: "time", Optional: true, Bound: vocab.NotNegative, Afresh: true,
			Help: "delay: what every transfer takes, whatever its size and with no need for links; under LogP, L",
		}),
		overhead: keys.Optional("overhead", "time", vocab.NotNegative, "delay: LogP's o, paid at each end of a message"),
		gap:      keys.Optional("gap", "time", vocab.NotNegative, "delay: LogP's g, the least time between two messages of one host"),
		message:  keys.Optional("message", "data", vocab.Positive, "delay: the size of a LogP message; without it a transfer is one message"),
	}
}

func (k delayKeys) configure(n *Network, d entry.Declaration) {
	n.config.Model = netmodels.Delay
	if d.Given(k.delay) {
		delay, stream := d.Arg(k.delay), n.run.Draws.For("delays", 0)
		n.config.Delay = func() float64 { return n.run.Afresh(delay, stream) }
	}
	if d.Given(k.overhead) || d.Given(k.gap) {
		n.config.LogP = &netmodels.LogP{Overhead: d.Or(k.overhead, 0), Gap: d.Or(k.gap, 0), Message: d.Or(k.message, 0)}
	}
}
