package vm

import (
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
)

// A loop gathers the jumps of its breaks and continues.
type loop struct{ breaks, continues []int32 }

func (c *compiler) statement(n *ir.Node) {
	if n.Op == ir.Assign && n.Args[0].Op == ir.Load && !n.Args[0].Var.Global {
		if _, declared := c.locals[n.Args[0].Var]; !declared {
			c.locals[n.Args[0].Var] = c.register() // kept until its block ends
			defer c.beginLife(n.Args[0].Var)
		}
	}
	mark, living := c.free, len(c.living)
	switch n.Op {
	case ir.Block:
		for _, inner := range n.Args {
			c.statement(inner)
		}
	case ir.Assign:
		c.assign(n)
	case ir.If:
		c.branch(n)
	case ir.While:
		start := c.here()
		exits := c.jumps(n.Args[0], false)
		c.loopBody(n.Args[1], exits, func() { c.emit(n, opJump, start, 0, 0) })
	case ir.For:
		c.forLoop(n)
	case ir.Break:
		c.loop.breaks = append(c.loop.breaks, c.emit(n, opJump, 0, 0, 0))
	case ir.Continue:
		c.loop.continues = append(c.loop.continues, c.emit(n, opJump, 0, 0, 0))
	case ir.Return:
		c.emit(n, opReturn, 0, c.optional(n.Args[0]), 0)
	case ir.Spawn:
		c.process(n, c.register(), c.constant(value.Bool(false)))
	default:
		c.operand(n)
	}
	c.free = mark
	c.endLives(living)
}

func (c *compiler) branch(n *ir.Node) {
	skips := c.jumps(n.Args[0], false)
	c.statement(n.Args[1])
	if n.Args[2] != nil {
		end := c.emit(n, opJump, 0, 0, 0)
		c.land(skips...)
		c.statement(n.Args[2])
		skips = []int32{end}
	}
	c.land(skips...)
}

func (c *compiler) loopBody(body *ir.Node, exits []int32, next func()) {
	outer := c.loop
	c.loop = &loop{breaks: exits}
	c.statement(body)
	c.land(c.loop.continues...)
	next()
	c.land(c.loop.breaks...)
	c.loop = outer
}

func (c *compiler) forLoop(n *ir.Node) {
	over, first, second := n.Args[0], n.Args[2], n.Args[3]
	for over.Op == ir.Same {
		over = over.Args[0]
	}
	state, _, item := c.register(), c.register(), c.register()
	start, next := opListStart, opListNext
	var items, keys operand
	if mark := c.free; over.Op == ir.Range && second == nil {
		start, next, items = opRangeStart, opRangeNext, operand(n.Num)
		c.presentInto(over.Args[0], state)
		c.presentInto(over.Args[1], state+1)
		c.free = mark
	} else {
		items, keys = c.loopLists(over, second != nil)
	}
	exit := c.emit(over, start, 0, state, items)
	body := c.here()
	c.locals[first.Var] = item
	if second != nil {
		c.locals[first.Var], c.locals[second.Var] = c.register(), item
		if over.Type.Kind == ir.List {
			c.emit(n, opMove, c.locals[first.Var], state, 0)
		} else {
			c.emit(n, opItem, c.locals[first.Var], keys, state)
		}
	}
	c.beginLife(first.Var)
	if second != nil {
		c.beginLife(second.Var)
	}
	c.loopBody(n.Args[1], []int32{exit}, func() { c.emit(n, next, body, state, items) })
}

// loopLists returns the lists that a loop goes through. A map's are copies, so the loop may change it.
func (c *compiler) loopLists(over *ir.Node, withKeys bool) (items, keys operand) {
	items = c.register()
	c.presentInto(over, items)
	switch {
	case over.Type.Kind != ir.List && withKeys:
		keys = c.register()
		c.native(over, c.Keys, keys, items)
		c.native(over, c.Values, items, items)
	case over.Type.Kind == ir.Map:
		c.native(over, c.Keys, items, items)
	}
	return items, keys
}

func (c *compiler) assign(n *ir.Node) {
	target, from := n.Args[0], n.Args[1]
	if target.Op == ir.Load {
		if target.Var.Global {
			c.emit(n, opSetStatic, c.variable(target.Var), c.operand(from), 0)
		} else {
			c.into(from, c.variable(target.Var))
		}
		return
	}
	parts := make([]operand, len(target.Args))
	for i, part := range target.Args {
		parts[i] = c.present(part)
		c.pinned[part] = parts[i]
	}
	// In "x.n += f()" the old value is read last: other processes may change it while f blocks.
	if len(from.Args) == 2 && from.Args[0] == target {
		c.pinned[from.Args[1]] = c.operand(from.Args[1])
	}
	switch {
	case target.Op == ir.Invoke:
		c.native(n, c.link(n), c.register(), parts[0], c.bounded(from, target.Entry.Name, target.Entry.Bound))
	case target.Op == ir.Select:
		c.emit(target, opSetField, c.operand(from), parts[0], fieldIndex(target.Args[0].Type, target.Text))
	case target.Args[0].Type.Kind == ir.List:
		c.emit(target, opSetItem, c.operand(from), parts[0], parts[1])
	default:
		c.native(target, c.setKey, c.register(), parts[0], parts[1], c.operand(from))
	}
}

func (c *compiler) bind(n *ir.Node, into operand) {
	index, container, name := c.present(n.Args[0]), c.optional(n.Args[2]), c.text(n)
	if n.Var.Global {
		c.variable(n.Var)
	}
	c.native(n, c.claim, c.register(), index, container, name)
	c.native(n, c.name, into, index, container, name, c.operand(n.Args[1]))
}
