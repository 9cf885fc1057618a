package netmodels

import (
	"cmp"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/partition"
	"github.com/gsl-sim/gsl/internal/simgrid"
	"github.com/gsl-sim/gsl/internal/steering"
	"github.com/gsl-sim/gsl/internal/tcp"
	"github.com/gsl-sim/gsl/netmodels/internal/packet"
)

// A Model says how long transfers take.
type Model uint8

// The models. All but Delay and Packet are flow models, which share links.
const (
	MaxMin       Model = iota // weighted max-min fairness
	Equal                     // each link split evenly, with no passing on of what is unused
	Proportional              // the greatest sum of weight * log(rate)
	CM02                      // max-min with weights of 1 / latency
	LV08                      // SimGrid's default: CM02 with corrections and cross traffic
	Delay                     // no contention
	Packet                    // store and forward, through finite buffers
)

// A Config chooses and tunes a model.
type Config struct {
	Model Model
	// Window caps a flow at Window / round-trip time. Zero means no cap, or 4 MiB under LV08.
	Window float64
	// Delay, if set, gives each transfer's delay under the Delay model, and routes are not used.
	Delay func() float64
	// LogP, if set, refines the Delay model.
	LogP *LogP
	// Packets is for the Packet model, and so is Buffers, which returns those that a link's directions have, if any.
	Packets PacketConfig
	Buffers func(*Link) [2]*Buffer
	// Admit decides about each transfer that asks for a guarantee. Under Packet, those are kept only if Enforce is set.
	Admit   func(*Transfer, *Booking) bool
	Enforce bool

	hiddenConfig
}

// A Network moves transfers across a platform.
type Network struct {
	Config
	hiddenNetwork
	factors    simgrid.Factors
	tcp        tcp.Settings
	steering   *steering.Settings
	clock      *engine.Clock
	platform   *Platform
	solver     *engine.Solver
	live       []*Transfer
	nodes      []*nodeState // by node, once any needs a state
	watching   bool         // whether links and nodes know their transfers
	partitions partition.Set[Node]
	era        uint64  // changes of latencies and bandwidths so far
	since      float64 // when the statistics start
	settled    float64 // when the transfers under way were last counted in them
	route      cachedRoute
	routeCache *[1 << routeCacheBits]cachedRoute
	steps      uint64 // numbers those of the timelines
	packets
	crowds
	settling
	plotted plot
}

// NewNetwork returns an idle network. The platform must be complete.
func NewNetwork(clock *engine.Clock, platform *Platform, config Config) *Network {
	rule := engine.MaxMin
	switch config.Model {
	case Equal:
		rule = engine.Equal
	case Proportional:
		rule = engine.Proportional
	}

	more := hidden.Of(&config)
	factors := simgrid.Plain()
	if more.Factors != nil {
		factors = *more.Factors
	} else if config.Model == LV08 {
		factors = simgrid.LV08()
		config.Window = cmp.Or(config.Window, simgrid.DefaultWindow)
	}

	n := &Network{Config: config, factors: factors, tcp: more.TCP, steering: more.Steering, clock: clock, platform: platform, solver: engine.NewSolver(clock, rule)}
	*hidden.Of(n) = networkMethods{n}
	hidden.Of(n.solver).SetTolerance(more.Tolerance)
	if config.Model == Packet {
		n.net = packet.NewNet(clock, config.Packets)
		n.net.Linux = &n.tcp
	}
	return n
}

// Start begins a transfer. It fails only if there is no route.
func (n *Network) Start(t *Transfer) error {
	distance := 0.0
	t.channels, t.forward = t.channels[:0], 0
	switch {
	case t.more != nil && t.more.Path != nil:
		path := t.more.Path
		t.channels = append(t.channels, path.Channels...)
		t.forward = int32(len(path.Channels))
		distance = path.Distance
		if n.factors.CrossTraffic {
			t.channels = append(t.channels, Reversed(path.Channels)...)
		}
	case n.UsesRoutes():
		route, err := n.findRoute(t.From, t.To)
		if err != nil {
			return err
		}
		t.channels = append(t.channels, route.Channels...)
		t.forward = route.forward
		distance = route.Distance
	}
	if n.steering != nil && t.forward > 0 {
		distance = n.setOut(t, distance)
	}

	t.network, t.Failure, t.paused, t.left = n, NoFailure, false, t.Size
	t.stage, t.latency = waiting, (&Route{t.channels[:t.forward], distance}).Latency()
	t.index = int32(len(n.live))
	n.live = engine.Append(n.live, t)

	beginsNow := true
	t.linux = false
	if t.more != nil || n.Model == Packet || n.tcp.Control != nil {
		beginsNow = n.arrange(t, distance)
	}
	if beginsNow {
		n.begin(t)
	}
	return nil
}

// arrange sees to what a transfer's service asks for, and reports whether it begins now.
func (n *Network) arrange(t *Transfer, distance float64) bool {
	more := t.extras()
	more.losses = 0
	more.distance = distance
	if more.booking != nil {
		more.booking.asked = false
	}

	if n.Model == MaxMin && t.forward > 0 && n.control(t) != nil {
		n.makeConnection(t)
	}

	t.stage = booked
	if more.Rate > 0 || more.Timed {
		t.Failure = n.admit(t)
		if t.Failure != NoFailure {
			t.after(0, ending)
			return false
		}
	}
	if more.Start > n.clock.Now() {
		n.clock.Set(&t.timer, more.Start, engine.Act, (*progress)(t))
		return false
	}
	return true
}

