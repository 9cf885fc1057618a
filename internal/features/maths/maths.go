// Package maths is the functions of numbers.
package maths

import (
	"math"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, extremes, sum, ofQuantities, near, pow, ofNumbers, pi)
}

type entries = entry.Set[Maths]

const topic = "Numbers"

// Maths has only the machine, which counts the steps of work on lists.
type Maths struct{ machine *vm.Machine }

func start(run *kernel.Run) *Maths { return &Maths{run.Machine} }

func extremes(set *entries) {
	extreme(set, "min", "least", func(a, b float64) float64 { return min(a, b) })
	extreme(set, "max", "greatest", func(a, b float64) float64 { return max(a, b) })
}

func extreme(set *entries, name, adjective string, combine func(a, b float64) float64) {
	ofSeveral := set.Verb(topic, vocab.Entry{Name: name, Result: "quantity", Help: "The " + adjective + " of its arguments."})
	first := ofSeveral.Takes("x", "quantity")
	ofSeveral.Takes("y", "quantity")
	ofSeveral.Param(vocab.Param{Name: "more", Type: "quantity", Repeated: true})
	ofSeveral.Answers(func(_ *Maths, call entry.Call) value.Value { return reduce(call.From(first), combine) })

	ofList := set.Verb(topic, vocab.Entry{Name: name, Result: "quantity", Help: "The " + adjective + " item of a list."})
	list := ofList.Takes("items", "sequence of quantity")
	ofList.Does(func(m *Maths, call entry.Call) (value.Value, error) {
		if len(call.Object(list).Items) == 0 {
			return value.Value{}, say.Errorf("an empty list has no %s", name).Mendf("test its len first")
		}
		return m.reduceList(call.Arg(list), combine)
	})
}

func sum(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "sum", Result: "quantity", Help: "The sum of a list's items."})
	list := verb.Takes("items", "sequence of quantity")

	verb.Does(func(m *Maths, call entry.Call) (value.Value, error) {
		return m.reduceList(call.Arg(list), func(a, b float64) float64 { return a + b })
	})
}

// reduceList gives 0 for an empty one.
func (m *Maths) reduceList(list entry.Arg, combine func(a, b float64) float64) (value.Value, error) {
	items, err := list.Items()
	if len(items) == 0 {
		return value.Number(0), err
	}
	m.machine.Spend(len(items))
	return reduce(items, combine), nil
}

func reduce(items []value.Value, combine func(a, b float64) float64) value.Value {
	result := items[0].Num
	for _, item := range items[1:] {
		result = combine(result, item.Num)
	}
	return value.Number(result)
}

func unary(set *entries, e vocab.Entry, takes string, f func(float64) float64) {
	verb := set.Verb(topic, e)
	x := verb.Takes("x", takes)
	verb.Answers(func(_ *Maths, call entry.Call) value.Value { return value.Number(f(call.Number(x))) })
}

func ofQuantities(set *entries) {
	unary(set, vocab.Entry{Name: "abs", Result: "quantity", Help: "The value without its sign."}, "quantity", math.Abs)
	unary(set, vocab.Entry{Name: "sqrt", Result: "root of quantity", Help: "The square root."}, "quantity", math.Sqrt)
}

func ofNumbers(set *entries) {
	plain := func(name string, f func(float64) float64, help string) {
		unary(set, vocab.Entry{Name: name, Result: "number", Help: help}, "number", f)
	}
	plain("floor", math.Floor, "The whole number at or below x.")
	plain("ceil", math.Ceil, "The whole number at or above x.")
	plain("round", math.Round, "The nearest whole number; halves go away from zero.")
	plain("exp", math.Exp, "e to the power x.")
	plain("log", math.Log, "The natural logarithm.")
	plain("log2", math.Log2, "The logarithm to base 2.")
	plain("log10", log10, "The logarithm to base 10.")
	plain("sin", math.Sin, "The sine of x radians.")
	plain("cos", math.Cos, "The cosine of x radians.")
}

// log10 is exact at powers of ten, where math.Log10 is not always, so that floor(log10(x)) counts digits.
func log10(x float64) float64 {
	y := math.Log10(x)
	whole := math.Round(y)
	if math.Abs(whole) < 300 && math.Pow10(int(whole)) == x {
		return whole
	}
	return y
}

func near(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "near", Result: "bool", Help: "Whether x is within a fraction of y: abs(x - y) <= tolerance * abs(y)."})
	x := verb.Takes("x", "quantity")
	y := verb.Takes("y", "quantity")
	tolerance := verb.Default("tolerance", "number", "1e-9", vocab.NotNegative, "such as 1%")

	verb.Answers(func(_ *Maths, call entry.Call) value.Value {
		got, want := call.Number(x), call.Number(y)
		return value.Bool(got == want || math.Abs(got-want) <= call.Number(tolerance)*math.Abs(want) && !math.IsInf(want, 0))
	})
}

func pow(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "pow", Result: "power of quantity", Help: "x to a power. If x has a unit, the exponent must be written as a number."})
	x := verb.Takes("x", "quantity")
	exponent := verb.Takes("exponent", "number")

	verb.Answers(func(_ *Maths, call entry.Call) value.Value {
		return value.Number(math.Pow(call.Number(x), call.Number(exponent)))
	})
}

func pi(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "pi", Form: vocab.Bare, Result: "number", Help: "Half a turn, in radians."})
	verb.Answers(func(*Maths, entry.Call) value.Value { return value.Number(math.Pi) })
}
