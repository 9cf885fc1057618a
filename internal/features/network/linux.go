package network

import (
	"math"

	"github.com/gsl-sim/gsl/internal/features/congestion"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/tcp"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/warning"
)

// linuxKeys choose TCP as Linux does it.
type linuxKeys struct{ congestion, handshake entry.Param }

func addLinuxKeys(keys *entry.Params) linuxKeys {
	return linuxKeys{
		congestion: congestion.Key(keys, "flow, packet: TCP as Linux does it, with this congestion control, for the transfers that name none; nil is none. Only packets take dctcp"),
		handshake:  keys.Flag("handshake", false, "with congestion: whether each transfer first opens its connections, which takes a round trip"),
	}
}

// useLinuxDefaults is for a script with no network, whose transfers may still name a control.
func (n *Network) useLinuxDefaults() {
	hidden.Of(n.config).TCP = tcp.Settings{
		MTU:           1500,
		Window:        tcp.DefaultWindow,
		InitialWindow: tcp.InitialWindow,
		Threshold:     math.Inf(1),
		MinRTO:        0.2,
		InitialRTO:    tcp.InitialRTO,
		Retries:       15,
		Doubt:         n.warnOfDoubt,
	}
	n.config.Buffers = n.buffers.OfLink
	n.config.Packets.Buffer = n.defaultBuffer(value.Absent())
	n.linuxWindow.isDefault = true
}

// configure leaves Linux's defaults to the keys that the script leaves out.
func (k linuxKeys) configure(n *Network, d entry.Declaration, shared packetKeys) (err error) {
	set := func(setting *float64, key entry.Param) {
		if !d.LeavesToDefault(key) {
			*setting = d.Number(key)
		}
	}
	settings := &hidden.Of(n.config).TCP
	set(&settings.MTU, shared.mtu)
	set(&settings.InitialWindow, shared.initialWindow)
	set(&settings.Threshold, shared.threshold)
	set(&settings.MinRTO, shared.minRTO)
	set(&settings.InitialRTO, shared.initialRTO)
	settings.Window = max(d.Or(shared.window, settings.Window), settings.Payload())
	settings.Retries = d.Int(shared.retries)
	settings.Handshake = d.Bool(k.handshake)

	n.config.Packets.Buffer = n.defaultBuffer(d.Value(shared.buffer))
	n.linuxWindow = linuxWindow{isDefault: !d.Given(shared.window), at: d.Span()}
	settings.Control, err = n.controls.Of(d.Call, k.congestion)
	return err
}

func (n *Network) warnOfDoubt(what tcp.Doubt, link string) {
	doubt := map[tcp.Doubt]string{
		tcp.Incast:         "so many short transfers start at once on " + link + " that its buffer cannot hold their first windows. Real TCP may then wait for time-outs, which flows lack",
		tcp.MixedControls:  "BBR shares " + link + " with Reno or CUBIC. Flows split it about evenly, and real TCP does not",
		tcp.HarshPath:      "a path over " + link + " loses so much, or has so small a buffer, that time-outs would decide real TCP's time. Flows may be far too fast",
		tcp.LossyGuarantee: "a transfer with a guarantee crosses " + link + ", whose loss it does not feel as a flow",
	}[what]
	n.run.Warnings.Add(warning.At(n.linuxWindow.at, warning.NeedsPackets, "%s (at %s)", doubt, say.Seconds(n.run.Clock.Now())).
		Mendf("use network packet; gsl gap shows how far the two are apart"))
}
