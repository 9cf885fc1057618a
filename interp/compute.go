package interp

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// computations holds the hosts that have been used, and the solver that shares their cores.
type computations struct {
	cores             *engine.Solver
	cpus              []*cpu // by node
	spareComputations []*computation
}

type cpu struct {
	solver   *engine.Solver
	resource engine.Resource
	speed    float64
	cores    int
	queue    *pool // of cores, on a space-shared host
	tasks    []*computation
	disks    []value.Value
	down     bool
	restarts []*process // services that its failure ended
}

type computation struct {
	flow         engine.Flow
	claim        claim
	process      *process
	cpu          *cpu
	index        int // in cpu.tasks
	left, weight float64
	queued       bool
	paused       bool
}

func (r *Run) cpu(node netmodels.Node) *cpu {
	if missing := r.model.Nodes() - len(r.cpus); missing > 0 {
		r.cpus = append(r.cpus, make([]*cpu, missing)...)
	}
	if r.cpus[node] == nil {
		host := r.model.Hosts.At(node)
		c := &cpu{solver: r.cores, cores: host.Cores}
		if host.SpaceShared {
			c.queue = &pool{free: host.Cores}
		}
		c.setSpeed(host.Speed)
		r.cpus[node] = c
	}
	return r.cpus[node]
}

func (r *Run) compute(site *vm.Site, args []value.Value) (value.Value, error) {
	p, cores := r.current, int(args[1].Num)
	host, err := r.placement(args[3], p.host, site.Node.Args[3])
	if err != nil {
		return nothing(err)
	}
	if host == netmodels.NoNode {
		return nothing(problem("this process has no host to compute on").Mendf("place it with on HOST, or give on = HOST"))
	}
	on := r.cpu(host)
	if cores > on.cores {
		return nothing(problem("%s has only %d cores, but this asks for %d", r.model.Name(host), on.cores, cores).Mendf("ask for fewer, or give the host more"))
	}
	if on.down {
		p.since, p.interrupted = r.clock.Now(), false
		return r.outcome(p, grid.HostDown), nil
	}
	c := engine.Reuse(&r.spareComputations)
	c.process, c.cpu, c.index, c.left, c.weight, c.paused = p, on, len(on.tasks), args[0].Num, args[2].Num, false
	c.claim = claim{units: cores, owner: c}
	on.tasks = append(on.tasks, c)
	c.queued = on.queue != nil && !on.queue.take(&c.claim)
	c.proceed()
	return r.block(computing, c, value.Absent(), value.Value{})
}

func (c *computation) granted() {
	c.queued = false
	c.proceed()
}

func (c *computation) proceed() {
	if c.queued || c.paused {
		return
	}
	cores := float64(c.claim.units)
	c.flow.Reset(1)
	c.flow.Use(&c.cpu.resource, 1)
	c.cpu.solver.Start(&c.flow, c.left, c.weight*cores, c.cpu.speed*cores, c)
}

func (c *computation) halt() {
	if c.flow.Running() {
		c.left = c.cpu.solver.Stop(&c.flow)
	}
}

func (c *computation) setPaused(paused bool) {
	c.halt()
	c.paused = paused
	c.proceed()
}

func (c *computation) Fire() { c.finish(grid.NoFailure) }

func (c *computation) finish(e grid.Failure) {
	p := c.process
	c.abandon(p)
	p.origin.run.wake(p, p.origin.run.outcome(p, e))
}

func (c *computation) abandon(p *process) {
	c.halt()
	on := c.cpu
	last := on.tasks[len(on.tasks)-1]
	on.tasks[c.index], last.index = last, c.index
	on.tasks = on.tasks[:len(on.tasks)-1]
	if c.queued {
		on.queue.withdraw(&c.claim)
	} else if on.queue != nil {
		on.queue.give(c.claim.units)
	}
	r := p.origin.run
	r.spareComputations = append(r.spareComputations, c)
}

func (on *cpu) setSpeed(speed float64) {
	on.speed = speed
	on.solver.SetCapacity(&on.resource, speed*float64(on.cores))
	for _, c := range on.tasks {
		c.halt()
		c.proceed()
	}
}