func (n *Network) begin(t *Transfer) {
	t.stage = waiting
	if n.watching {
		n.watch(t)
		failure := n.obstacle(t)
		if failure != NoFailure {
			n.fail(t, failure)
			return
		}
		if n.reroutes() && n.holdsBack(t) {
			return
		}
	}
	n.launch(t)
}

// launch hands what is left of a transfer to its model.
func (n *Network) launch(t *Transfer) {
	b := t.heldBooking()
	if b != nil {
		n.setActive(b, true)
	}

	switch {
	case n.Model == Delay:
		n.startDelay(t)
	case n.Model == Packet && t.forward > 0:
		n.startPackets(t)
	case t.linux && b == nil:
		n.connect(t)
	case t.linux:
		n.reviewGuarantee(t)
		n.startFlow(t)
	default:
		n.startFlow(t)
	}
}

func (t *Transfer) after(delay float64, next stage) {
	t.stage = next
	clock := t.network.clock
	clock.Set(&t.timer, clock.Now()+delay, engine.Release, (*progress)(t))
}

// progress is a Transfer as its timer and its flow see it.
type progress Transfer

// Warm is for a delay, which ends when its timer fires.
func (p *progress) Warm() {
	if owner, can := p.Done.(engine.Warmer); can && p.network.Model == Delay {
		owner.Warm()
	}
}

func (p *progress) Fire() {
	t := (*Transfer)(p)
	n := t.network
	switch {
	case t.stage == waiting && t.Size > 0 && (t.forward > 0 || t.staged()):
		n.drain(t)
		return
	case t.stage == booked:
		if n.reroutes() && t.forward > 0 {
			n.refreshRoute(t)
		}
		t.latency = (&Route{t.channels[:t.forward], t.more.distance}).Latency()
		n.begin(t)
		return
	case t.stage == connecting:
		n.open(t)
		return
	case t.stage == slowStart && t.Size > 0:
		n.drain(t)
		return
	case t.stage == arriving:
		n.receive(t)
		return
	case t.stage == sending:
		if t.more.conn.Failed {
			t.Failure = t.blame(PacketLost)
		}
	case t.Failure == NoFailure:
		t.credit(0)
	}
	n.Abort(t)
	t.Done.Fire()
}

// Abort ends a transfer without firing Done.
func (n *Network) Abort(t *Transfer) {
	n.halt(t)
	n.dropMilestone(t)
	t.unwatch()
	n.release(t)
	if t.linux {
		n.disconnect(t)
	}
	last := n.live[len(n.live)-1]
	n.live[t.index], last.index = last, t.index
	n.live = n.live[:len(n.live)-1]
}

func (n *Network) halt(t *Transfer) {
	n.clock.Cancel(&t.timer)
	if t.stage == sending {
		n.stopPackets(t)
	} else if t.flow.Running() {
		t.credit(n.solver.Stop(&t.flow) * t.efficiency())
	}
	n.dropFloor(t)
}

// blame returns LinkDown if a link of the transfer is, and notes that in its booking.
func (t *Transfer) blame(otherwise Failure) Failure {
	for _, c := range t.channels {
		if c.link.down {
			b := t.Booking()
			if b != nil {
				b.Link = c.link
			}
			return LinkDown
		}
	}
	return otherwise
}

func (n *Network) fail(t *Transfer, failure Failure) {
	if t.Failure == NoFailure {
		n.halt(t)
		t.Failure, t.paused = failure, false
		t.after(0, ending)
	}
}

// Pause stops a transfer where it is, and frees its share of the links. Packets that it has sent go on. A guarantee is lost for good.
func (n *Network) Pause(t *Transfer) {
	if t.stage == sending {
		t.paused = true
		n.clock.Cancel(&t.timer)
		t.more.conn.SetPaused(true)
		t.more.conn.Forfeit()
	} else if t.stage == rerouting {
		t.paused = true
	} else if !t.paused && t.Failure == NoFailure {
		t.paused, t.extras().rest = true, t.timer.When()-n.clock.Now()
		n.halt(t)
		if t.linux {
			n.idle(t)
		}
	}

	if t.paused && (t.heldBooking() != nil || t.hasLapsed()) {
		t.Booking().Forfeited = true
		t.Booking().lapsed = false
		n.release(t)
	}
}

// Resume lets a paused transfer go on.
func (n *Network) Resume(t *Transfer) {
	if !t.paused {
		return
	}

	t.paused = false
	if t.stage == rerouting {
		n.seekWayOn(t)
		return
	}
	n.carryOn(t)
}

// carryOn takes up the stage in which a transfer was stopped.
func (n *Network) carryOn(t *Transfer) {
	if t.linux && t.stage != booked && t.heldBooking() == nil {
		n.reconnect(t)
		return
	}
	switch t.stage {
	case sending:
		t.more.conn.SetPaused(false)
	case draining:
		n.drain(t)
	case stalled:
		n.startDelay(t)
	case booked:
		n.clock.Set(&t.timer, t.more.Start, engine.Act, (*progress)(t))
	default:
		t.after(t.more.rest, t.stage)
	}
}

// Live returns the transfers under way. The slice is the network's own.
func (n *Network) Live() []*Transfer { return n.live }
