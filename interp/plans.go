package interp

import (
	"context"
	"errors"
	"math"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/netmodels/planner"
)

// A Plan is one that a script declares. Nothing is solved until it is asked for, and then only once.
type Plan struct {
	Name       string
	ClassNames []string // empty for a class with none
	Path       planner.Path
	Step       float64

	span     source.Span
	solution *planner.Solution
	least    *float64
	most     *int
}

// planning is a run's plans.
type planning struct {
	plans    []*Plan
	openPlan *Plan // the one whose body is being declared
	classes  []planClass
}

type planClass struct {
	plan  *Plan
	index int
}

// Plans returns those that the script declares, in order.
func (r *Run) Plans() []*Plan { return r.plans }

func (r *Run) beginPlan(site *vm.Site, args []value.Value) (value.Value, error) {
	r.openPlan = &Plan{Name: r.zone.prefix + r.indexedName(site.Node, args[0]), span: site.Node.Span}
	r.openPlan.Path.Progress = func(planner.Progress) { _ = r.heartbeat() } // the solver watches the context itself
	r.plans = append(r.plans, r.openPlan)
	return value.Container(len(r.plans) - 1), r.countDeclared()
}

func strayInPlan(kind string) error {
	return problem("a plan holds only classes").Mendf("move the %s out of it", kind)
}

func targetOf(k key) (float64, error) {
	if k.Given() && (k.Num == 0 || k.Num == 1) {
		return 0, source.Errorf(k.node.Span, "a target must lie between 0 and 1, since any capacity blocks some transfers").Mendf("give one such as 1%%")
	}
	return k.Or(0), nil
}

func (r *Run) declareClass(d declaration) (value.Value, error) {
	p := r.openPlan
	switch {
	case p == nil:
		return nothing(problem("a class belongs in the body of a plan").Mendf("write plan name { capacity = ..., class { ... } }"))
	case len(p.Path.Classes) == planner.MaxClasses:
		return nothing(problem("a plan has at most %d classes", planner.MaxClasses).Mendf("join those with like rates, or simulate with gsl run"))
	}
	for _, name := range []string{"rate", "volume", "arrivals"} {
		if k := d.key(name); k.Num < 1e-30 || k.Num > 1e30 {
			return nothing(source.Errorf(k.node.Span, "%s must be from 1e-30 to 1e30 of its base unit", name).Mendf("check its unit"))
		}
	}
	target, err := targetOf(d.key("target"))
	p.Path.Classes = append(p.Path.Classes, planner.Class{Rate: d.key("rate").Num, Volume: d.key("volume").Num, Arrivals: d.key("arrivals").Num, Target: target})
	p.ClassNames, r.classes = append(p.ClassNames, d.name), append(r.classes, planClass{p, len(p.ClassNames)})
	return value.Number(len(r.classes) - 1), err
}

func (r *Run) configurePlan(d declaration) (value.Value, error) {
	p := r.openPlan
	if len(p.Path.Classes) == 0 {
		return nothing(problem("the plan %s has no class", p.Name).Mendf("add one: class { rate = 1Gbps, volume = 10GB, arrivals = 3/min }"))
	}
	overall, err := targetOf(d.key("target"))
	each, errEach := targetOf(d.key("class_target"))
	p.Path.Capacity, p.Path.Target, p.Path.TCP, p.Path.TCPStep = d.key("capacity").Num, overall, d.key("tcp").Num != 0, d.key("tcp_step").Or(0)
	lowest, highest := math.Inf(1), 0.0
	for i := range p.Path.Classes {
		class := &p.Path.Classes[i]
		if lowest, highest = min(lowest, class.Rate), max(highest, class.Rate); class.Target == 0 {
			class.Target = each
		}
	}
	bits := min(1e9, math.Pow(10, math.Floor(math.Log10(8*max(lowest, highest/100))+1e-9)))
	p.Step = d.key("step").Or(bits / 8)
	if err == nil {
		err = errEach
	}
	return nothing(err)
}

// Span returns where it is declared.
func (p *Plan) Span() source.Span { return p.span }

// CorrectForTCP turns the correction on, whatever the script says.
func (p *Plan) CorrectForTCP() { p.Path.TCP, p.solution, p.least, p.most = true, nil, nil, nil }

// Solve returns the steady state at the declared capacity.
func (p *Plan) Solve(ctx context.Context) (_ *planner.Solution, err error) {
	if p.solution == nil {
		p.solution, err = p.Path.Solve(ctx)
	}
	return p.solution, p.explain(err)
}

