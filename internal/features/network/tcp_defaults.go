package network

import (
	"cmp"
	"fmt"
	"math"

	"github.com/gsl-sim/gsl/internal/features/transfers"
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

// A path is a transfer's route, with what it has moved there and in what time.
type path struct{ bandwidth, roundTrip, moved, took float64 }

func (p path) decidedBy(withDefault, without float64) bool {
	return withDefault >= decisiveFactor*without && withDefault >= explainedShare*p.took
}

func (p path) windowMend() string {
	return "give the network the window that you mean; " + roughData(p.bandwidth*p.roundTrip) + " fills this path"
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
	if losses > 0 || t.Booking() != nil {
		return
	}

	taken := path{moved: t.Delivered(), took: n.run.Clock.Now() - t.Begins(), bandwidth: math.Inf(1)}
	for _, link := range t.Links() {
		taken.bandwidth = min(taken.bandwidth, link.Spec().Bandwidth)
		taken.roundTrip += 2 * link.Spec().Latency
	}

	switch {
	case taken.roundTrip == 0 || taken.bandwidth == 0:
	case n.config.Model == netmodels.LV08:
		n.judgeFlowWindow(t, taken)
	case cmp.Or(t.Service().Transport, n.config.Packets.Transport) == netmodels.TCP:
		n.judgePacketWindows(t, taken)
	}
}

func (n *Network) judgeFlowWindow(t *transfers.Transfer, taken path) {
	opening := simgrid.LV08().Latency / 2 * taken.roundTrip // what it waits before data flows
	asRun := opening + taken.moved/n.topology.Network.Window*taken.roundTrip
	without := opening + taken.moved/taken.bandwidth
	if taken.decidedBy(asRun, without) {
		n.defaults.window = false
		n.warnOfDefault(t, "window of 4 MiB", taken, without, taken.windowMend())
	}
}

func (n *Network) judgePacketWindows(t *transfers.Transfer, taken path) {
	tcp := &n.config.Packets
	asRun := n.pencilTime(taken, tcp.Threshold, tcp.Window)

	if n.defaults.threshold {
		without := n.pencilTime(taken, math.Inf(1), tcp.Window)
		if taken.decidedBy(asRun, without) {
			n.defaults.threshold = false
			mend := fmt.Sprintf("give the network the ssthresh that you mean; %.0f fills this path", math.Ceil(taken.bandwidth*taken.roundTrip/tcp.MTU))
			n.warnOfDefault(t, "ssthresh of 20", taken, without, mend)
		}
	}
	if n.defaults.window {
		without := n.pencilTime(taken, tcp.Threshold, math.Inf(1))
		if taken.decidedBy(asRun, without) {
			n.defaults.window = false
			n.warnOfDefault(t, "window of 10,000 packets", taken, without, taken.windowMend())
		}
	}
}

// pencilTime is what TCP takes alone on a path: a round trip for each window, until that fills the path or meets the receiver's.
func (n *Network) pencilTime(taken path, threshold, receiver float64) (seconds float64) {
	tcp := &n.config.Packets
	left := taken.moved / (tcp.MTU - netmodels.HeaderSize)
	largest := min(receiver, taken.bandwidth*taken.roundTrip/tcp.MTU)
	for window := tcp.InitialWindow; left > 0 && window < largest; {
		left -= window
		seconds += taken.roundTrip
		window = max(window+1, min(2*window, threshold))
	}
	return seconds + max(0, left)/largest*taken.roundTrip
}

func (n *Network) warnOfDefault(t *transfers.Transfer, setting string, taken path, without float64, mend string) {
	model := n.topology.Model
	n.run.Warnings.Add(warning.At(n.defaults.at, warning.DefaultDecides,
		"the default %s decides the result: %s from %s to %s took %s, and would take about %s without it",
		setting, roughData(taken.moved), model.Name(t.From), model.Name(t.To), say.Roughly(taken.took), say.Roughly(without)).Mendf("%s", mend))
}
