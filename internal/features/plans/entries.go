// Package plans is the kinds plan and class: one path with classes of guaranteed transfers, whose blocking is solved exactly.
package plans

import (
	"cmp"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels/planner"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, planKind, classKind, planFields, classFields)
}

type entries = entry.Set[Plans]

// Plans are those of one run. A script refers to a plan or a class by its index.
type Plans struct {
	All []*Plan

	run     *kernel.Run
	open    *Plan // the one whose body is being declared
	classes []class
}

// A class is the object of that type's fields, and of a plan's.
type class struct {
	*Plan
	all   *Plans
	index int
}

func start(run *kernel.Run) *Plans { return &Plans{run: run} }

func planKind(set *entries) {
	kind := set.Kind(vocab.Entry{
		Name: "plan", Form: vocab.Named, Result: "plan", Nests: true,
		Help: "One path with classes of guaranteed transfers, whose blocking is solved exactly: by gsl plan, or when a script reads its fields.",
	})
	capacity := kind.Required("capacity", "bandwidth", vocab.Positive, "of the path")
	target := kind.Optional("target", "number", vocab.Fraction, "the overall blocking to stay below")
	classTarget := kind.Optional("class_target", "number", vocab.Fraction, "the same for each class that has no target of its own")
	step := kind.Optional("step", "bandwidth", vocab.Positive,
		"the least capacity is a multiple of this; 1Gbps, or the power of ten of bit/s at or below the lowest rate, or a hundredth of the highest")
	tcp := kind.Flag("tcp", false, "whether to allow for the capacity that a few TCP connections leave unused")
	tcpStep := kind.Optional("tcp_step", "bandwidth", vocab.Positive, "that correction rounds its capacities to this, as the paper does; it does not round without it")

	kind.Opens((*Plans).begin)
	kind.Configures(func(p *Plans, d entry.Declaration) error {
		plan := p.open
		if len(plan.Path.Classes) == 0 {
			return say.Errorf("the plan %s has no class", plan.Name).Mendf("add one: class { rate = 1Gbps, volume = 10GB, arrivals = 3/min }")
		}
		plan.Path.Capacity = d.Number(capacity)
		plan.Path.Target = d.Or(target, 0)
		plan.Path.TCP = d.Bool(tcp)
		plan.Path.TCPStep = d.Or(tcpStep, 0)
		plan.Step = d.Or(step, plan.defaultStep())
		for i := range plan.Path.Classes {
			own := &plan.Path.Classes[i].Target
			*own = cmp.Or(*own, d.Or(classTarget, 0))
		}
		return cmp.Or(checkTarget(d.Arg(target)), checkTarget(d.Arg(classTarget)))
	})
}

func (p *Plans) begin(name string, at source.Span) (value.Value, error) {
	p.open = &Plan{Name: name, span: at}
	p.open.Path.Progress = func(planner.Progress) { _ = p.run.Heartbeat() } // the solver watches the context itself
	p.All = append(p.All, p.open)
	p.run.Setup.Enter(kernel.Scope{Prefix: p.run.Setup.Prefix(), Admit: onlyClasses, Close: p.end})
	return value.Container(len(p.All) - 1), nil
}

func (p *Plans) end() error {
	p.open = nil
	return nil
}

func onlyClasses(declared *ir.Node) error {
	kind := declared.Entry.Name
	ownKeys := kind == "plan" && declared.Op == ir.Declare
	if kind == "class" || ownKeys {
		return nil
	}
	return say.Errorf("a plan holds only classes").Mendf("move the %s out of it", kind)
}

func checkTarget(key entry.Arg) error {
	if key.Given() && (key.Num == 0 || key.Num == 1) {
		return key.Errorf("a target must lie between 0 and 1, since any capacity blocks some transfers").Mendf("give one such as 1%%")
	}
	return nil
}

func classKind(set *entries) {
	kind := set.Kind(vocab.Entry{Name: "class", Form: vocab.MaybeNamed, Result: "class", Help: "Transfers of a plan, which arrive at random (Poisson) with exponential volumes."})
	rate := kind.Required("rate", "bandwidth", vocab.Positive, "guaranteed to each")
	volume := kind.Required("volume", "data", vocab.Positive, "of each, on average")
	arrivals := kind.Required("arrivals", "frequency", vocab.Positive, "how often they come")
	target := kind.Optional("target", "number", vocab.Fraction, "the blocking to stay below")

	kind.Declares(func(p *Plans, d entry.Declaration) (value.Value, error) {
		plan := p.open
		switch {
		case plan == nil:
			return value.Value{}, say.Errorf("a class belongs in the body of a plan").Mendf("write plan name { capacity = ..., class { ... } }")
		case len(plan.Path.Classes) == planner.MaxClasses:
			return value.Value{}, say.Errorf("a plan has at most %d classes", planner.MaxClasses).Mendf("join those with like rates, or simulate with gsl run")
		}
		for _, key := range []entry.Arg{d.Arg(rate), d.Arg(volume), d.Arg(arrivals)} {
			if key.Num < 1e-30 || key.Num > 1e30 {
				return value.Value{}, key.Errorf("%s must be from 1e-30 to 1e30 of its base unit", key.Param.Name).Mendf("check its unit")
			}
		}

		p.classes = append(p.classes, class{plan, p, len(plan.ClassNames)})
		plan.ClassNames = append(plan.ClassNames, d.Name)
		plan.Path.Classes = append(plan.Path.Classes, planner.Class{Rate: d.Number(rate), Volume: d.Number(volume), Arrivals: d.Number(arrivals), Target: d.Or(target, 0)})
		return value.Number(len(p.classes) - 1), checkTarget(d.Arg(target))
	})
}
