package netmodels

import (
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/partition"
)

// A Failure says why a transfer did not complete.
type Failure uint8

// The failures.
const (
	NoFailure Failure = iota
	LinkDown
	NodeDown
	PacketLost  // and the sender has given up
	NoBandwidth // for its guarantee
	TooSoon     // no rate could meet its deadline
	Refused     // by the policy, though it fits
)

// Rejects reports whether the transfer was not admitted.
func (f Failure) Rejects() bool { return f >= NoBandwidth && f != partition.Failure }

// A Transfer is data on its way. Its owner embeds it, fills in the exported
// fields, and may start it again once it has ended.
type Transfer struct {
	From, To     Node
	Size, Weight float64
	// Done fires when the transfer has completed or failed, never from within Start.
	Done    engine.Handler
	Failure Failure

	stage   stage
	paused  bool
	linux   bool  // it is a flow with a congestion control
	forward int32 // how many of the channels are the route's; the rest carry its cross traffic
	index   int32 // in network.live
	network *Network
	// The route, then the route back if there is cross traffic.
	channels []*Channel
	more     *extras
	timer    engine.Timer
	flow     engine.Flow
	latency  float64
	penalty  float64 // the flow's weight is Weight / penalty
	ceiling  float64 // a cap on its rate that is fixed at its start
	left     float64 // bytes not yet counted on its links
}

// extras holds what most transfers never need.
type extras struct {
	Constraints
	Service
	carriage
	connection *connection // of a flow that has or had a congestion control
	booking    *Booking
	bearing    *bearing   // if routes change or spread
	milestone  *milestone // nil until it first has one
	distance   float64    // of its route
	watches    []watch
	rest       float64 // of the timer, while paused
}

func (t *Transfer) extras() *extras {
	if t.more == nil {
		t.more = new(extras)
	}
	return t.more
}

// leastBandwidth returns that of the route's links that have any, and the first link that has none.
func (t *Transfer) leastBandwidth() (least float64, without *Channel) {
	least = math.Inf(1)
	for _, c := range t.channels[:t.forward] {
		if c.link.bandwidth > 0 {
			least = min(least, c.link.bandwidth)
		} else if without == nil {
			without = c
		}
	}
	return least, without
}

type stage uint8

const (
	waiting    stage = iota // for the latency
	booked                  // for a later start
	stalled                 // under Delay, until its links all have bandwidth
	draining                // as a flow
	arriving                // under LogP, on the way to the receiver's port
	sending                 // as packets
	connecting              // as a flow of TCP, for the latency and the handshake
	slowStart               // and then for the round trips that its window costs
	rerouting               // until it has a route that works
	ending                  // nothing is left but for the timer to fire
)
