package vm

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// operand compiles an expression and returns where its value is, which may be a new register.
func (c *compiler) operand(n *ir.Node) operand {
	o, placed := c.inPlace(n)
	if placed {
		return o
	}

	into := c.register()
	c.into(n, into)
	return into
}

// inPlace returns where a value is already, if it needs no working out.
func (c *compiler) inPlace(n *ir.Node) (operand, bool) {
	if o, pinned := c.pinned[n]; pinned {
		return o, true
	}
	switch {
	case n.Op == ir.Const && (n.Type.Kind == ir.String || n.Type.Kind == ir.Choice):
		return c.text(n), true
	case n.Op == ir.Const:
		return c.constant(value.Number(n.Num)), true
	case n.Op == ir.Nil:
		return c.constant(value.Nil()), true
	case n.Op == ir.Load:
		if n.Var.Declared {
			c.emit(n, opPresent, 0, c.variable(n.Var), 0)
		}
		return c.variable(n.Var), true
	}
	return 0, false
}

func (c *compiler) optional(n *ir.Node) operand {
	if n == nil {
		return c.constant(value.Absent())
	}
	return c.operand(n)
}

// present is operand for a value that is about to be used, and so must not be nil.
func (c *compiler) present(n *ir.Node) operand {
	o := c.optional(n)
	c.checkPresent(n, o)
	return o
}

func (c *compiler) presentInto(n *ir.Node, into operand) {
	c.into(n, into)
	c.checkPresent(n, into)
}

func (c *compiler) checkPresent(n *ir.Node, o operand) {
	if n != nil && n.Type.Nilable && n.Op != ir.Const {
		c.emit(n, opPresent, 0, o, 0)
	}
}

func (c *compiler) bounded(n *ir.Node, name string, bound vocab.Bound) operand {
	start, o := c.here(), c.present(n)
	switch {
	case n == nil || n.Type.Kind != ir.Number || bound == vocab.Unbounded || n.Op == ir.Const && bound.Holds(n.Num):
	case c.here() == start+1 && c.instructions[start].op == opFormula:
		c.instructions[start].c, c.origins[start] = int32(bound), origin{n, name}
	default:
		c.origins[c.emit(n, opBound, 0, o, int32(bound))].name = name
	}
	return o
}

// into compiles an expression so that its value lands in a register, which only its last instruction writes.
func (c *compiler) into(n *ir.Node, into operand) {
	mark := c.free
	defer func() { c.free = mark }()
	o, placed := c.inPlace(n)
	if placed {
		c.emit(n, opMove, into, o, 0)
		return
	}

	switch n.Op {
	case ir.Same:
		c.into(n.Args[0], into)
	case ir.Negate:
		c.emit(n, opNegate, into, c.present(n.Args[0]), 0)
	case ir.Add, ir.Subtract, ir.Multiply, ir.Divide, ir.Modulo:
		operators := c.operatorsIn(n, deepestFormula)
		if operators >= leastOperators {
			c.formulas = append(c.formulas, countedFormula{c.formulaOf(n), int64(operators - 1)})
			c.emit(n, opFormula, into, int32(len(c.formulas)-1), 0)
			return
		}

		x, y := c.present(n.Args[0]), c.present(n.Args[1])
		if n.Type.Kind == ir.String {
			c.native(n, c.concatenate, into, x, y)
		} else {
			c.emit(n, opAdd+opcode(n.Op-ir.Add), into, x, y)
		}
	case ir.Not, ir.And, ir.Or, ir.Equal, ir.NotEqual, ir.Less, ir.LessOrEqual, ir.Greater, ir.GreaterOrEqual:
		c.truth(n, into)
	case ir.Range:
		c.native(n, c.makeRange, into, c.present(n.Args[0]), c.present(n.Args[1]))
	case ir.MakeList:
		c.native(n, c.makeList, into, c.operands(n.Args)...)
	case ir.MakeMap:
		c.mapping(n, into)
	case ir.MakeRecord:
		c.record(n, into)
	case ir.Index:
		op := opLookup
		if n.Args[0].Type.Kind == ir.List {
			op = opItem
		}
		c.emit(n, op, into, c.present(n.Args[0]), c.present(n.Args[1]))
	case ir.Select:
		c.emit(n, opField, into, c.present(n.Args[0]), fieldIndex(n.Args[0].Type, n.Text))
	case ir.Call:
		c.call(n, into)
	case ir.Closure:
		c.native(n, makeClosure, into, c.operands(n.Args)...).Code = c.codeOf(n.Func)
	case ir.Invoke:
		c.invoke(n, into)
	case ir.Declare:
		head := []operand{c.optional(n.Args[0]), c.present(n.Args[1])}
		c.native(n, c.link(n), into, append(head, c.arguments(n.Args[2:], n.Entry.Params)...)...)
	case ir.Spawn:
		c.process(n, into, c.constant(value.Bool(true)))
	case ir.Activity, ir.Service:
		c.process(n, into, c.optional(n.Args[0]))
	case ir.Open:
		c.native(n, c.link(n), into, c.optional(n.Args[0]))
	case ir.Bind:
		c.bind(n, into)
	case ir.Member:
		c.native(n, member, into, c.present(n.Args[0]), c.text(n))
	default:
		c.native(n, c.link(n), into, c.operands(n.Args)...)
	}
}

