package check

import (
	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/vocab"
)

type blockChecker func(*syntax.Node) *ir.Node

func lowerBlock(block *syntax.Node, lower func(entry *syntax.Node) *ir.Node) *ir.Node {
	out := statement(ir.Block, block.Span)
	for _, n := range block.Args {
		made := lower(n)
		if made != nil {
			out.Args = append(out.Args, made)
		}
	}
	return out
}

func (c *checker) statements(block *syntax.Node) *ir.Node { return lowerBlock(block, c.statement) }

func (c *checker) scoped(block *syntax.Node, check blockChecker) *ir.Node {
	if block == nil {
		return nil
	}
	entered := c.descend(block)
	if !entered {
		return nil
	}

	c.open()
	out := check(block)
	c.close()
	c.depth--
	return out
}

func (c *checker) statement(n *syntax.Node) *ir.Node {
	switch n.Kind {
	case syntax.Bad:
		c.forgive(n)
		return nil
	case syntax.Let:
		return c.let(n)
	case syntax.Assign:
		return c.assign(n)
	case syntax.If:
		return c.branch(n, c.statements)
	case syntax.For:
		return c.loop(n, c.statements)
	case syntax.While:
		return statement(ir.While, n.Span, c.condition(n.Args[0]), c.loopBody(n.Args[1], c.statements))
	case syntax.Every:
		return c.every(n)
	case syntax.Jump:
		if c.fn.loops == 0 {
			c.errorf(n.Span, "%s is not inside a for or a while", n.Text).Mendf("use return to end a func, or a process that spawn or every started")
		}
		if n.Text == "break" {
			return statement(ir.Break, n.Span)
		}
		return statement(ir.Continue, n.Span)
	case syntax.Return:
		return c.ret(n)
	}
	v := c.expr(n)
	if n.Kind != syntax.Call && n.Kind != syntax.Spawn && v.t.Kind() != infer.Invalid {
		c.errorf(n.Span, "this value is not used").Mendf("assign it, print it or record it")
	}
	if n.Kind == syntax.Call && v.Op == ir.Invoke && v.Entry.Result != "" && v.Entry.Effects&(vocab.NeedsProcess|vocab.Alters) == 0 && v.t.Kind() != infer.Invalid {
		c.errorf(n.Span, "the result of %s is not used", v.Entry.Name).Mendf("it changes nothing by itself: assign its result, or pass it to a verb")
	}
	return v.Node
}

func (c *checker) let(n *syntax.Node) *ir.Node {
	v := c.value(n.Args[1])
	return statement(ir.Assign, n.Span, c.define(n.Args[0], v.t).Node, v.Node)
}

func (c *checker) condition(n *syntax.Node) *ir.Node {
	v := c.value(n)
	// Waiting blames "if message" on the if, and not on the sender.
	c.when(v.t, infer.New(ir.Bool), func() { c.need(v, infer.New(ir.Bool), "a condition") })
	return v.Node
}

func (c *checker) branch(n *syntax.Node, check blockChecker) *ir.Node {
	return statement(ir.If, n.Span, c.condition(n.Args[0]), c.scoped(n.Args[1], check), c.scoped(n.Args[2], check))
}

func (c *checker) loopBody(block *syntax.Node, check blockChecker) *ir.Node {
	c.fn.loops++
	body := c.scoped(block, check)
	c.fn.loops--
	return body
}

func (c *checker) loop(n *syntax.Node, check blockChecker) *ir.Node {
	over, key, item := c.value(n.Args[0]), unknown(), unknown()
	single := unknown()
	c.when(over.t, infer.Of(ir.List, nil, unknown()), func() {
		keyType, itemType := c.parts(over, "looped over", "write a range, as in 1..n, or a list")
		c.need(value{over.Node, keyType}, key, "the key")
		c.need(value{over.Node, itemType}, item, "the item")
		if over.t.Kind() == ir.Map {
			itemType = keyType
		}
		c.need(value{over.Node, itemType}, single, "the item")
	})
	c.open()
	defer c.close()
	out := statement(ir.For, n.Span, over.Node, nil, nil, nil)
	if n.Args[3] == nil {
		out.Args[2] = c.define(n.Args[2], single).Node
	} else {
		out.Args[2], out.Args[3] = c.define(n.Args[2], key).Node, c.define(n.Args[3], item).Node
	}
	out.Args[1] = c.loopBody(n.Args[1], check)
	return out
}

// every becomes "while true { if wait(gap) { spawn { body } } }".
func (c *checker) every(n *syntax.Node) *ir.Node {
	gap := argument{value: c.value(n.Args[0])}
	wait := c.invoke(c.verbs("wait"), n.Span, []argument{gap})
	spawn := c.spawn(&syntax.Node{Span: n.Span, Args: []*syntax.Node{nil, n.Args[1]}})
	always := c.typedAs(infer.New(ir.Bool), &ir.Node{Op: ir.Const, Span: n.Span, Num: 1})
	return statement(ir.While, n.Span, always.Node, statement(ir.If, n.Span, wait.Node, spawn.Node, nil))
}

func (c *checker) spawn(n *syntax.Node) value {
	mailbox := unknown()
	return c.make(ir.Spawn, n.Span, infer.Of(ir.Process, nil, mailbox), c.host(n.Args[0]), c.process(n.Args[1], n.Span, mailbox))
}

func (c *checker) ret(n *syntax.Node) *ir.Node {
	out := statement(ir.Return, n.Span, nil)
	void := c.fn.result.Kind() == ir.Void
	switch {
	case n.Args[0] == nil && !void:
		c.errorf(n.Span, "%s returns a value elsewhere, but none here", c.fn.Name).Mendf("return a value, or nil")
	case n.Args[0] != nil && void:
		c.errorf(n.Span, "a process cannot return a value").Mendf("write return alone; use send or record to pass the value on")
	case n.Args[0] != nil:
		out.Args[0] = c.need(c.value(n.Args[0]), c.fn.result, "the result of "+c.fn.Name).Node
	}
	return out
}

func (c *checker) assign(n *syntax.Node) *ir.Node {
	target := c.target(n.Args[0])
	v := c.value(n.Args[1])
	if n.Text != "=" {
		// The same node on both sides tells the compiler to evaluate the target's parts once.
		v = c.arithmetic(n.Text[:1], n.Span, target, v)
	}
	if target.Op == ir.Invoke && len(target.Entry.Params) > 1 && v.Op == ir.Const {
		c.checkConstantArgument(v, &target.Entry.Params[1])
	}
	return statement(ir.Assign, n.Span, target.Node, c.need(v, target.t, n.Args[0].Span.Text()).Node)
}

func (c *checker) target(n *syntax.Node) value {
	switch n.Kind {
	case syntax.Name:
		s := c.lookup(n.Text)
		if s != nil && s.role == local {
			return c.name(n)
		}
		if s != nil {
			c.errorf(n.Span, "%s is a constant", n.Text).Relate(s.span, "declared here").
				Mendf("use a local let; to share a changing value, keep it in a record: let state = {%s = ...}", n.Text)
		} else if !c.broken[n.Text] {
			c.errorf(n.Span, "%s is not declared", n.Text).Mendf("write let %s = ... to make a variable", n.Text)
		}
	case syntax.Index:
		return c.index(n, true)
	case syntax.Select:
		return c.field(n, true)
	case syntax.Bad:
	default:
		c.errorf(n.Span, "this cannot be assigned to").Mendf("assign to a variable, an item x[i] or a field x.name")
	}
	return c.invalid(n.Span)
}