// LeastCapacity returns the least multiple of Step that meets the targets.
func (p *Plan) LeastCapacity(ctx context.Context) (float64, error) {
	return answer(p, &p.least, func() (float64, error) { return p.Path.LeastCapacity(ctx, p.Step) })
}

// MostClasses returns how many of the classes the capacity serves within the targets.
func (p *Plan) MostClasses(ctx context.Context) (int, error) {
	return answer(p, &p.most, func() (int, error) { return p.Path.MostClasses(ctx) })
}

func answer[T int | float64](p *Plan, kept **T, search func() (T, error)) (T, error) {
	if !p.Path.HasTarget() {
		return 0, problem("the plan %s has no target to meet", p.Name).Mendf("give it one: target = 1%%")
	}
	if *kept == nil {
		found, err := search()
		if err != nil {
			return 0, p.explain(err)
		}
		*kept = &found
	}
	return **kept, nil
}

func (p *Plan) explain(err error) error {
	const mend = "simulate it with gsl run, or give it fewer classes or larger rates"
	if large := (*planner.TooLargeError)(nil); errors.As(err, &large) {
		return source.Errorf(p.span, "the plan %s is too large: at %s %v", p.Name, units.FormatBits(large.Capacity), large).Mendf(mend)
	} else if errors.Is(err, planner.ErrUnsolved) {
		return source.Errorf(p.span, "the plan %s cannot be solved: %v", p.Name, err).Mendf(mend)
	} else if errors.Is(err, planner.ErrCollapses) {
		return source.Errorf(p.span, "no capacity meets the target of %s: %v", p.Name, err).Mendf("plan without the correction, and check that under network packet")
	}
	return err
}

func (r *Run) planNatives() natives {
	read := func(find func(value.Value) planClass, get func(planClass) (value.Value, error)) vm.Native {
		return func(_ *vm.Site, args []value.Value) (value.Value, error) {
			if find(args[0]).plan == r.openPlan {
				return nothing(problem("a plan has no answers until its body is complete").Mendf("read this outside it"))
			}
			return get(find(args[0]))
		}
	}
	plan := func(v value.Value) planClass { return planClass{plan: r.plans[int(v.Num)]} }
	class := func(v value.Value) planClass { return r.classes[int(v.Num)] }
	solved := func(find func(value.Value) planClass, get func(s *planner.Solution, class int) value.Value) vm.Native {
		return read(find, func(c planClass) (value.Value, error) {
			s, err := c.plan.Solve(r.ctx)
			if err != nil {
				return nothing(err)
			}
			return get(s, c.index), nil
		})
	}
	return natives{
		"declare plan": r.kind(r.configurePlan), "declare class": r.kind(r.declareClass),
		"plan.capacity": read(plan, func(c planClass) (value.Value, error) { return value.Number(c.plan.Path.Capacity), nil }),
		"class.rate": query(func(args []value.Value) value.Value {
			c := class(args[0])
			return value.Number(c.plan.Path.Classes[c.index].Rate)
		}),
		"plan.least_capacity": read(plan, func(c planClass) (value.Value, error) {
			capacity, err := c.plan.LeastCapacity(r.ctx)
			return value.Number(capacity), err
		}),
		"plan.most_classes": read(plan, func(c planClass) (value.Value, error) {
			count, err := c.plan.MostClasses(r.ctx)
			return value.Number(count), err
		}),
		"plan.states":            solved(plan, func(s *planner.Solution, _ int) value.Value { return value.Number(s.States) }),
		"plan.blocking":          solved(plan, func(s *planner.Solution, _ int) value.Value { return value.Number(s.Blocking) }),
		"plan.jobs":              solved(plan, func(s *planner.Solution, _ int) value.Value { return value.Number(s.Jobs) }),
		"plan.p_empty":           solved(plan, func(s *planner.Solution, _ int) value.Value { return value.Number(s.Empty) }),
		"plan.blocking_by_class": solved(plan, func(s *planner.Solution, _ int) value.Value { return numberList(s.BlockingByClass) }),
		"plan.jobs_by_class":     solved(plan, func(s *planner.Solution, _ int) value.Value { return numberList(s.JobsByClass) }),
		"class.blocking":         solved(class, func(s *planner.Solution, i int) value.Value { return value.Number(s.BlockingByClass[i]) }),
		"class.jobs":             solved(class, func(s *planner.Solution, i int) value.Value { return value.Number(s.JobsByClass[i]) }),
	}
}

func numberList(numbers []float64) value.Value {
	items := make([]value.Value, len(numbers))
	for i, x := range numbers {
		items[i] = value.Number(x)
	}
	return value.ListOf(items)
}
