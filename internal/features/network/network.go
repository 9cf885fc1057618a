package network

import (
	"cmp"

	"github.com/gsl-sim/gsl/internal/features/buffers"
	"github.com/gsl-sim/gsl/internal/features/congestion"
	"github.com/gsl-sim/gsl/internal/features/guarantees"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/simgrid"
	"github.com/gsl-sim/gsl/netmodels"
)

// A Network is the choice of one run.
type Network struct {
	run         *kernel.Run
	topology    *topology.Topology
	buffers     *buffers.Buffers
	controls    *congestion.Controls
	transfers   *transfers.Transfers
	guarantees  *guarantees.Guarantees
	config      *netmodels.Config
	chosen      choice
	defaults    defaults
	linuxWindow linuxWindow
}

// A choice is how much the script has said about its network. A platform's settings fill in the rest.
type choice uint8

const (
	choseNothing choice = iota
	choseFlows
	choseModel
)

func start(run *kernel.Run) *Network {
	n := &Network{
		run:        run,
		topology:   kernel.State[topology.Topology](run),
		buffers:    kernel.State[buffers.Buffers](run),
		controls:   kernel.State[congestion.Controls](run),
		transfers:  kernel.State[transfers.Transfers](run),
		guarantees: kernel.State[guarantees.Guarantees](run),
	}
	n.config = &n.topology.Config
	n.useLinuxDefaults()
	n.controls.FirstNamed.Add(n.startWatchingLinuxWindow)
	run.Setup.At(kernel.Settling, n.settle)
	run.Hooks.Queues.Add(n.queues)
	return n
}

func (n *Network) settle() error {
	n.adoptPlatformSettings()
	if n.defaults.threshold || n.defaults.window {
		n.transfers.Ended.Add(n.watchDefaults)
	}
	return nil
}

// adoptPlatformSettings puts a platform's <config> in force. The script stands where SimGrid's flags do, and so has the last word.
func (n *Network) adoptPlatformSettings() {
	settings := hidden.Of(n.topology.Model).Network
	model := settings.Model
	switch {
	case model == "":
		return
	case n.chosen == choseNothing && model == simgrid.ModelConstant:
		delay := settings.Factors(model).Latency
		n.config.Model = netmodels.Delay
		n.config.Delay = func() float64 { return delay }
		n.warnOfConnections()
		return
	case model == simgrid.ModelConstant:
		return
	case n.chosen != choseModel:
	case n.config.Model == netmodels.LV08:
		model = simgrid.ModelLV08
	case n.config.Model == netmodels.CM02: // which says that there is no window and no cross traffic
		model = simgrid.ModelCM02
		settings.Window = new(0.0)
		settings.CrossTraffic = new(false)
	default:
		return
	}

	n.config.Model = netmodels.LV08
	if model == simgrid.ModelCM02 {
		n.config.Model = netmodels.CM02
	}
	hidden.Of(n.config).Factors = new(settings.Factors(model))
	n.config.Window = cmp.Or(n.config.Window, *cmp.Or(settings.Window, new(float64(simgrid.DefaultWindow))))
	n.defaults = defaults{} // the file asks for SimGrid's answer, defaults and all
}
