// Package compute is the verb compute: work on the cores of a host.
package compute

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/features/hosts"
	"github.com/gsl-sim/gsl/internal/features/outcomes"
	"github.com/gsl-sim/gsl/internal/features/profiles"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/pool"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, computeVerb, hostFields) }

type entries = entry.Set[Computations]

// Computations are those of one run, with the hosts that have been used.
type Computations struct {
	// Solver shares the cores.
	Solver *engine.Solver
	// Busy is told that so many cores of a host start to work for a computation, or that they stop if that is negative.
	Busy kernel.Hook[func(node netmodels.Node, cores int)]

	run      *kernel.Run
	topology *topology.Topology
	hosts    *hosts.Hosts
	profiles *profiles.Profiles
	outcomes *outcomes.Outcomes
	cpus     []*cpu // by node
	spare    []*computation
}

type cpu struct {
	resource engine.Resource
	node     netmodels.Node
	speed    float64
	cores    int
	queue    *pool.Pool // of cores, on a space-shared host
	tasks    []*computation
}

func start(run *kernel.Run) *Computations {
	c := &Computations{
		Solver:   engine.NewSolver(run.Clock, engine.MaxMin),
		run:      run,
		topology: kernel.State[topology.Topology](run),
		hosts:    kernel.State[hosts.Hosts](run),
		profiles: kernel.State[profiles.Profiles](run),
		outcomes: kernel.State[outcomes.Outcomes](run),
	}
	c.hosts.Changed.Add(c.hostChanged)
	return c
}

func computeVerb(set *entries) {
	verb := set.Verb("Work", vocab.Entry{
		Name: "compute", Result: "outcome", Effects: vocab.NeedsProcess,
		Help: "Does work on a host's cores, and blocks until it ends.",
	})
	work := verb.Required("work", "work", vocab.NotNegative, "how much, over all its cores")
	cores := verb.Count("cores", "1", "how many cores it can use at once")
	weight := verb.Weight()
	on := verb.Optional("on", "host or site", vocab.Unbounded, "where; the process's own host without it")

	verb.Does(func(c *Computations, call entry.Call) (value.Value, error) {
		host, err := c.hosts.Place(call.Value(on), call.Node(on), topology.HostOf(c.run.Processes.Current))
		if err != nil {
			return value.Value{}, err
		}
		return c.Compute(host, call.Number(work), call.Int(cores), call.Number(weight))
	})
}

func hostFields(set *entries) {
	fields := entry.ObjectsOf(set, "host", func(c *Computations, v value.Value) *cpu { return c.cpu(topology.NodeOf(v)) })
	fields.Count("load", "The computations that run or wait on it.", func(on *cpu) int { return len(on.tasks) })
}

// Compute is that verb.
func (c *Computations) Compute(host netmodels.Node, work float64, cores int, weight float64) (value.Value, error) {
	if host == netmodels.NoNode {
		return value.Value{}, say.Errorf("this process has no host to compute on").Mendf("place it with on HOST, or give on = HOST")
	}
	p, on := c.run.Processes.Current, c.cpu(host)
	if cores > on.cores {
		return value.Value{}, say.Errorf("%s has only %d cores, but this asks for %d", c.topology.Model.Name(host), on.cores, cores).
			Mendf("ask for fewer, or give the host more")
	}
	if !c.hosts.Up(host) {
		p.Begin()
		return c.outcomes.OfWork(p, grid.HostDown, work), nil
	}

	task := engine.Reuse(&c.spare)
	task.all = c
	task.process = p
	task.left = work
	task.weight = weight
	task.begin(on, cores)
	return p.Await(task)
}

// Cores returns what a host's computations share, and the speed of one core.
func (c *Computations) Cores(node netmodels.Node) (_ *engine.Resource, speed float64) {
	on := c.cpu(node)
	return &on.resource, on.speed
}

// Load returns how many run or wait on a host.
func (c *Computations) Load(node netmodels.Node) int { return len(c.cpu(node).tasks) }

// StandsStill reports whether a host has no speed, and no profile will give it any.
func (c *Computations) StandsStill(node netmodels.Node) bool {
	return c.cpu(node).speed == 0 && !c.profiles.Ahead().Hosts[node]
}

func (c *Computations) cpu(node netmodels.Node) *cpu {
	if int(node) >= len(c.cpus) || c.cpus[node] == nil {
		c.addCPU(node)
	}
	return c.cpus[node]
}

func (c *Computations) addCPU(node netmodels.Node) {
	model := c.topology.Model
	missing := model.Nodes() - len(c.cpus)
	c.cpus = append(c.cpus, make([]*cpu, missing)...)

	host := model.Hosts.At(node)
	on := &cpu{node: node, cores: host.Cores}
	if host.SpaceShared {
		on.queue = &pool.Pool{Free: host.Cores}
	}
	c.cpus[node] = on
	c.takeSpeed(on)
}

func (c *Computations) takeSpeed(on *cpu) {
	on.speed = c.hosts.Speed(on.node)
	c.Solver.SetCapacity(&on.resource, on.speed*float64(on.cores))
	for _, task := range on.tasks {
		task.halt()
		task.proceed()
	}
}

func (c *Computations) hostChanged(node netmodels.Node, property platform.Property) {
	on := c.cpu(node)
	if property == platform.Speed {
		c.takeSpeed(on)
		return
	}
	for !c.hosts.Up(node) && len(on.tasks) > 0 {
		on.tasks[len(on.tasks)-1].finish(grid.HostDown)
	}
}
