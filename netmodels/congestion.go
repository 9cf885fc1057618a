package netmodels

import (
	"cmp"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/tcp"
	"github.com/gsl-sim/gsl/netmodels/internal/fluid"
)

// control returns a transfer's congestion control, or nil if it is not Linux's TCP.
func (n *Network) control(t *Transfer) *tcp.Control {
	if n.sendsUDP(t) {
		return nil
	}
	if t.more != nil && hidden.Of(&t.more.Service).Control != nil {
		return hidden.Of(&t.more.Service).Control
	}
	return n.tcp.Control
}

func (n *Network) sendsUDP(t *Transfer) bool {
	return n.Model == Packet && cmp.Or(t.Service().Transport, n.Packets.Transport) == UDP
}

// streams returns how many connections share a transfer's data.
func (t *Transfer) streams() int {
	if t.more == nil {
		return 1
	}
	return max(1, hidden.Of(&t.more.Service).Streams)
}

// survival returns the chances that a packet escapes random loss along some channels, and that its answer does on the way back.
func (n *Network) survival(channels []*Channel) (arrives, returns float64) {
	arrives, returns = 1, 1
	for _, c := range channels {
		arrives *= 1 - n.crowdOn(c).buffer.Loss
		returns *= 1 - n.crowdOn(c.Reverse()).buffer.Loss
	}
	return arrives, returns
}

// steadyRate returns the data that one long stream under the network's control would move in a second, given its part of a route.
func (n *Network) steadyRate(route *Route, bandwidth float64) float64 {
	arrives, _ := n.survival(route.Channels)
	sender := fluid.NewSender(n.tcp.Control.Law, &n.tcp)
	path := fluid.Path{Loss: 1 - arrives, Supply: bandwidth / n.tcp.MTU}
	return sender.Demand(&path, 2*route.Latency()+timeFor(n.tcp.MTU, bandwidth)) * n.tcp.Payload()
}
