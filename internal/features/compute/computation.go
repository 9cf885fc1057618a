package compute

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/pool"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// A computation is the task of the process that waits for it. It is used again when it has ended.
type computation struct {
	flow         engine.Flow
	claim        pool.Claim
	all          *Computations
	process      *process.Process
	cpu          *cpu
	index        int // in cpu.tasks
	left, weight float64
	queued       bool
	paused       bool
	busy         bool // as Busy was told
}

func (c *computation) begin(on *cpu, cores int) {
	c.cpu = on
	c.index = len(on.tasks)
	on.tasks = append(on.tasks, c)

	c.paused = false
	c.claim = pool.Claim{Units: cores, Owner: c}
	c.queued = on.queue != nil && !on.queue.Take(&c.claim)
	c.proceed()
}

func (c *computation) Granted() {
	c.queued = false
	c.proceed()
}

func (c *computation) proceed() {
	if c.queued || c.paused {
		return
	}
	cores := float64(c.claim.Units)
	c.flow.Reset(1)
	c.flow.Use(&c.cpu.resource, 1)
	c.all.Solver.Start(&c.flow, c.left, c.weight*cores, c.cpu.speed*cores, c)
	for _, tell := range c.all.Busy {
		c.busy = true
		tell(c.cpu.node, c.claim.Units)
	}
}

func (c *computation) halt() {
	if c.busy {
		c.busy = false
		for _, tell := range c.all.Busy {
			tell(c.cpu.node, -c.claim.Units)
		}
	}
	if c.flow.Running() {
		c.left = c.all.Solver.Stop(&c.flow)
	}
}

func (c *computation) SetPaused(paused bool) {
	c.halt()
	c.paused = paused
	c.proceed()
}

func (c *computation) Fire() { c.finish(grid.NoFailure) }

func (c *computation) finish(failure grid.Failure) {
	p := c.process
	c.Abandon(p)
	p.Wake(c.all.outcomes.OfWork(p, failure, c.left))
}

func (c *computation) Abandon(*process.Process) {
	c.halt()

	on := c.cpu
	last := on.tasks[len(on.tasks)-1]
	last.index = c.index
	on.tasks[c.index] = last
	on.tasks = on.tasks[:len(on.tasks)-1]

	switch {
	case c.queued:
		on.queue.Withdraw(&c.claim)
	case on.queue != nil:
		on.queue.Give(c.claim.Units)
	}
	c.all.spare = append(c.all.spare, c)
}

func (c *computation) Interrupted(p *process.Process) value.Value {
	c.halt()
	return c.all.outcomes.OfWork(p, grid.Interrupted, c.left)
}

func (*computation) State(*process.Process) process.State {
	return process.State{Doing: "computing", Crowd: "their computations"}
}

func (c *computation) Plight(*process.Process) (what, mend string) {
	if c.queued {
		return "cores", "resume the process that holds them"
	}
	return "a computation", "its host has no speed; give it some"
}

func (c *computation) Prospect(*process.Process) process.Prospect {
	prospect := process.Prospect{Advances: c.flow.Running() && c.cpu.speed > 0, Queue: c.cpu.queue, Queued: c.queued}
	if !prospect.Advances {
		prospect.MayChange = c.all.profiles.Ahead().Hosts[c.cpu.node]
		prospect.StandsStill = c.all.StandsStill(c.cpu.node)
	}
	return prospect
}
