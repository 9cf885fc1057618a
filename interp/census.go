package interp

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

// A census refuses a script that is sure to declare too much, before time and memory go into making it.
// It counts only what constants decide, so it never counts too many. The run counts the rest as it makes them.
type census struct {
	constants      map[*ir.Var]float64
	patterns       []*ir.Func // that are being counted, outermost first
	uses           int        // of patterns
	nodes, objects float64
}

// maxPatternUses keeps a census quick where patterns use each other many times over.
const maxPatternUses = 10_000

func takeCensus(program *ir.Program) error {
	c := census{constants: map[*ir.Var]float64{}}
	return c.count(program.Setup.Body, 1)
}

// count adds a declaration that is made so many times.
func (c *census) count(n *ir.Node, times float64) error {
	if n == nil || !(times >= 1) {
		return nil
	}
	switch n.Op {
	case ir.Block:
		for _, inner := range n.Args {
			if err := c.count(inner, times); err != nil {
				return err
			}
		}
	case ir.Assign:
		c.constants[n.Args[0].Var] = c.number(n.Args[1])
		if n.Args[1].Op != ir.Call { // of a func, which declares nothing
			return c.count(n.Args[1], times)
		}
	case ir.If:
		if condition := c.number(n.Args[0]); condition == 1 {
			return c.count(n.Args[1], times)
		} else if condition == 0 {
			return c.count(n.Args[2], times)
		}
	case ir.For:
		return c.count(n.Args[1], times*c.length(n.Args[0]))
	case ir.Bind:
		return c.count(n.Args[1], times)
	case ir.Call:
		return c.countPattern(n, times)
	case ir.Open, ir.Connect, ir.Activity, ir.Service, ir.Expect:
		return c.add(n, 0, times)
	case ir.Declare:
		return c.countKind(n, times)
	}
	return nil
}

func (c *census) countKind(n *ir.Node, times float64) error {
	switch n.Entry.Name {
	case "host", "router":
		return c.add(n, times, 0)
	case "cluster", "farm":
		if hosts := c.number(n.Args[2+keyIndex(n.Entry, "hosts")]); hosts >= 1 {
			return c.add(n, times*hosts, times)
		}
	case "resource", "buffer", "dataset", "file":
		return c.add(n, 0, times)
	}
	return nil
}

func (c *census) countPattern(call *ir.Node, times float64) error {
	if c.uses++; c.uses > maxPatternUses || slices.Contains(c.patterns, call.Func) {
		return nil
	}
	for i, param := range call.Func.Params {
		c.constants[param] = c.number(call.Args[i])
	}
	c.patterns = append(c.patterns, call.Func)
	err := c.count(call.Func.Body, times)
	c.patterns = c.patterns[:len(c.patterns)-1]
	return err
}

func (c *census) add(n *ir.Node, nodes, objects float64) error {
	if c.nodes, c.objects = c.nodes+nodes, c.objects+objects; c.nodes > maxDeclared {
		return source.Errorf(n.Span, "this makes more than %d hosts and routers", maxDeclared).Mendf("model a smaller platform")
	} else if c.objects > maxDeclared {
		return source.Place(tooManyDeclared(), n.Span)
	}
	return nil
}

// length returns how many items a collection surely has, or NaN.
func (c *census) length(n *ir.Node) float64 {
	switch n.Op {
	case ir.Same:
		return c.length(n.Args[0])
	case ir.MakeList:
		return float64(len(n.Args))
	case ir.Range:
		return c.number(n.Args[1]) - c.number(n.Args[0]) + 1
	}
	return math.NaN()
}

// number returns the value of a constant number or bool, or else NaN.
func (c *census) number(n *ir.Node) float64 {
	if n == nil {
		return math.NaN()
	}
	switch n.Op {
	case ir.Const:
		return n.Num
	case ir.Load:
		if x, known := c.constants[n.Var]; known {
			return x
		}
	case ir.Same:
		return c.number(n.Args[0])
	case ir.Add:
		return c.number(n.Args[0]) + c.number(n.Args[1])
	case ir.Subtract:
		return c.number(n.Args[0]) - c.number(n.Args[1])
	case ir.Multiply:
		return c.number(n.Args[0]) * c.number(n.Args[1])
	case ir.Divide:
		return c.number(n.Args[0]) / c.number(n.Args[1])
	}
	return math.NaN()
}
