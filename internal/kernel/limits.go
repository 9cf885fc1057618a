package kernel

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

// A sizeCheck refuses a script that is sure to declare too much, before time and memory go into making it.
// It counts only what constants decide, so it never counts too many. The run counts the rest as it makes them.
type sizeCheck struct {
	registry       *Registry
	constants      map[*ir.Var]float64
	patterns       []*ir.Func // that are being counted, outermost first
	uses           int        // of patterns
	nodes, objects float64
}

// maxPatternUses keeps the check quick where patterns use each other many times over.
const maxPatternUses = 10_000

func (s *Script) checkSize() error {
	_, _, err := s.LeastSize()
	return err
}

// LeastSize returns what the script is sure to declare, and an error if that is too much.
func (s *Script) LeastSize() (nodes, objects float64, err error) {
	c := sizeCheck{registry: s.Registry, constants: map[*ir.Var]float64{}}
	err = c.count(s.Program.Setup.Body, 1)
	return c.nodes, c.objects, err
}

// count adds a declaration that is made so many times.
func (c *sizeCheck) count(n *ir.Node, times float64) error {
	if n == nil || !(times >= 1) {
		return nil
	}
	switch n.Op {
	case ir.Block:
		for _, inner := range n.Args {
			err := c.count(inner, times)
			if err != nil {
				return err
			}
		}
	case ir.Assign:
		target, assigned := n.Args[0], n.Args[1]
		c.constants[target.Var] = c.number(assigned)
		if assigned.Op != ir.Call { // of a func, which declares nothing
			return c.count(assigned, times)
		}
	case ir.If:
		switch c.number(n.Args[0]) {
		case 1:
			return c.count(n.Args[1], times)
		case 0:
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

func (c *sizeCheck) countKind(n *ir.Node, times float64) error {
	size := c.registry.definitions[n.Entry].code.Size
	var nodes, objects float64
	if size.Object {
		objects = times
	}
	if size.Node {
		nodes = times
	}
	if size.Nodes != nil {
		each := c.number(size.Nodes.In(n))
		if each >= 1 {
			nodes = times * each
		}
	}
	return c.add(n, nodes, objects)
}

func (c *sizeCheck) countPattern(call *ir.Node, times float64) error {
	c.uses++
	if c.uses > maxPatternUses || slices.Contains(c.patterns, call.Func) {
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

func (c *sizeCheck) add(n *ir.Node, nodes, objects float64) error {
	c.nodes += nodes
	c.objects += objects
	switch {
	case c.nodes > maxDeclared:
		return source.Errorf(n.Span, "this makes more than %d hosts and routers", maxDeclared).Mendf("model a smaller platform")
	case c.objects > maxDeclared:
		return source.Place(tooManyDeclared(), n.Span)
	}
	return nil
}

// length returns how many items a collection surely has, or NaN.
func (c *sizeCheck) length(n *ir.Node) float64 {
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
func (c *sizeCheck) number(n *ir.Node) float64 {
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