func (c *compiler) invoke(n *ir.Node, into operand) {
	first := c.free
	args := c.arguments(n.Args, n.Entry.Params)
	if n.Entry.Name == "len" && n.Args[0].Type.Kind != ir.String {
		c.emit(n, opLength, into, args[0], 0)
		return
	}
	if n.Entry.Name == "wait" && n.Entry.Effects&vocab.NeedsProcess != 0 {
		c.emit(n, opWait, into, args[0], 0)
		return
	}
	site := c.native(n, c.link(n), into, args...)
	site.inRow = len(args) > 0
	for i, o := range args {
		site.inRow = site.inRow && o == first+operand(i)
	}
}

func (c *compiler) operands(nodes []*ir.Node) []operand {
	operands := make([]operand, len(nodes))
	for i, n := range nodes {
		operands[i] = c.operand(n)
	}
	return operands
}

func (c *compiler) arguments(nodes []*ir.Node, params []vocab.Param) []operand {
	operands := make([]operand, len(nodes))
	for i, n := range nodes {
		param := &params[min(i, len(params)-1)]
		if param.TakesNil() {
			operands[i] = c.optional(n)
		} else {
			operands[i] = c.bounded(n, param.Name, param.Bound)
		}
	}
	return operands
}

// process starts a process without making a closure. Its native is given first,
// the host and the captured values. First is an activity's index, or whether a spawn's result is used.
func (c *compiler) process(n *ir.Node, into, first operand) {
	host, body := n.Args[len(n.Args)-2], n.Args[len(n.Args)-1]
	operands := append([]operand{first, c.present(host)}, c.operands(body.Args)...)
	code := c.codeOf(body.Func)
	code.Receives = n.Type.Elem
	c.native(n, c.link(n), into, operands...).Code = code
}

func (c *compiler) call(n *ir.Node, into operand) {
	frame := c.register() + 1 // the register between holds the way back
	for _, arg := range n.Args {
		c.into(arg, c.register())
	}
	c.emit(n, opCall, into, c.codeOf(n.Func).index, frame)
}

func (c *compiler) mapping(n *ir.Node, into operand) {
	var operands []operand
	for i := 0; i < len(n.Args); i += 2 {
		operands = append(operands, c.present(n.Args[i]), c.operand(n.Args[i+1]))
	}
	c.native(n, c.makeMap, into, operands...)
}

func (c *compiler) record(n *ir.Node, into operand) {
	operands := slices.Repeat([]operand{c.optional(nil)}, len(n.Type.Fields))
	for _, field := range n.Args {
		operands[fieldIndex(n.Type, field.Text)] = c.operand(field.Args[0])
	}
	c.native(n, makeRecord, into, operands...)
}

func fieldIndex(record *ir.Type, name string) int32 {
	return int32(slices.IndexFunc(record.Fields, func(f ir.Field) bool { return f.Name == name }))
}
