package check

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

func operation(operator string) ir.Op {
	operators := []string{"+", "-", "*", "/", "%", "==", "<", "<=", "!=", ">", ">=", "&&", "||", ".."} // in the order of ir.Op
	return ir.Add + ir.Op(slices.Index(operators, operator))
}

// quantity requires v to be a number, and returns its dimension.
func (c *checker) quantity(v value, operator string) infer.Dim {
	t := infer.Number(infer.AnyDim())
	c.need(v, t, "an operand of "+operator)
	return t.Dim()
}

func (c *checker) unary(n *syntax.Node) value {
	x := c.value(n.Args[0])
	if n.Text == "!" {
		return c.make(ir.Not, n.Span, infer.New(ir.Bool), c.need(x, infer.New(ir.Bool), "the operand of !").Node)
	}
	out := c.make(ir.Negate, n.Span, infer.Number(c.quantity(x, n.Text)), x.Node)
	if n.Text == "+" {
		return x
	}
	if x.Op == ir.Const {
		out.Op, out.Num, out.Args = ir.Const, -x.Num, nil
	}
	return out
}

func (c *checker) binary(n *syntax.Node) value {
	x, y := c.value(n.Args[0]), c.value(n.Args[1])
	op := operation(n.Text)
	out := c.make(op, n.Span, infer.New(ir.Bool), x.Node, y.Node)
	switch op {
	case ir.And, ir.Or:
		c.need(x, infer.New(ir.Bool), "an operand of "+n.Text)
		c.need(y, infer.New(ir.Bool), "an operand of "+n.Text)
	case ir.Equal, ir.NotEqual:
		c.alike(x, y, n.Span, "compare %v with %v")
		c.afterwards = append(c.afterwards, func() {
			c.checkPossible(x, y)
			c.checkPossible(y, x)
		})
	case ir.Less, ir.LessOrEqual, ir.Greater, ir.GreaterOrEqual:
		alike := c.alike(x, y, n.Span, "compare %v with %v")
		if alike {
			c.numberOrString(x, n.Text)
		}
	case ir.Range:
		c.need(x, plainNumber(), "the start of a range")
		c.need(y, plainNumber(), "the end of a range")
		return c.make(op, n.Span, infer.Of(ir.List, nil, plainNumber()), x.Node, y.Node)
	default:
		return c.arithmetic(n.Text, n.Span, x, y)
	}
	return out
}

// checkPossible refuses to compare a field with a string that it never holds.
func (c *checker) checkPossible(field, text value) {
	if field.Op != ir.Invoke || text.Op != ir.Const || text.t.Kind() != ir.String {
		return
	}
	if values := field.Entry.Values; len(values) > 0 && !slices.Contains(values, text.Text) {
		c.errorf(text.Span, "%s is never %q", field.Entry.Name, text.Text).Mendf("it is %s", source.List(values, "or")).Suggest(text.Text, values)
	}
}

func (c *checker) numberOrString(x value, operator string) {
	c.when(x.t, infer.Number(infer.AnyDim()), func() {
		if x.t.Kind() == ir.List {
			c.blameCall(c.errorf(x.Span, "lists have no %s", operator).Mendf("go through the items with for, and add to a list with append"))
		} else if x.t.Kind() != ir.String {
			c.quantity(x, operator)
		}
	})
}

func (c *checker) arithmetic(operator string, at source.Span, x, y value) value {
	op, t := operation(operator), x.t
	switch op {
	case ir.Add:
		alike := c.alike(x, y, at, "add %v and %v")
		if !alike {
			return c.invalid(at)
		}
		c.numberOrString(x, operator)
	case ir.Multiply:
		t = infer.Number(c.quantity(x, operator).Times(c.quantity(y, operator), 1))
	case ir.Divide:
		t = infer.Number(c.quantity(x, operator).Times(c.quantity(y, operator), -1))
	default:
		wording := "subtract %[2]v from %[1]v"
		if op == ir.Modulo {
			wording = "take %v modulo %v"
		}
		alike := c.alike(x, y, at, wording)
		if !alike {
			return c.invalid(at)
		}
		t = infer.Number(c.quantity(x, operator))
	}
	out := c.make(op, at, t, x.Node, y.Node)
	if x.Op == ir.Const && y.Op == ir.Const && x.t.Kind() == ir.Number && y.t.Kind() == ir.Number {
		out.Op, out.Num, out.Args = ir.Const, fold(op, x.Num, y.Num), nil
		c.folded[out.Node] = true
	}
	return out
}

func fold(op ir.Op, x, y float64) float64 {
	switch op {
	case ir.Add:
		return x + y
	case ir.Subtract:
		return x - y
	case ir.Multiply:
		return x * y
	case ir.Divide:
		return x / y
	}
	return math.Mod(x, y)
}
