package vm

import (
	"math"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
)

// A formula is arithmetic that cannot fail, as a tree of closures. It takes one instruction in place of
// one for each operator, and its intermediate values stay in the processor's registers.
type formula func(r []value.Value) float64

// A countedFormula has the steps that it takes beyond its one instruction, for the guard against endless loops.
type countedFormula struct {
	formula
	steps int64
}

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
		left := c.operatorsIn(n.Args[0], depth-1)
		if left >= 0 {
			return 1 + left + c.operatorsIn(n.Args[1], depth-1)
		}
	}
	return none
}

// A scale multiplies by a constant and then adds one. Those two steps are so common that
// every closure ends with them, which costs less than a call for each.
type scale struct{ times, plus float64 }

// apply rounds after each step, as the instructions do, also where the processor could fuse them.
func (s scale) apply(x float64) float64 { return float64(x*s.times) + s.plus }

func (c *compiler) formulaOf(n *ir.Node) formula {
	n, s := splitScale(n)
	switch n.Op {
	case ir.Const:
		k := s.apply(n.Num)
		return func([]value.Value) float64 { return k }
	case ir.Load:
		m, o := c.Machine, c.variable(n.Var)
		return func(r []value.Value) float64 { return s.apply(fetch(r, m.statics, o).Num) }
	}
	left, right := n.Args[0], n.Args[1]
	if right.Op == ir.Const {
		return withConstant(n.Op, c.formulaOf(left), right.Num, s)
	}

	a, ofA := splitScale(left)
	if n.Op == ir.Add && isLocal(a) {
		b, ofB := splitScale(right)
		if isLocal(b) {
			i, j := c.variable(a.Var), c.variable(b.Var)
			return func(r []value.Value) float64 { return s.apply(ofA.apply(r[i].Num) + ofB.apply(r[j].Num)) }
		}
	}

	x, y := c.formulaOf(left), c.formulaOf(right)
	switch n.Op {
	case ir.Add:
		return func(r []value.Value) float64 { return s.apply(x(r) + y(r)) }
	case ir.Subtract:
		return func(r []value.Value) float64 { return s.apply(x(r) - y(r)) }
	case ir.Multiply:
		return func(r []value.Value) float64 { return s.apply(x(r) * y(r)) }
	case ir.Divide:
		return func(r []value.Value) float64 { return s.apply(x(r) / y(r)) }
	}
	return func(r []value.Value) float64 { return s.apply(modulo(x(r), y(r))) }
}

func isLocal(n *ir.Node) bool { return n.Op == ir.Load && !n.Var.Global }

// splitScale takes a last addition of a constant off an expression, and then a last multiplication by one.
func splitScale(n *ir.Node) (*ir.Node, scale) {
	s := scale{1, math.Copysign(0, -1)} // which changes nothing, not even -0
	take := func(op ir.Op, constant *float64) {
		for i := 0; n.Op == op && i < 2; i++ {
			if n.Args[i].Op == ir.Const {
				*constant, n = n.Args[i].Num, n.Args[1-i]
				return
			}
		}
	}
	take(ir.Add, &s.plus)
	take(ir.Multiply, &s.times)
	return n, s
}

func withConstant(op ir.Op, x formula, k float64, s scale) formula {
	switch op {
	case ir.Add:
		return func(r []value.Value) float64 { return s.apply(x(r) + k) }
	case ir.Subtract:
		return func(r []value.Value) float64 { return s.apply(x(r) - k) }
	case ir.Multiply:
		return func(r []value.Value) float64 { return s.apply(x(r) * k) }
	case ir.Divide:
		return func(r []value.Value) float64 { return s.apply(x(r) / k) }
	}

	divisor := uint32(k)
	if float64(divisor) == k && divisor > 0 {
		return func(r []value.Value) float64 {
			dividend := x(r)
			whole := uint32(int64(dividend))
			if float64(whole) == dividend {
				return s.apply(float64(whole % divisor))
			}
			return s.apply(modulo(dividend, k))
		}
	}
	return func(r []value.Value) float64 { return s.apply(modulo(x(r), k)) }
}

func modulo(x, y float64) float64 {
	rest, exact := wholeModulo(x, y)
	if exact {
		return rest
	}
	return math.Mod(x, y)
}

// wholeModulo uses the processor's own remainder where it can, since math.Mod is slow.
func wholeModulo(x, y float64) (rest float64, exact bool) {
	a, b := int64(x), int64(y)
	if float64(a) == x && float64(b) == y && b > 0 && b < 1<<62 && a < 1<<62 {
		return float64(a % b), true
	}
	return 0, false
}
