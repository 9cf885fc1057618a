package netmodels

import (
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/simgrid"
	"github.com/gsl-sim/gsl/internal/steering"
	"github.com/gsl-sim/gsl/internal/tcp"
)

// The parts of this package's structs that only gsl can reach, with hidden.Of.

type hiddenConfig = hidden.Part[struct {
	// Factors, if set, take the place of the model's own, and of its default window.
	Factors *simgrid.Factors
	// TCP is for the transfers that have a congestion control, as flows under MaxMin and as packets. Those read Buffers too.
	TCP tcp.Settings
	// Steering, if set, lets routes go round failures or spread over equal paths.
	Steering *steering.Settings
	// Tolerance is the solver's, until a flow has a congestion control.
	Tolerance float64
}]

type hiddenService = hidden.Part[tcp.Options]

type hiddenLink = hidden.Part[struct {
	// Backup makes routes take the link only where they cannot do without. It must be set before the link is connected.
	Backup bool
}]

type hiddenZone = hidden.Part[struct {
	// Lenient is for Declared routing: where nothing joins a node to a gateway, that leg is empty, as in SimGrid.
	Lenient bool
}]

type hiddenReading = hidden.Part[queueReading]

type hiddenNetwork = hidden.Part[networkMethods]

// networkMethods has those of a Network that are hidden.
type networkMethods struct{ network *Network }

// HasControl reports whether a transfer is Linux's TCP.
func (m networkMethods) HasControl(t *Transfer) bool { return m.network.control(t) != nil }

// SendsUDP reports whether it is packets of UDP.
func (m networkMethods) SendsUDP(t *Transfer) bool { return m.network.sendsUDP(t) }
