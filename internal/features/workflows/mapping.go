package workflows

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

func mappingKey() vocab.Param {
	key := entry.ChoiceOf("mapping", "broker", "which farm runs each task", "broker", "heft")
	return policy.Key(key, "Mapping", "func(task *sim.Task, farms []*sim.Farm) *sim.Farm")
}

func (w *workflow) installMapping(slot *policy.Slot) {
	w.custom = policy.Policy[sim.Mapping]{}
	if slot.InGo() {
		w.custom = policy.Resolve[sim.Mapping](slot, nil, policy.GuardedChoice)
	}
}

// refuseMapping keeps a plan whole.
func (w *workflow) refuseMapping(name string) error {
	isUnderWay := w.counts[unfinished] > len(w.tasks)-w.released
	if isUnderWay && (name == "heft") != (w.mapping.Name() == "heft") {
		return say.Errorf("%s is under way, and heft plans tasks only as they are added", w.name).Mendf("change to or from heft before that, or after join(%s)", w.name)
	}
	return nil
}

// A shape is what a mapping knows of a farm.
type shape struct {
	*grid.Farm
	widest  int     // the most cores of a host
	slowest float64 // of its cores, as declared
}

// farms returns those that the workflow's tasks may be mapped to.
func (w *workflow) farms() []shape {
	for _, farm := range w.grid.Farms[len(w.shapes):] {
		own := shape{Farm: farm, slowest: math.Inf(1)}
		for _, host := range farm.Hosts {
			own.widest = max(own.widest, host.Cores())
			own.slowest = min(own.slowest, w.topology.Model.Hosts.At(grid.NodeOf(host)).Speed)
		}
		w.shapes = append(w.shapes, own)
	}
	if w.like.Farm == nil {
		return w.shapes
	}
	only := slices.Index(w.grid.Farms, w.like.Farm)
	return w.shapes[only : only+1]
}

func (s shape) takes(t *task) bool { return t.cores <= s.widest && (!t.isRecorded || !s.TimeShared) }

// askMapping returns the farm that a Go function picks, or nil.
func (w *workflow) askMapping(t *task) *grid.Farm {
	if w.custom.Decide == nil {
		return nil
	}
	var able []*grid.Farm
	var offered []*sim.Farm
	for _, farm := range w.farms() {
		if farm.takes(t) {
			able = append(able, farm.Farm)
			offered = append(offered, farm.Public())
		}
	}
	if len(able) == 0 {
		return nil
	}

	chosen := w.custom.Decide(t.public(), slices.Clone(offered))
	i := slices.Index(offered, chosen)
	if i >= 0 {
		return able[i]
	}
	if chosen != nil {
		w.run.Fail(source.Errorf(w.custom.At, "the mapping policy chose a farm that it was not offered for the task %q (at %s)", t.name, say.Seconds(w.run.Clock.Now())).
			Mendf("return one of the farms that it is given, or nil"))
	}
	return nil
}

func (t *task) public() *sim.Task {
	public := new(sim.Task)
	known := hidden.Of(public)
	known.Name = t.name
	known.Cores = t.cores
	for _, file := range t.inputs {
		known.Inputs = append(known.Inputs, file.Public())
	}
	for _, parent := range t.parents {
		known.ParentFarms = append(known.ParentFarms, parent.farm.Public())
	}
	return public
}
