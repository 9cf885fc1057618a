package vm

import (
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
)

// truth turns a condition into a value.
func (c *compiler) truth(n *ir.Node, into operand) {
	otherwise := c.jumps(n, false)
	c.emit(n, opMove, into, c.constant(value.Bool(true)), 0)
	end := c.emit(n, opJump, 0, 0, 0)
	c.land(otherwise...)
	c.emit(n, opMove, into, c.constant(value.Bool(false)), 0)
	c.land(end)
}

// jumps compiles a condition, and returns the jumps that are taken when its value is when.
func (c *compiler) jumps(n *ir.Node, when bool) []int32 {
	mark := c.free
	defer func() { c.free = mark }()
	switch n.Op {
	case ir.Not:
		return c.jumps(n.Args[0], !when)
	case ir.And, ir.Or:
		if when == (n.Op == ir.Or) {
			return append(c.jumps(n.Args[0], when), c.jumps(n.Args[1], when)...)
		}
		decided := c.jumps(n.Args[0], !when)
		taken := c.jumps(n.Args[1], when)
		c.land(decided...)
		return taken
	case ir.Equal, ir.NotEqual:
		return c.equality(n, when == (n.Op == ir.Equal))
	case ir.Less, ir.LessOrEqual, ir.Greater, ir.GreaterOrEqual:
		return c.ordering(n, when)
	}
	return c.jump(n, opJumpIf, when, c.present(n), 0)
}

// jump emits op if when is true, and otherwise its opposite, which follows it among the opcodes.
func (c *compiler) jump(n *ir.Node, op opcode, when bool, x, y operand) []int32 {
	if !when {
		op++
	}
	return []int32{c.emit(n, op, 0, x, y)}
}

func (c *compiler) equality(n *ir.Node, when bool) []int32 {
	x, y := c.operand(n.Args[0]), c.operand(n.Args[1])
	switch t := n.Args[0].Type; {
	case n.Args[1].Op == ir.Nil:
		return c.jump(n, opJumpIfNil, when, x, 0)
	case !t.Nilable && (t.Kind == ir.Number || t.Kind == ir.Bool):
		return c.jump(n, opJumpIfEqual, when, x, y)
	}
	equal := c.register()
	c.native(n, c.equal, equal, x, y)
	return c.jump(n, opJumpIf, when, equal, 0)
}

func (c *compiler) ordering(n *ir.Node, when bool) []int32 {
	x, y := c.present(n.Args[0]), c.present(n.Args[1])
	if n.Args[0].Type.Kind == ir.String {
		order := c.register()
		c.native(n, compareTexts, order, x, y)
		x, y = order, c.constant(value.Number(0))
	}
	if n.Op == ir.Greater || n.Op == ir.GreaterOrEqual {
		x, y = y, x
	}
	if n.Op == ir.Less || n.Op == ir.Greater {
		return c.jump(n, opJumpIfLess, when, x, y)
	}
	return c.jump(n, opJumpIfAtMost, when, x, y)
}
