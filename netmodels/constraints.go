package netmodels

import (
	"math"

	"github.com/gsl-sim/gsl/engine"
)

// Constraints hold a transfer to more than its route. They apply under every model, and are shared even where links are not.
type Constraints struct {
	Path    *Route // if set, it takes the place of the route
	Through []Stage
	Limit   float64 // on its rate; may be infinite
}

// A Stage is a capacity outside the network, such as a disk's, that a transfer's data passes through.
type Stage struct {
	Resource  *engine.Resource
	Bandwidth float64
}

// Constrain applies constraints from a transfer's next start on.
func (t *Transfer) Constrain(c Constraints) { t.extras().Constraints = c }

// A Service says how the network is to treat a transfer.
type Service struct {
	Class     string
	Transport Transport // 0 for the network's
	// Rate asks for a guarantee, and so does Deadline, which counts from now, if Timed is set. Start may put the transfer off.
	Rate, Deadline, Start float64
	Timed                 bool

	hiddenService
}

// Serve applies a service from a transfer's next start on.
func (t *Transfer) Serve(s Service) {
	if t.more != nil || s.asksAnything() {
		t.extras().Service = s
	}
}

// Comparing whole services would cost a call for every transfer.
func (s *Service) asksAnything() bool {
	return s.Class != "" || s.Transport != 0 || s.Timed || s.Rate != 0 || s.Deadline != 0 || s.Start != 0 || s.hiddenService != hiddenService{}
}

// Service returns what Serve was given.
func (t *Transfer) Service() Service {
	if t.more == nil {
		return Service{}
	}
	return t.more.Service
}

// Limit returns that of its constraints, if it has any.
func (t *Transfer) Limit() float64 { return t.extras().Limit }

func (t *Transfer) staged() bool {
	return t.more != nil && (len(t.more.Through) > 0 || t.more.Limit > 0 && !math.IsInf(t.more.Limit, 1))
}

// useStages adds a transfer's stages to its flow, and returns the limit on the flow's rate.
func (n *Network) useStages(t *Transfer) float64 {
	if !t.staged() {
		return math.Inf(1)
	}
	for _, stage := range t.more.Through {
		if stage.Resource.Capacity() != stage.Bandwidth {
			n.solver.SetCapacity(stage.Resource, stage.Bandwidth)
		}
		t.flow.Use(stage.Resource, t.efficiency())
	}
	return t.more.Limit / t.efficiency()
}

// UsesRoutes reports whether transfers follow routes, as they do unless the model draws their delays.
func (n *Network) UsesRoutes() bool { return n.Model != Delay || n.Delay == nil }

// Forecast returns the latency between two nodes, and the bandwidth that one more
// flow would get if each link were split evenly. If the way is down, they are infinite and zero.
func (n *Network) Forecast(from, to Node) (latency, bandwidth float64, err error) {
	route := &n.route.Route
	route.Channels, route.Distance, bandwidth = route.Channels[:0], 0, math.Inf(1)
	if n.UsesRoutes() {
		err = n.platform.Route(route, from, to)
	}
	wait := 0.0
	if n.unsettled > 0 {
		wait = n.foresee(route, from, to)
	}
	down := n.watching && (n.node(from).down || n.node(to).down || n.partitions.Separates(from, to))
	for _, c := range route.Channels {
		pool := c.pool()
		down, bandwidth = down || c.link.down, min(bandwidth, pool.free()/float64(n.rivals(c)+1))
	}

	latency = route.Latency()
	if down {
		return math.Inf(1), 0, err
	}

	if n.Window > 0 && latency > 0 {
		bandwidth = min(bandwidth, n.Window/(2*latency))
	}
	if n.tcp.Control != nil && n.Model != Delay && len(route.Channels) > 0 {
		bandwidth = n.steadyRate(route, bandwidth)
	}
	return wait + latency, bandwidth, err
}
