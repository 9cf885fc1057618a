package interp

import (
	"cmp"
	"math"

	"github.com/gsl-sim/gsl/internal/simgrid"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/netmodels"
)

// A windowWatch looks for a transfer whose time comes from a default of TCP's, and not from the network that the script describes.
type windowWatch struct {
	threshold, window bool // those that are defaults, and have yet to be warned of
	at                source.Span
}

// A default decides a transfer that would take less than half the time without it, and whose time it explains.
const (
	decisiveFactor = 2
	explainedShare = 0.8
	leastWatched   = 64 << 10 // bytes
)

func (r *Run) watchWindows(network declaration) {
	model := r.config.Model
	r.doubts.windows = windowWatch{
		threshold: model == netmodels.Packet && network.leavesToDefault("ssthresh"),
		window:    (model == netmodels.Packet || model == netmodels.LV08) && !network.key("window").Given(),
		at:        network.Span,
	}
}

// watchTransfer is called as a transfer ends, or when the run does.
func (r *Run) watchTransfer(t *transfer) {
	w := &r.doubts.windows
	if t.Size < leastWatched || !w.threshold && !w.window {
		return
	}
	losses, _ := t.Losses()
	if losses > 0 || t.Booking() != nil {
		return
	}

	left, _ := r.network.Progress(&t.Transfer)
	path := longPath{moved: t.Size - left, took: r.clock.Now() - max(t.start, t.Service().Start), bandwidth: math.Inf(1)}
	if r.config.Model == netmodels.LV08 && path.moved < r.network.Window {
		return
	}
	for _, link := range t.Links() {
		path.bandwidth = min(path.bandwidth, link.Spec().Bandwidth)
		path.roundTrip += 2 * link.Spec().Latency
	}

	switch {
	case path.roundTrip == 0 || path.bandwidth == 0:
	case r.config.Model == netmodels.LV08:
		r.judgeFlowWindow(t, path)
	case cmp.Or(t.Service().Transport, r.config.Packets.Transport) == netmodels.TCP:
		r.judgePacketWindows(t, path)
	}
}

// A longPath is a transfer's route, with what it has moved there and in what time.
type longPath struct{ bandwidth, roundTrip, moved, took float64 }

func (p longPath) decidedBy(withDefault, without float64) bool {
	return withDefault >= decisiveFactor*without && withDefault >= explainedShare*p.took
}

func (r *Run) judgeFlowWindow(t *transfer, path longPath) {
	start := simgrid.LV08().Latency / 2 * path.roundTrip // what it waits before data flows
	without := start + path.moved/path.bandwidth
	if path.decidedBy(start+path.moved/r.network.Window*path.roundTrip, without) {
		r.doubts.windows.window = false
		r.warn(r.decided(t, "window of 4 MiB", path, without).Mendf("%s", path.windowMend()))
	}
}

func (r *Run) judgePacketWindows(t *transfer, path longPath) {
	w, tcp := &r.doubts.windows, &r.config.Packets
	asRun := r.pencilTime(path, tcp.Threshold, tcp.Window)

	if w.threshold {
		without := r.pencilTime(path, math.Inf(1), tcp.Window)
		if path.decidedBy(asRun, without) {
			w.threshold = false
			r.warn(r.decided(t, "ssthresh of 20", path, without).
				Mendf("give the network the ssthresh that you mean; %.0f fills this path", math.Ceil(path.bandwidth*path.roundTrip/tcp.MTU)))
		}
	}
	if w.window {
		without := r.pencilTime(path, tcp.Threshold, math.Inf(1))
		if path.decidedBy(asRun, without) {
			w.window = false
			r.warn(r.decided(t, "window of 10,000 packets", path, without).Mendf("%s", path.windowMend()))
		}
	}
}

// pencilTime is what TCP takes alone on a path: a round trip for each window, until that fills the path or meets the receiver's.
func (r *Run) pencilTime(path longPath, threshold, receiver float64) (time float64) {
	tcp := &r.config.Packets
	left := path.moved / (tcp.MTU - netmodels.HeaderSize)
	largest := min(receiver, path.bandwidth*path.roundTrip/tcp.MTU)
	for window := tcp.InitialWindow; left > 0 && window < largest; {
		left -= window
		time += path.roundTrip
		window = max(window+1, min(2*window, threshold))
	}
	return time + max(0, left)/largest*path.roundTrip
}

func (r *Run) decided(t *transfer, setting string, path longPath, without float64) Warning {
	return warning.At(r.doubts.windows.at, warning.DefaultDecides, "the default %s decides the result: %s from %s to %s took %s, and would take about %s without it",
		setting, units.Format(path.moved, dataDim(), 3), r.model.Name(t.From), r.model.Name(t.To), roughly(path.took), roughly(without))
}

func (p longPath) windowMend() string {
	return "give the network the window that you mean; " + units.Format(p.bandwidth*p.roundTrip, dataDim(), 3) + " fills this path"
}
