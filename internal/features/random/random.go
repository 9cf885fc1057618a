// Package random is the verbs that draw. Draws are made by inversion, each from one uniform number.
// A change of one parameter then moves the draws smoothly, and leaves later ones as they were.
package random

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/draws"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, exponential, uniform, integer, normal, lognormal, pareto, boundedPareto, weibull, zipfVerb, bernoulli, choice, shuffled)
}

type entries = entry.Set[Random]

// Random is what one run has left to chance.
type Random struct {
	draws   *draws.Source
	machine *vm.Machine
	tosses  []*toss
	tossAt  map[source.Span]*toss
}

func start(run *kernel.Run) *Random {
	return &Random{draws: run.Draws, machine: run.Machine, tossAt: map[source.Span]*toss{}}
}

func drawVerb(set *entries, name, result, help string) *entry.Verb[Random] {
	return set.Verb("Random draws", vocab.Entry{Name: name, Result: result, Effects: vocab.Draws, Help: help})
}

// below draws a whole number from 0 up to n, which it leaves out.
func (r *Random) below(n int) int { return min(n-1, int(r.draws.Uniform()*float64(n))) }

func choice(set *entries) {
	verb := drawVerb(set, "choice", "T", "One of the items.")
	list := verb.Takes("items", "sequence of T")
	weights := verb.Optional("weights", "list of number", vocab.Unbounded, "one for each item; all alike without it")

	verb.Does(func(r *Random, call entry.Call) (value.Value, error) {
		items := call.Object(list).Items
		switch {
		case len(items) == 0:
			return value.Value{}, say.Errorf("there is nothing to choose from: the list is empty").Mendf("test its len first")
		case call.Given(weights):
			return r.weighted(items, call.Arg(weights))
		}
		return items[r.below(len(items))], nil
	})
}

func (r *Random) weighted(items []value.Value, given entry.Arg) (value.Value, error) {
	weights, total := given.Ref.Items, 0.0
	for _, weight := range weights {
		if !vocab.NotNegative.Holds(weight.Num) {
			return value.Value{}, given.Errorf("a weight is negative or not a finite number").Mendf("give weights of zero or more")
		}
		total += weight.Num
	}
	if len(weights) != len(items) || total == 0 {
		return value.Value{}, given.Errorf("there are %d weights that add up to %v, for %d items", len(weights), total, len(items)).
			Mendf("give one for each item, not all zero")
	}

	r.machine.Spend(len(items))
	left, chosen := r.draws.Uniform()*total, 0
	for i := 0; i < len(items) && left > 0; i++ {
		if weights[i].Num > 0 {
			left -= weights[i].Num
			chosen = i
		}
	}
	return items[chosen], nil
}

func shuffled(set *entries) {
	verb := drawVerb(set, "shuffled", "list of T", "A new list of the items, in random order.")
	list := verb.Takes("items", "sequence of T")

	verb.Answers(func(r *Random, call entry.Call) value.Value {
		items := slices.Clone(call.Object(list).Items)
		for i := range items {
			j := r.below(i + 1)
			items[i], items[j] = items[j], items[i]
		}
		r.machine.Spend(4 * len(items))
		return value.ListOf(items)
	})
}
