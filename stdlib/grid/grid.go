// Package grid models regional centres, after MONARC: sites with farms that run
// jobs, disks and tapes that hold files, and a catalogue of replicas. Its
// decisions are the policies of package sim. Figures are in seconds, bytes and flop.
package grid

import (
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/partition"
	"github.com/gsl-sim/gsl/internal/retry"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/platform"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

type (
	jobFacts     = facts.Job[sim.Site, sim.File]
	hostFacts    = facts.Host[sim.Farm]
	farmFacts    = facts.Farm[sim.Job, sim.Host]
	siteFacts    = facts.Site
	fileFacts    = facts.File[sim.Replica]
	replicaFacts = facts.Replica[sim.File, sim.Site]
	offerFacts   = facts.Offer[sim.Replica]
)

// owner returns the object of this package behind one of sim's, or nil for a nil or foreign one.
func owner[Own, Facts any](h *facts.Handle[Facts]) *Own {
	if h == nil {
		return nil
	}
	own, _ := facts.Owner(h).(*Own)
	return own
}

// A World is the rest of the run.
type World interface {
	// Cores returns what a host's computations share, and the speed of one core.
	Cores(netmodels.Node) (resource *engine.Resource, speed float64)
	Up(netmodels.Node) bool
	// Carry starts a leg. Unless it is aborted, done is called once, and never from within Carry.
	Carry(leg Leg, done func(Ending)) (transfer *netmodels.Transfer, abort func(), err error)
	// JobEnded is called once for each job, perhaps from within Submit.
	JobEnded(*Job)
	// Fail ends the run with an error.
	Fail(error)
	// Blame does the same for a policy's impossible answer.
	Blame(*source.Diagnostic)
	// The rest is for package sim. An error in Record is a panic, as any other misuse of that package is.
	Computations(netmodels.Node) int
	Utilization(*netmodels.Link) float64
	Random() float64
	Record(name string, value float64, isTime, gauge bool)
}

// A Leg is one transfer.
type Leg struct {
	From, To     netmodels.Node
	Size, Weight float64
	netmodels.Constraints
	netmodels.Service
	hiddenLeg
}

// An Ending is how a leg went.
type Ending struct {
	Failure   Failure
	Losses    int64
	FirstLoss float64
}

// A Failure says why something was not done.
type Failure uint8

// The failures.
const (
	NoFailure Failure = iota
	LinkDown
	HostDown
	Interrupted
	NoReplica
	NoSpace
	PacketLost
	NoBandwidth
	TooSoon
	Refused
	Failures // their number
)

func (f Failure) String() string {
	if f == partition.Failure {
		return partition.Reason
	}
	return [...]string{"", "link down", "host down", "interrupted", "no replica", "no space", "packet lost", "no bandwidth", "deadline too soon", "refused"}[f]
}

// A Cause is the statement that set something going.
type Cause struct {
	At      source.Span
	Awaited bool // the run goes on until it has ended
	hiddenCause
}

func (c *Cause) retry() *retry.Rule { return &hidden.Of(c).Retry }

// A Grid is all the sites of a run.
type Grid struct {
	Sites    []*Site
	Farms    []*Farm
	Stores   []*Store
	Datasets []*Dataset
	Source   Policy[sim.Source]
	// Caches are in the order in which they were added. Their stores are among Stores too.
	Caches []*Cache
	// Loose holds the files that belong to no dataset.
	Loose *Dataset
	// Awaited counts the jobs and copies that the run must wait for.
	Awaited int

	hiddenGrid
	clock    *engine.Clock
	model    *platform.Model
	network  *netmodels.Network
	cores    *engine.Solver
	world    World
	watcher  watcher // nil unless the world is one
	since    float64 // when the statistics start
	active   int     // jobs and moves that will advance with no help
	siteOf   map[*netmodels.Zone]*Site
	atStores map[netmodels.Node]*listing // the moves from and to each node that are taking their turns
	lanes    map[[2]*Site]*lane
	jobs     jobTable
	loads    siteLoads
	named    map[string]*File
	serial   uint64
	view     *view

	offers    offerList
	bestCases map[netmodels.Node]bestCases // by reader
	storing   []*sim.Site                  // the sites that have a store; nil until they are asked for
}

// New returns a grid with no sites. Jobs compute through the given solver.
func New(clock *engine.Clock, model *platform.Model, cores *engine.Solver, world World) *Grid {
	g := &Grid{clock: clock, model: model, cores: cores, world: world, siteOf: map[*netmodels.Zone]*Site{}, named: map[string]*File{}}
	g.Source.Decide, g.Loose = sim.Best, &Dataset{Replication: Policy[sim.Replication]{Decide: sim.NoReplication}, Agents: true}
	g.atStores = map[netmodels.Node]*listing{}
	g.bestCases = map[netmodels.Node]bestCases{}
	g.view = newView(g)
	g.watcher, _ = world.(watcher)
	return g
}

// Connect gives the grid its network, once the platform is complete.
func (g *Grid) Connect(network *netmodels.Network) { g.network = network }

// Active reports whether a job or a file operation is under way that needs nothing but time.
func (g *Grid) Active() bool { return g.active > 0 || slices.ContainsFunc(g.Farms, (*Farm).awaitsTime) }

// HostChanged must be called when a node's speed or state has changed.
func (g *Grid) HostChanged(node netmodels.Node) {
	down := !g.world.Up(node)
	if down {
		g.failMoves(node)
	}

	site := g.SiteOf(node)
	if site == nil {
		return
	}
	farm, h := site.farmHost(node)
	if h != nil {
		farm.hostChanged(h)
		return
	}
	for _, s := range site.Stores {
		if down && s.Node == node {
			s.stopWork()
		}
		s.reconsider()
	}
}

// RestartStatistics forgets what has happened so far.
func (g *Grid) RestartStatistics() {
	g.since = g.clock.Now()
	g.jobs.counts = JobCounts{Submitted: int64(len(g.jobs.live))}
	for _, f := range g.Farms {
		f.stats = farmStats{busy: f.stats.busy, queued: f.stats.queued}
		f.stats.busy.Restart(g.since)
		f.stats.queued.Restart(g.since)
	}
	for _, s := range g.Stores {
		s.Counts = StoreCounts{}
	}
	for _, c := range g.Caches {
		c.Reads = CacheCounts{}
	}
	for _, d := range append(g.Datasets, g.Loose) {
		d.Counts, d.carried = DatasetCounts{}, nil
	}
}

// An action is a function that a timer fires.
type action func()

func (a action) Fire() { a() }

// An Errand is a file operation that someone waits for.
type Errand struct {
	// Ending is that of the leg of a Move.
	Ending
	clock   *engine.Clock
	timer   engine.Timer
	done    func(Failure)
	cancel  func() // stops the step under way, if that is the errand's alone
	over    bool
	outcome Failure // once it is over
	// A read starts at a position in its file. If someone follows it, onProgress is set.
	start      float64
	onProgress func()
	// What it waits for, for those who ask.
	move    *move
	awaited *replica
	cached  *cacheRead
	// What it has delivered: by its own moves that have ended, and to the replicas that it asked for.
	arrived float64
	targets []*replica
}

func (g *Grid) newErrand(done func(Failure)) *Errand { return &Errand{clock: g.clock, done: done} }

// finish tells the waiter in an event of its own, so that no operation ends within the call that starts it.
func (e *Errand) finish(failure Failure) {
	if !e.over {
		e.over, e.cancel = true, nil
		e.outcome = failure
		e.clock.Set(&e.timer, e.clock.Now(), engine.Release, (*finished)(e))
	}
}

// finished is an errand as the event of its end sees it.
type finished Errand

func (f *finished) Fire() { f.done(f.outcome) }

// Cancel gives the errand up. Copies that it has started go on, since others may be waiting for them.
func (e *Errand) Cancel() {
	e.clock.Cancel(&e.timer)
	e.over = true
	if e.cancel != nil {
		e.cancel()
		e.cancel = nil
	}
}
