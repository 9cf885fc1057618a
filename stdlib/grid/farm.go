package grid

import (
	"math"
	"slices"
	"sort"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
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
}

// A Farm queues jobs and runs them on its hosts.
type Farm struct {
	farmFacts
	Site  *Site
	First netmodels.Node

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

	scheduler             sim.Scheduler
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
	*facts.ShapeOf(&f.farmFacts) = backfill.Amount{Cores: spec.Cores, Memory: spec.Memory}
	f.public, f.piece.public = sim.Farm(facts.New(&f.farmFacts, f)), sim.Job(facts.New(&f.piece.jobFacts, nil))
	for i := range f.hosts {
		h := &f.hosts[i]
		h.grid, h.node = g, f.First+netmodels.Node(i)
		h.hostFacts = hostFacts{Farm: &f.public, Index: i, Cores: spec.Cores, FreeMemory: spec.Memory, Speed: g.model.Hosts.At(h.node).Speed}
		h.public, f.Hosts[i] = sim.Host(facts.New(&h.hostFacts, h)), &h.public
		f.slowest = min(f.slowest, h.Speed)
		f.count(h, 1)
	}
	g.Farms, site.Farms = append(g.Farms, f), append(site.Farms, f)
	return f
}

// Capacity returns the cores of all its hosts, up or down.
func (f *Farm) Capacity() int { return f.spec.Cores * len(f.hosts) }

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

func (f *Farm) take(h *host, cores int, memory float64) {
	f.count(h, -1)
	h.Used += cores
	h.memory += memory
	if h.Used == 0 {
		h.memory = 0
	}

	// The margin lets three thirds of the memory fit.
	h.FreeMemory = f.spec.Memory*(1+1e-12) - h.memory
	f.count(h, 1)
}

func (f *Farm) hostChanged(h *host) {
	g := f.grid
	f.count(h, -1)
	h.Down = !g.world.Up(h.node)
	_, h.Speed = g.world.Cores(h.node)
	f.count(h, 1)
	for _, j := range slices.Clone(h.jobs) {
		if h.Down {
			j.setback(HostDown)
		} else {
			j.retune()
		}
	}
	f.wake()
}

func (f *Farm) start(public *sim.Job) bool {
	j := jobBehind(public)
	if !f.deciding {
		f.grid.blame(f.scheduledAt, "scheduler", "of %s is the only one that may start its jobs, and only while it is being asked", f.Name)
		return false
	}
	if j == nil || j.Farm != f || j.phase != Queued {
		f.grid.blame(f.scheduledAt, "scheduler", "started a job that is not in the queue of %s", f.Name)
		return false
	}
	if !f.TimeShared && j.Cores > f.Free {
		return false
	}
	placed := f.place(j)
	if !placed {
		return false
	}
	j.Started = f.Now()
	for _, share := range j.shares() {
		h := &f.hosts[share.Host]
		h.jobs = append(h.jobs, j)
	}
	due := public.Due()
	f.Running = slices.Insert(f.Running, sort.Search(len(f.Running), func(i int) bool { return f.Running[i].Due() > due }), public)
	f.occupy(j.Cores)
	f.dequeue(j)
	j.begin()
	return true
}

func (f *Farm) occupy(cores int) {
	f.used, f.Site.Used = f.used+cores, f.Site.Used+cores
	f.stats.busy.Set(f.Now(), float64(f.Cores-f.Free))
}

// release takes back the cores of a job that has started.
func (f *Farm) release(j *Job) {
	j.tell(batch.GaveUpCores)
	for _, share := range j.shares() {
		h := &f.hosts[share.Host]
		i := slices.Index(h.jobs, j)
		h.jobs = slices.Delete(h.jobs, i, i+1)
	}
	f.unplace(j)
	due := j.public.Due()
	i := sort.Search(len(f.Running), func(i int) bool { return f.Running[i].Due() >= due })
	i += slices.Index(f.Running[i:], &j.public)
	if i == 0 {
		f.Running[0], f.Running = nil, f.Running[1:]
	} else {
		f.Running = slices.Delete(f.Running, i, i+1)
	}

	f.occupy(-j.Cores)
	f.wake()
}
