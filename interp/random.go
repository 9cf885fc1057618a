package interp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Draws are made by inversion, each from one uniform number. A change of one
// parameter then moves the draws smoothly and leaves later ones as they were.
func (r *Run) randomNatives() natives {
	draw := func(quantile func(p float64, args []value.Value) float64) vm.Native {
		return query(func(args []value.Value) value.Value { return value.Number(quantile(r.uniform(), args)) })
	}
	return natives{
		"exponential": draw(func(p float64, a []value.Value) float64 { return a[0].Num * distuv.Exponential{Rate: 1}.Quantile(p) }),
		"bernoulli":   draw(func(p float64, a []value.Value) float64 { return distuv.Bernoulli{P: a[0].Num}.Quantile(p) }),
		"uniform": ordered(draw(func(p float64, a []value.Value) float64 {
			return distuv.Uniform{Min: a[0].Num, Max: a[1].Num}.Quantile(p)
		})),
		"integer": ordered(r.integer),
		"normal": draw(func(p float64, a []value.Value) float64 {
			return distuv.Normal{Mu: a[0].Num, Sigma: a[1].Num}.Quantile(p)
		}),
		"lognormal": draw(func(p float64, a []value.Value) float64 {
			variance := math.Log1p(a[1].Num / a[0].Num * a[1].Num / a[0].Num)
			return a[0].Num * distuv.LogNormal{Mu: -variance / 2, Sigma: math.Sqrt(variance)}.Quantile(p)
		}),
		"pareto": draw(func(p float64, a []value.Value) float64 {
			return distuv.Pareto{Xm: a[0].Num, Alpha: a[1].Num}.Quantile(p)
		}),
		"bounded_pareto": ordered(draw(func(p float64, a []value.Value) float64 {
			pareto := distuv.Pareto{Xm: a[0].Num, Alpha: a[2].Num}
			return min(pareto.Quantile(p*pareto.CDF(a[1].Num)), a[1].Num)
		})),
		"weibull": draw(func(p float64, a []value.Value) float64 {
			return distuv.Weibull{Lambda: a[0].Num, K: a[1].Num}.Quantile(p)
		}),
		"zipf":     query(func(a []value.Value) value.Value { return value.Number(zipf(r.uniform, a[0].Num, a[1].Num)) }),
		"choice":   r.choice,
		"shuffled": query(r.shuffled),
	}
}

// ordered refuses a draw whose first two arguments are the wrong way round.
func ordered(draw vm.Native) vm.Native {
	return func(site *vm.Site, args []value.Value) (value.Value, error) {
		if args[0].Num > args[1].Num {
			return nothing(problem("low is above high").Mendf("give the smaller value first"))
		}
		return draw(site, args)
	}
}

func (r *Run) integer(_ *vm.Site, args []value.Value) (value.Value, error) {
	low, high := math.Ceil(args[0].Num), math.Floor(args[1].Num)
	if low > high {
		return nothing(problem("no whole number lies between low and high").Mendf("widen the range"))
	}
	return value.Number(min(high, low+math.Floor(r.uniform()*(high-low+1)))), nil
}

// zipf is Hörmann and Derflinger's rejection-inversion, which needs no table.
// gonum has no Zipf, and that of math/rand cannot take an exponent of 1 or less.
func zipf(uniform func() float64, n, exponent float64) float64 {
	q := 1 - exponent
	// area is the integral of x^-exponent from 1, and at is its inverse.
	area, at := math.Log, math.Exp
	if q != 0 {
		area = func(x float64) float64 { return math.Expm1(q*math.Log(x)) / q }
		at = func(y float64) float64 { return math.Exp(math.Log1p(max(-1, q*y)) / q) }
	}
	low, high := area(1.5)-1, area(n+0.5)
	for {
		y := low + uniform()*(high-low)
		k := min(max(math.Round(at(y)), 1), n)
		if !(y < area(k+0.5)-math.Pow(k, -exponent)) {
			return k
		}
	}
}

func (r *Run) choice(site *vm.Site, args []value.Value) (value.Value, error) {
	items := args[0].Ref.Items
	if len(items) == 0 {
		return nothing(problem("there is nothing to choose from: the list is empty").Mendf("test its len first"))
	}
	if !args[1].Given() {
		return items[r.below(len(items))], nil
	}
	weights, at, total := args[1].Ref.Items, site.Node.Args[1].Span, 0.0
	for _, weight := range weights {
		if !vocab.NotNegative.Holds(weight.Num) {
			return nothing(source.Errorf(at, "a weight is negative or not a finite number").Mendf("give weights of zero or more"))
		}
		total += weight.Num
	}
	if len(weights) != len(items) || total == 0 {
		return nothing(source.Errorf(at, "there are %d weights that add up to %v, for %d items", len(weights), total, len(items)).
			Mendf("give one for each item, not all zero"))
	}
	r.machine.Spend(len(items))
	left, chosen := r.uniform()*total, 0
	for i := 0; i < len(items) && left > 0; i++ {
		if weights[i].Num > 0 {
			left, chosen = left-weights[i].Num, i
		}
	}
	return items[chosen], nil
}

func (r *Run) below(n int) int { return min(n-1, int(r.uniform()*float64(n))) }

func (r *Run) shuffled(args []value.Value) value.Value {
	items := slices.Clone(args[0].Ref.Items)
	for i := range items {
		j := r.below(i + 1)
		items[i], items[j] = items[j], items[i]
	}
	r.machine.Spend(4 * len(items))
	return value.ListOf(items)
}
