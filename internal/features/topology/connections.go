package topology

import (
	"cmp"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

// A connection finishes a declaration of the form "a -- b" at its stage, once the ends are known.
type connection struct {
	stage  kernel.Stage
	finish func(a, b netmodels.Place) error
}

// Connect is for the code of a kind of that form.
func (t *Topology) Connect(stage kernel.Stage, finish func(a, b netmodels.Place) error) {
	t.connection = connection{stage, finish}
}

// ConnectNodes is Connect where a zone stands for its gateway.
func (t *Topology) ConnectNodes(stage kernel.Stage, finish func(a, b netmodels.Node) error) {
	t.Connect(stage, func(from, to netmodels.Place) error {
		a, errA := t.Model.NodeFor(from)
		b, errB := t.Model.NodeFor(to)
		err := cmp.Or(errA, errB)
		if err != nil {
			return err
		}
		return finish(a, b)
	})
}

func connections(set *entries) {
	set.Operation(ir.Connect, func(t *Topology, n *ir.Node) vm.Native {
		return func(_ *vm.Site, args []value.Value) (value.Value, error) {
			declared, from, to := args[0], args[1], args[2]
			c := t.connection
			t.run.Setup.At(c.stage, func() error { return t.finish(c, n, from, to) })
			return declared, t.run.Setup.Count()
		}
	})
}

func (t *Topology) finish(c connection, n *ir.Node, from, to value.Value) error {
	a, err := t.end(from, n.Args[1])
	if err != nil {
		return err
	}
	b, err := t.end(to, n.Args[2])
	if err != nil {
		return err
	}
	err = c.finish(a, b)
	if err != nil {
		return source.Place(ExplainRoute(err), n.Span)
	}
	return nil
}

func (t *Topology) end(closure value.Value, at *ir.Node) (netmodels.Place, error) {
	end, err := t.run.Machine.Call(closure)
	switch {
	case err != nil:
		return netmodels.Place{}, err
	case end.Missing():
		return netmodels.Place{}, vm.Missing(end, at)
	case end.Ref != nil:
		return netmodels.Place{Zone: t.ZoneAt(end).Zone}, nil
	}
	return netmodels.Place{Node: NodeOf(end)}, nil
}
