// Package gridtest runs a grid with no script, for the tests of grid and sim.
// A test builds sites, calls Connect, starts jobs or file operations, and calls Run.
package gridtest

import (
	"errors"
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// A World is a small grid.World, over a real clock and network.
type World struct {
	Clock   *engine.Clock
	Model   *platform.Model
	Grid    *grid.Grid
	Network *netmodels.Network // nil until Connect

	Cluster *batch.Cluster // for the farms that are added next, as a script gives them one

	Ended   []*grid.Job          // in the order of their ends
	Metrics map[string][]float64 // what policies have recorded

	solver *engine.Solver
	cores  map[netmodels.Node]*engine.Resource
	down   map[netmodels.Node]bool
	draws  engine.Stream
	jobs   int64
	err    error
}

// New returns a world with no sites.
func New() *World {
	w := &World{
		Clock:   engine.NewClock(),
		Model:   platform.New(),
		Metrics: map[string][]float64{},
		cores:   map[netmodels.Node]*engine.Resource{},
		down:    map[netmodels.Node]bool{},
		draws:   engine.NewStream(1),
	}
	w.solver = engine.NewSolver(w.Clock, engine.MaxMin)
	w.Grid = grid.New(w.Clock, w.Model, w.solver, w)
	return w
}

// Connect ends the building of the platform. The zero Config shares links by max-min.
func (w *World) Connect(config netmodels.Config) {
	w.Network = netmodels.NewNetwork(w.Clock, w.Model.Platform, config)
	w.Grid.Connect(w.Network)
}

// Run fires events until there are no more, or until the grid reports an error.
func (w *World) Run() error {
	for w.err == nil && w.Clock.Advance(math.Inf(1)) {
		w.Clock.Step()
	}
	return w.err
}

type action func()

func (a action) Fire() { a() }

// At has something done at a time of the run.
func (w *World) At(time float64, do func()) {
	w.Clock.Set(new(engine.Timer), time, engine.Act, action(do))
}

// SetUp fails a node or restores it. Both the network and the grid must hear of that.
func (w *World) SetUp(node netmodels.Node, up bool) {
	w.down[node] = !up
	w.Network.SetNodeUp(node, up)
	w.Grid.HostChanged(node)
}

// Up reports whether a node works.
func (w *World) Up(node netmodels.Node) bool { return !w.down[node] }

// Cores returns what the jobs on a host share, and the speed of one core.
func (w *World) Cores(node netmodels.Node) (*engine.Resource, float64) {
	host := w.Model.Hosts.At(node)
	if w.cores[node] == nil {
		w.cores[node] = new(engine.Resource)
		w.solver.SetCapacity(w.cores[node], host.Speed*float64(host.Cores))
	}
	return w.cores[node], host.Speed
}

// Carry makes a leg a transfer of the network.
func (w *World) Carry(leg grid.Leg, done func(grid.Ending)) (*netmodels.Transfer, func(), error) {
	transfer := &netmodels.Transfer{From: leg.From, To: leg.To, Size: leg.Size, Weight: leg.Weight}
	transfer.Constrain(leg.Constraints)
	transfer.Serve(leg.Service)
	transfer.Done = action(func() { done(endingOf(transfer)) })

	err := w.Network.Start(transfer)
	if err != nil {
		return nil, nil, err
	}
	return transfer, func() { w.Network.Abort(transfer) }, nil
}

func endingOf(transfer *netmodels.Transfer) grid.Ending {
	failures := map[netmodels.Failure]grid.Failure{
		netmodels.NoFailure:   grid.NoFailure,
		netmodels.LinkDown:    grid.LinkDown,
		netmodels.NodeDown:    grid.HostDown,
		netmodels.PacketLost:  grid.PacketLost,
		netmodels.NoBandwidth: grid.NoBandwidth,
		netmodels.TooSoon:     grid.TooSoon,
		netmodels.Refused:     grid.Refused,
	}
	losses, first := transfer.Losses()
	return grid.Ending{Failure: failures[transfer.Failure], Losses: losses, FirstLoss: first}
}

// JobEnded adds a job to Ended.
func (w *World) JobEnded(job *grid.Job) { w.Ended = append(w.Ended, job) }

// Fail makes Run stop with an error.
func (w *World) Fail(err error) { w.err = errors.Join(w.err, err) }

// Blame does the same for a policy's impossible answer.
func (w *World) Blame(fault *source.Diagnostic) { w.Fail(fault) }

// Computations returns 0, since only jobs compute in this world.
func (w *World) Computations(netmodels.Node) int { return 0 }

// Utilization returns that of a link's busier direction.
func (w *World) Utilization(link *netmodels.Link) float64 {
	_, forward := w.Network.Usage(link.Forward())
	_, backward := w.Network.Usage(link.Backward())
	return max(forward, backward)
}

// Random draws from one stream with a fixed seed.
func (w *World) Random() float64 { return w.draws.Uniform() }

// Record adds a value to Metrics.
func (w *World) Record(name string, value float64, _, _ bool) {
	w.Metrics[name] = append(w.Metrics[name], value)
}
