package plans

import (
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/netmodels/planner"
)

func planFields(set *entries) {
	fields := entry.ObjectsOf(set, "plan", func(p *Plans, v value.Value) class { return class{Plan: p.All[int(v.Num)], all: p} })
	fields.Shown(func(c class) string { return c.Name })
	fields.Computed("capacity", "bandwidth", "As declared.", complete(func(c class) (float64, error) { return c.Path.Capacity, nil }))
	fields.Computed("states", "number", "The size of its Markov chain.", solved(func(s *planner.Solution, _ int) value.Value { return value.Number(s.States) }))
	fields.Computed("blocking", "number", "The share of all transfers that is rejected.", solved(func(s *planner.Solution, _ int) value.Value { return value.Number(s.Blocking) }))
	fields.Computed("blocking_by_class", "list of number", "The same for each class, in order.", solved(func(s *planner.Solution, _ int) value.Value { return numberList(s.BlockingByClass) }))
	fields.Computed("jobs", "number", "The transfers under way, on average.", solved(func(s *planner.Solution, _ int) value.Value { return value.Number(s.Jobs) }))
	fields.Computed("jobs_by_class", "list of number", "The same for each class.", solved(func(s *planner.Solution, _ int) value.Value { return numberList(s.JobsByClass) }))
	fields.Computed("p_empty", "number", "The share of time with no transfer.", solved(func(s *planner.Solution, _ int) value.Value { return value.Number(s.Empty) }))
	fields.Computed("least_capacity", "bandwidth", "The least that meets its targets.", complete(func(c class) (float64, error) { return c.LeastCapacity(c.all.run.Context) }))
	fields.Computed("most_classes", "number", "How many of its classes, from the first on, its capacity serves within its targets.",
		complete(func(c class) (int, error) { return c.MostClasses(c.all.run.Context) }))
}

func classFields(set *entries) {
	fields := entry.ObjectsOf(set, "class", func(p *Plans, v value.Value) class { return p.classes[int(v.Num)] })
	fields.Shown(func(c class) string { return c.Name + "." + c.ClassNames[c.index] })
	fields.Number("rate", "bandwidth", "As declared.", func(c class) float64 { return c.Path.Classes[c.index].Rate })
	fields.Computed("blocking", "number", "The share of its transfers that is rejected.", solved(func(s *planner.Solution, i int) value.Value { return value.Number(s.BlockingByClass[i]) }))
	fields.Computed("jobs", "number", "Those under way, on average.", solved(func(s *planner.Solution, i int) value.Value { return value.Number(s.JobsByClass[i]) }))
}

func (c class) checkComplete() error {
	if c.Plan == c.all.open {
		return say.Errorf("a plan has no answers until its body is complete").Mendf("read this outside it")
	}
	return nil
}

// complete makes a field that needs the whole plan.
func complete[T int | float64](get func(class) (T, error)) func(class) (value.Value, error) {
	return func(c class) (value.Value, error) {
		err := c.checkComplete()
		if err != nil {
			return value.Value{}, err
		}
		figure, err := get(c)
		return value.Number(figure), err
	}
}

// solved makes one that needs its solution.
func solved(get func(s *planner.Solution, class int) value.Value) func(class) (value.Value, error) {
	return func(c class) (value.Value, error) {
		err := c.checkComplete()
		if err != nil {
			return value.Value{}, err
		}
		solution, err := c.Solve(c.all.run.Context)
		if err != nil {
			return value.Value{}, err
		}
		return get(solution, c.index), nil
	}
}

func numberList(numbers []float64) value.Value {
	items := make([]value.Value, len(numbers))
	for i, x := range numbers {
		items[i] = value.Number(x)
	}
	return value.ListOf(items)
}
