package interp

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

func (r *Run) numberNatives() natives {
	unary := func(f func(float64) float64) vm.Native {
		return func(_ *vm.Site, args []value.Value) (value.Value, error) { return value.Number(f(args[0].Num)), nil }
	}
	least := func(a, b float64) float64 { return min(a, b) }
	greatest := func(a, b float64) float64 { return max(a, b) }
	return natives{
		"min quantity": query(func(args []value.Value) value.Value { return reduce(args, least) }),
		"max quantity": query(func(args []value.Value) value.Value { return reduce(args, greatest) }),
		"min sequence": r.reduction(least),
		"max sequence": r.reduction(greatest),
		"sum":          r.reduction(func(a, b float64) float64 { return a + b }),
		"near": query(func(a []value.Value) value.Value {
			x, y := a[0].Num, a[1].Num
			return value.Bool(x == y || math.Abs(x-y) <= a[2].Num*math.Abs(y) && !math.IsInf(y, 0))
		}),
		"pow": query(func(a []value.Value) value.Value { return value.Number(math.Pow(a[0].Num, a[1].Num)) }),
		"pi":  query(func([]value.Value) value.Value { return value.Number(math.Pi) }),
		"abs": unary(math.Abs), "sqrt": unary(math.Sqrt),
		"floor": unary(math.Floor), "ceil": unary(math.Ceil), "round": unary(math.Round),
		"exp": unary(math.Exp), "log": unary(math.Log), "log2": unary(math.Log2), "log10": unary(log10),
		"sin": unary(math.Sin), "cos": unary(math.Cos),
	}
}

// log10 is exact at powers of ten, where math.Log10 is not always, so that floor(log10(x)) counts digits.
func log10(x float64) float64 {
	y := math.Log10(x)
	if whole := math.Round(y); math.Abs(whole) < 300 && math.Pow10(int(whole)) == x {
		return whole
	}
	return y
}

func reduce(items []value.Value, combine func(a, b float64) float64) value.Value {
	result := items[0].Num
	for _, item := range items[1:] {
		result = combine(result, item.Num)
	}
	return value.Number(result)
}

func (r *Run) reduction(combine func(a, b float64) float64) vm.Native {
	return func(site *vm.Site, args []value.Value) (value.Value, error) {
		items, err := presentItems(args[0], site.Node.Args[0])
		r.machine.Spend(len(items))
		switch {
		case err != nil:
			return nothing(err)
		case len(items) > 0:
			return reduce(items, combine), nil
		case site.Node.Entry.Name == "sum":
			return value.Number(0), nil
		}
		return nothing(problem("an empty list has no %s", site.Node.Entry.Name).Mendf("test its len first"))
	}
}

// presentItems returns the items of a list that must not hold nil.
func presentItems(list value.Value, n *ir.Node) ([]value.Value, error) {
	if n.Type.Elem.Nilable && slices.ContainsFunc(list.Ref.Items, value.Value.Missing) {
		return nil, source.Errorf(n.Span, "this list holds nil").Mendf("leave those items out")
	}
	return list.Ref.Items, nil
}
