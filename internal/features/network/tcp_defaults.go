package network

import (
	"cmp"
	"fmt"
	"math"

	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/simgrid"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/netmodels"
)

// defaults are those of TCP that the script leaves as they are, and that have yet to be warned of.
// The warning is for a transfer whose time comes from one of them, and not from the network that the script describes.
type defaults struct {
	threshold, window bool
	at                source.Span
}

// A default decides a transfer that would take less than half the time without it, and whose time it explains.
const (
	decisiveFactor = 2
	explainedShare = 0.8
	leastWatched   = 64 << 10 // bytes
)

// linuxWindow is the same for the transfers that have a congestion control.
type linuxWindow struct {
	isDefault bool
	at        source.Span // of the network, or else of the first control
}

// A path is a transfer's route, with what it has moved there, in what time and over how many connections.
type path struct{ bandwidth, roundTrip, moved, took, streams float64 }

func (n *Network) pathOf(t *transfers.Transfer) path {
	service := t.Service()
	taken := path{moved: t.Delivered(), took: n.run.Clock.Now() - t.Begins(), bandwidth: t.Supply, streams: float64(max(1, hidden.Of(&service).Streams))}
	for _, link := range t.Links() {
		taken.bandwidth = min(taken.bandwidth, link.Spec().Bandwidth)
		taken.roundTrip += 2 * link.Spec().Latency
	}
	return taken
}

// fill returns the bytes that each stream must have under way to fill it.
func (p path) fill() float64 { return p.bandwidth * p.roundTrip / p.streams }

func (p path) decidedBy(withDefault, without float64) bool {
	return withDefault >= decisiveFactor*without && withDefault >= explainedShare*p.took
}

func (p path) windowMend() string {
	return "give the network the window that you mean; " + roughData(p.fill()) + " fills this path"
}

func roughData(bytes float64) string { return units.Format(bytes, units.Dim{Data: 1}, 3) }

func (n *Network) watchDefaults(t *transfers.Transfer, _ transfers.Status) {
	if t.Size < leastWatched || !n.defaults.threshold && !n.defaults.window {
		return
	}
	if n.config.Model == netmodels.LV08 && t.Delivered() < n.topology.Network.Window {
		return
	}
	losses, _ := t.Losses()
	if losses > 0 || t.Booking() != nil || n.hasControl(t) {
		return
	}

	taken := n.pathOf(t)
	switch {
	case taken.roundTrip == 0 || taken.bandwidth == 0:
	case n.config.Model == netmodels.LV08:
		n.judgeFlowWindow(t, taken)
	case !hidden.Of(n.topology.Network).SendsUDP(&t.Transfer):
		n.judgePacketWindows(t, taken)
	}
}

func (n *Network) hasControl(t *transfers.Transfer) bool {
	return hidden.Of(n.topology.Network).HasControl(&t.Transfer)
}

func (n *Network) startWatchingLinuxWindow(firstControl source.Span) {
	n.linuxWindow.at = cmp.Or(n.linuxWindow.at, firstControl)
	n.transfers.Ended.Add(n.watchLinuxWindow)
}

// watchLinuxWindow does not spare a transfer with losses, since slow start often ends in some. If they decide its time, the window does not explain it.
func (n *Network) watchLinuxWindow(t *transfers.Transfer, _ transfers.Status) {
	settings := &hidden.Of(n.config).TCP
	if !n.linuxWindow.isDefault || t.Size < settings.Window || n.config.Model == netmodels.Delay || t.Booking() != nil || !n.hasControl(t) {
		return
	}
	taken := n.pathOf(t)
	if taken.roundTrip == 0 || taken.bandwidth == 0 {
		return
	}

	limited := sender{mtu: settings.MTU, payload: settings.Payload(), initial: settings.InitialWindow, threshold: settings.Threshold, limit: settings.Window / settings.Payload()}
	unlimited := limited
	unlimited.limit = math.Inf(1)
	without := unlimited.pencilTime(taken)
	if taken.decidedBy(limited.pencilTime(taken), without) {
		n.linuxWindow.isDefault = false
		streams := math.Ceil(taken.bandwidth * taken.roundTrip / settings.Window)
		mend := fmt.Sprintf("%s, as do streams = %.0f", taken.windowMend(), streams)
		n.warnOfDefault(t, n.linuxWindow.at, "window of 4 MiB", taken, without, mend)
	}
}

func (n *Network) judgeFlowWindow(t *transfers.Transfer, taken path) {
	opening := simgrid.LV08().Latency / 2 * taken.roundTrip // what it waits before data flows
	asRun := opening + taken.moved/(taken.streams*n.topology.Network.Window)*taken.roundTrip
	without := opening + taken.moved/taken.bandwidth
	if taken.decidedBy(asRun, without) {
		n.defaults.window = false
		n.warnOfDefault(t, n.defaults.at, "window of 4 MiB", taken, without, taken.windowMend())
	}
}

func (n *Network) judgePacketWindows(t *transfers.Transfer, taken path) {
	tcp := &n.config.Packets
	given := sender{mtu: tcp.MTU, payload: tcp.MTU - netmodels.HeaderSize, initial: tcp.InitialWindow, threshold: tcp.Threshold, limit: tcp.Window}
	asRun := given.pencilTime(taken)

	if n.defaults.threshold {
		freed := given
		freed.threshold = math.Inf(1)
		without := freed.pencilTime(taken)
		if taken.decidedBy(asRun, without) {
			n.defaults.threshold = false
			mend := fmt.Sprintf("give the network the ssthresh that you mean; %.0f fills this path. For today's TCP, give it congestion = cubic", math.Ceil(taken.fill()/tcp.MTU))
			n.warnOfDefault(t, n.defaults.at, "ssthresh of 20", taken, without, mend)
		}
	}
	if n.defaults.window {
		freed := given
		freed.limit = math.Inf(1)
		without := freed.pencilTime(taken)
		if taken.decidedBy(asRun, without) {
			n.defaults.window = false
			n.warnOfDefault(t, n.defaults.at, "window of 10,000 packets", taken, without, taken.windowMend())
		}
	}
}

// A sender is one connection as a pencil sees it. Its windows count packets.
type sender struct{ mtu, payload, initial, threshold, limit float64 }

// pencilTime is what TCP takes alone on a path: a round trip for each window, until that fills the path or meets the receiver's.
func (s sender) pencilTime(taken path) (seconds float64) {
	left := taken.moved / taken.streams / s.payload
	largest := min(s.limit, taken.fill()/s.mtu)
	for window := s.initial; left > 0 && window < largest; {
		left -= window
		seconds += taken.roundTrip
		window = max(window+1, min(2*window, s.threshold))
	}
	return seconds + max(0, left)/largest*taken.roundTrip
}

func (n *Network) warnOfDefault(t *transfers.Transfer, at source.Span, setting string, taken path, without float64, mend string) {
	model := n.topology.Model
	n.run.Warnings.Add(warning.At(at, warning.DefaultDecides,
		"the default %s decides the result: %s from %s to %s took %s, and would take about %s without it",
		setting, roughData(taken.moved), model.Name(t.From), model.Name(t.To), say.Roughly(taken.took), say.Roughly(without)).Mendf("%s", mend))
}
