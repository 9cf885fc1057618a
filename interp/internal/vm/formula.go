package vm

import (
	"math"

	"github.com/gsl-sim/gsl/interp/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
)

// A formula is arithmetic that cannot fail, as a tree of closures. It takes one instruction in place of
// one for each operator, and its intermediate values stay in the processor's registers.
type formula func(r []value.Value) float64

const (
	leastOperators = 3 // with fewer, instructions are as quick
	deepestFormula = 12
)

// operatorsIn counts those of an expression, or returns a negative number if it is no formula.
func (c *compiler) operatorsIn(n *ir.Node, depth int) int {
	const none = math.MinInt32
	if _, pinned := c.pinned[n]; pinned || depth == 0 || n.Type.Kind != ir.Number {
		return none
	}
	switch n.Op {
	case ir.Const:
		return 0
	case ir.Load:
		if !n.Var.Declared && !n.Type.Nilable {
			return 0
		}
	case ir.Add, ir.Subtract, ir.Multiply, ir.Divide, ir.Modulo:
		if left := c.operatorsIn(n.Args[0], depth-1); left >= 0 {
			return 1 + left + c.operatorsIn(n.Args[1], depth-1)
		}
	}
	return none
}

func (c *compiler) formulaOf(n *ir.Node) formula {
	switch n.Op {
	case ir.Const:
		return func([]value.Value) float64 { return n.Num }
	case ir.Load:
		m, o := c.Machine, c.variable(n.Var)
		if o < 0 {
			return func([]value.Value) float64 { return m.statics[^o].Num }
		}
		return func(r []value.Value) float64 { return r[o].Num }
	}
	left, right := n.Args[0], n.Args[1]
	if left.Op == ir.Const && (n.Op == ir.Add || n.Op == ir.Multiply) {
		left, right = right, left
	}
	if right.Op == ir.Const && left.Op == ir.Load && !left.Var.Global && n.Op == ir.Multiply {
		o, k := c.variable(left.Var), right.Num
		return func(r []value.Value) float64 { return r[o].Num * k }
	} else if right.Op == ir.Const {
		return withConstant(n.Op, c.formulaOf(left), right.Num)
	}
	x, y := c.formulaOf(left), c.formulaOf(right)
	switch n.Op {
	case ir.Add:
		return func(r []value.Value) float64 { return x(r) + y(r) }
	case ir.Subtract:
		return func(r []value.Value) float64 { return x(r) - y(r) }
	case ir.Multiply:
		return func(r []value.Value) float64 { return x(r) * y(r) }
	case ir.Divide:
		return func(r []value.Value) float64 { return x(r) / y(r) }
	}
	return func(r []value.Value) float64 { return modulo(x(r), y(r)) }
}

func withConstant(op ir.Op, x formula, k float64) formula {
	switch op {
	case ir.Add:
		return func(r []value.Value) float64 { return x(r) + k }
	case ir.Subtract:
		return func(r []value.Value) float64 { return x(r) - k }
	case ir.Multiply:
		return func(r []value.Value) float64 { return x(r) * k }
	case ir.Divide:
		return func(r []value.Value) float64 { return x(r) / k }
	}
	if divisor := uint32(k); float64(divisor) == k && divisor > 0 {
		return func(r []value.Value) float64 {
			dividend := x(r)
			if whole := uint32(int64(dividend)); float64(whole) == dividend {
				return float64(whole % divisor)
			}
			return modulo(dividend, k)
		}
	}
	return func(r []value.Value) float64 { return modulo(x(r), k) }
}

func modulo(x, y float64) float64 {
	if rest, exact := wholeModulo(x, y); exact {
		return rest
	}
	return math.Mod(x, y)
}

// wholeModulo uses the processor's own remainder where it can, since math.Mod is slow.
func wholeModulo(x, y float64) (rest float64, exact bool) {
	if a, b := int64(x), int64(y); float64(a) == x && float64(b) == y && b > 0 && b < 1<<62 && a < 1<<62 {
		return float64(a % b), true
	}
	return 0, false
}
