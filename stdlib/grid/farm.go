package grid

import (
	"cmp"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/slurm"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// A FarmSpec describes a farm whose hosts are consecutive nodes.
type FarmSpec struct {
	Name       string
	First      netmodels.Node
	Hosts      int
	Cores      int
	Memory     float64 // of each host; may be infinite
	TimeShared bool

	hiddenFarmSpec
}

// A Farm queues jobs and runs them on its hosts.
type Farm struct {
	farmFacts
	Site  *Site
	First netmodels.Node

	hiddenFarm
	public   sim.Farm
	grid     *Grid
	spec     FarmSpec
	hosts    []host
	queue    []*sim.Job
	gone     int // jobs in the queue that have started or ended
	used     int // cores that running jobs have
	asked    int // cores that queued jobs need
	slowest  float64
	pass     engine.Timer
	deciding bool
	piece    Job // what a placement sees of a job that spans hosts
	stats    farmStats

	cluster    *batch.Cluster
	whole      batch.Partition // all the hosts
	usual      *batch.Partition
	partitions map[string]*batch.Partition
	powers
	slurm slurmState

	scheduler             sim.Scheduler
	sharesQueue           bool // with a custom scheduler that only reads it
	placement             sim.Placement
	scheduledAt, placedAt source.Span // where those are written
}

type host struct {
	hostFacts
	public sim.Host
	grid   *Grid
	node   netmodels.Node
	jobs   []*Job
	memory float64 // that they have
}

// AddFarm adds a farm to a site. It must then be given its policies.
func (g *Grid) AddFarm(site *Site, spec FarmSpec) *Farm {
	f := &Farm{Site: site, First: spec.First, grid: g, spec: spec, hosts: make([]host, spec.Hosts), slowest: math.Inf(1)}
	f.farmFacts = farmFacts{
		Name: spec.Name, Hosts: make([]*sim.Host, spec.Hosts), TimeShared: spec.TimeShared, LastPlaced: -1, Now: g.clock.Now, Start: f.start,
	}
	f.cluster = cmp.Or(hidden.Of(&spec).Cluster, &batch.Cluster{Slurm: slurm.DefaultRules()})
	f.known().Number = len(g.Farms) + 1
	*hidden.Of(f) = farmMethods{f}
	f.countShapes()
	f.offerPowers()

	f.public, f.piece.public = sim.Farm(facts.New(&f.farmFacts, f)), sim.Job(facts.New(&f.piece.jobFacts, nil))
	for i := range f.hosts {
		h := &f.hosts[i]
		h.grid, h.node = g, f.First+netmodels.Node(i)
		empty := f.emptyHost(i)
		h.hostFacts = hostFacts{
			Farm: &f.public, Index: i, Cores: empty.Cores, FreeMemory: empty.Memory, FreeGPUs: empty.GPUs, Empty: empty, Speed: g.model.Hosts.At(h.node).Speed,
		}
		h.public, f.Hosts[i] = sim.Host(facts.New(&h.hostFacts, h)), &h.public
		f.slowest = min(f.slowest, h.Speed)
		f.count(h, 1)
	}
	g.Farms, site.Farms = append(g.Farms, f), append(site.Farms, f)
	return f
}

// Capacity returns the cores of all its hosts, up or down.
func (f *Farm) Capacity() int { return f.whole.Cores() }

// Queued returns the number of jobs in its queue.
func (f *Farm) Queued() int { return len(f.queue) - f.gone }

// Load returns the cores that running and queued jobs ask for, over those that are up.
func (f *Farm) Load() float64 {
	if f.Cores == 0 {
		return math.Inf(1)
	}
	return float64(f.used+f.asked) / float64(f.Cores)
}

// count adds a host to the totals, or with a sign of -1 takes it out so that it can be changed.
func (f *Farm) count(h *host, sign int) {
	if !h.Down {
		f.Cores, f.Site.Cores = f.Cores+sign*h.Cores, f.Site.Cores+sign*h.Cores
		f.Free += sign * max(0, h.Cores-h.Used)
	}
	f.Open.Set(h.Index, !h.Down && (f.TimeShared || h.Used < h.Cores))
	if sign > 0 && f.Tree != nil {
		f.Tree.Set(h.Index, facts.RangeOf(&h.hostFacts, f.TimeShared))
	}
}

func (f *Farm) take(h *host, amount backfill.Amount) {
	f.count(h, -1)
	h.Used += amount.Cores
	h.FreeGPUs -= amount.GPUs
	h.memory += amount.Memory
	if h.Used == 0 {
		h.memory = 0
	}

	// The margin lets three thirds of the memory fit.
	h.FreeMemory = h.Empty.Memory*(1+1e-12) - h.memory
	f.count(h, 1)
}

// refresh reads a host's state and speed anew.
func (f *Farm) refresh(h *host) {
	world := f.grid.world
	f.count(h, -1)
	h.Down = !world.Up(h.node) || h.Power != batch.On
	_, h.Speed = world.Cores(h.node)
	f.count(h, 1)

	f.known().Changes++
	if f.slurm.Controller != nil {
		f.slurm.SetUp(h.Index, !h.Down)
	}
}

func (f *Farm) hostChanged(h *host) {
	f.refresh(h)
	for _, j := range slices.Clone(h.jobs) {
		if h.Down {
			j.setback(HostDown)
		} else {
			j.retune()
		}
	}
	f.wake()
}
