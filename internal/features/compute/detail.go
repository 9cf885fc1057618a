package compute

import "github.com/gsl-sim/gsl/internal/say"

// Detail is for a trace. It gives the work that was left when the computation last began or was halted.
func (c *computation) Detail() string {
	if int(c.cpu.node) == int(c.process.Host()) {
		return say.Work(c.left)
	}
	return say.Work(c.left) + " on " + c.all.topology.Model.Name(c.cpu.node)
}
