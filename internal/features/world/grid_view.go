package world

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// gridView is the grid.World of a run.
type gridView World

func (v *gridView) Cores(node netmodels.Node) (*engine.Resource, float64) {
	return v.compute.Cores(node)
}

func (v *gridView) Up(node netmodels.Node) bool { return v.hosts.Up(node) }

func (v *gridView) Carry(leg grid.Leg, done func(grid.Ending)) (_ *netmodels.Transfer, abort func(), err error) {
	return v.transfers.Carry(leg, done)
}

func (v *gridView) JobEnded(job *grid.Job) { v.OnJobEnd(job) }

func (v *gridView) Fail(err error) { v.run.Fail(err) }

func (v *gridView) Blame(d *source.Diagnostic) {
	d.Message += " (at " + say.Seconds(v.run.Clock.Now()) + ")"
	v.run.Fail(d)
}

func (v *gridView) Computations(node netmodels.Node) int { return v.compute.Load(node) }

func (v *gridView) Utilization(link *netmodels.Link) float64 { return v.links.Utilization(link) }

func (v *gridView) Random() float64 { return v.run.Draws.Uniform() }

func (v *gridView) Record(name string, x float64, isTime, gauge bool) {
	err := v.metrics.Record(name, x, isTime, gauge)
	if err != nil {
		panic(source.Place(err, source.Span{}))
	}
}
