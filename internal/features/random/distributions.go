package random

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gsl-sim/gsl/internal/kernel/draws"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
)

func quantity(verb *entry.Verb[Random], name string, bound vocab.Bound) entry.Param {
	return verb.Required(name, "quantity", bound, "")
}

func number(verb *entry.Verb[Random], name string, bound vocab.Bound) entry.Param {
	return verb.Required(name, "number", bound, "")
}

func wrongWayRound() error {
	return say.Errorf("low is above high").Mendf("give the smaller value first")
}

func exponential(set *entries) {
	verb := drawVerb(set, "exponential", "quantity", "Exponential with a mean.")
	mean := quantity(verb, "mean", vocab.NotNegative)

	verb.Answers(func(r *Random, call entry.Call) value.Value {
		return value.Number(call.Number(mean) * distuv.Exponential{Rate: 1}.Quantile(r.draws.Uniform()))
	})
}

func uniform(set *entries) {
	verb := drawVerb(set, "uniform", "quantity", "Uniform between two values.")
	low := quantity(verb, "low", vocab.Finite)
	high := quantity(verb, "high", vocab.Finite)

	verb.Does(func(r *Random, call entry.Call) (value.Value, error) {
		law := distuv.Uniform{Min: call.Number(low), Max: call.Number(high)}
		if law.Min > law.Max {
			return value.Value{}, wrongWayRound()
		}
		return value.Number(law.Quantile(r.draws.Uniform())), nil
	})
}

func integer(set *entries) {
	verb := drawVerb(set, "integer", "number", "A whole number from low to high, both included.")
	low := number(verb, "low", vocab.Finite)
	high := number(verb, "high", vocab.Finite)

	verb.Does(func(r *Random, call entry.Call) (value.Value, error) {
		first, last := math.Ceil(call.Number(low)), math.Floor(call.Number(high))
		switch {
		case call.Number(low) > call.Number(high):
			return value.Value{}, wrongWayRound()
		case first > last:
			return value.Value{}, say.Errorf("no whole number lies between low and high").Mendf("widen the range")
		}
		return value.Number(min(last, first+math.Floor(r.draws.Uniform()*(last-first+1)))), nil
	})
}

func normal(set *entries) {
	verb := drawVerb(set, "normal", "quantity", "Normal; it can be negative.")
	mean := quantity(verb, "mean", vocab.Finite)
	sd := quantity(verb, "sd", vocab.NotNegative)

	verb.Answers(func(r *Random, call entry.Call) value.Value {
		return value.Number(distuv.Normal{Mu: call.Number(mean), Sigma: call.Number(sd)}.Quantile(r.draws.Uniform()))
	})
}

func lognormal(set *entries) {
	verb := drawVerb(set, "lognormal", "quantity", "Log-normal, with the mean and standard deviation of the draws themselves.")
	mean := quantity(verb, "mean", vocab.Positive)
	sd := quantity(verb, "sd", vocab.NotNegative)

	verb.Answers(func(r *Random, call entry.Call) value.Value {
		m, s := call.Number(mean), call.Number(sd)
		variance := math.Log1p(s / m * s / m)
		return value.Number(m * distuv.LogNormal{Mu: -variance / 2, Sigma: math.Sqrt(variance)}.Quantile(r.draws.Uniform()))
	})
}

func pareto(set *entries) {
	verb := drawVerb(set, "pareto", "quantity", "Pareto, from scale upwards.")
	scale := quantity(verb, "scale", vocab.Positive)
	shape := number(verb, "shape", vocab.Positive)

	verb.Answers(func(r *Random, call entry.Call) value.Value {
		return value.Number(distuv.Pareto{Xm: call.Number(scale), Alpha: call.Number(shape)}.Quantile(r.draws.Uniform()))
	})
}

func boundedPareto(set *entries) {
	verb := drawVerb(set, "bounded_pareto", "quantity", "Pareto, between two values.")
	low := quantity(verb, "low", vocab.Positive)
	high := quantity(verb, "high", vocab.Positive)
	shape := number(verb, "shape", vocab.Positive)

	verb.Does(func(r *Random, call entry.Call) (value.Value, error) {
		law, most := distuv.Pareto{Xm: call.Number(low), Alpha: call.Number(shape)}, call.Number(high)
		if law.Xm > most {
			return value.Value{}, wrongWayRound()
		}
		return value.Number(min(law.Quantile(r.draws.Uniform()*law.CDF(most)), most)), nil
	})
}

func weibull(set *entries) {
	verb := drawVerb(set, "weibull", "quantity", "Weibull.")
	scale := quantity(verb, "scale", vocab.Positive)
	shape := number(verb, "shape", vocab.Positive)

	verb.Answers(func(r *Random, call entry.Call) value.Value {
		return value.Number(distuv.Weibull{Lambda: call.Number(scale), K: call.Number(shape)}.Quantile(r.draws.Uniform()))
	})
}

func zipfVerb(set *entries) {
	verb := drawVerb(set, "zipf", "number", "A rank k from 1 to n, with a chance in proportion to 1 / pow(k, exponent).")
	n := number(verb, "n", vocab.Count)
	exponent := verb.Default("exponent", "number", "1", vocab.NotNegative, "how steeply the chances fall")

	verb.Answers(func(r *Random, call entry.Call) value.Value {
		return value.Number(zipf(r.draws, call.Number(n), call.Number(exponent)))
	})
}

// zipf is Hörmann and Derflinger's rejection-inversion, which needs no table.
// gonum has no Zipf, and that of math/rand cannot take an exponent of 1 or less.
func zipf(from *draws.Source, n, exponent float64) float64 {
	q := 1 - exponent
	// area is the integral of x^-exponent from 1, and at is its inverse.
	area, at := math.Log, math.Exp
	if q != 0 {
		area = func(x float64) float64 { return math.Expm1(q*math.Log(x)) / q }
		at = func(y float64) float64 { return math.Exp(math.Log1p(max(-1, q*y)) / q) }
	}

	low, high := area(1.5)-1, area(n+0.5)
	for {
		y := low + from.Uniform()*(high-low)
		k := min(max(math.Round(at(y)), 1), n)
		if !(y < area(k+0.5)-math.Pow(k, -exponent)) {
			return k
		}
	}
}
