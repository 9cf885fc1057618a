package check_test

import (
	"fmt"
	"strings"

	"github.com/gsl-sim/gsl/lang/ir"
)

// outline writes each statement of a block on a line.
func outline(block *ir.Node) string { return join(block.Args, "\n") }

// show writes a tree as (operation arguments...), with _ for an argument that is absent.
func show(n *ir.Node) string {
	if n == nil {
		return "_"
	}

	var head string
	switch n.Op {
	case ir.Const:
		if n.Type.Kind == ir.Number {
			return fmt.Sprint(n.Num)
		}
		return n.Text
	case ir.Load:
		return n.Var.Name
	case ir.Closure:
		return "{" + show(n.Func.Body) + "}"
	case ir.Block:
		return join(n.Args, "; ")
	case ir.Bind:
		return n.Var.Name + ": " + show(n.Args[1])
	case ir.Declare:
		return "(" + n.Entry.Name + " " + join(n.Args[2:], " ") + ")"
	case ir.Invoke:
		head = n.Entry.Name
	case ir.Call:
		head = n.Func.Name
	default:
		head = operation(n.Op)
	}
	return "(" + strings.TrimSpace(head+" "+join(n.Args, " ")) + ")"
}

func operation(op ir.Op) string {
	names := map[ir.Op]string{ir.Assign: "=", ir.Add: "+", ir.Multiply: "*", ir.Return: "return", ir.Activity: "activity", ir.Connect: "connect"}
	name, known := names[op]
	if !known {
		return fmt.Sprint("op", op)
	}
	return name
}

func join(nodes []*ir.Node, separator string) string {
	var texts []string
	for _, n := range nodes {
		texts = append(texts, show(n))
	}
	return strings.Join(texts, separator)
}

// typeName writes a type as a vocabulary would.
func typeName(t *ir.Type) string {
	switch t.Kind {
	case ir.Number:
		return t.Dim.String()
	case ir.Bool:
		return "bool"
	case ir.String:
		return "string"
	case ir.Object:
		return t.Name
	case ir.List:
		return "list of " + typeName(t.Elem)
	}
	return fmt.Sprint("kind", t.Kind)
}

// findAll returns the nodes with an operation, in a tree and in its closures.
func findAll(n *ir.Node, op ir.Op) (found []*ir.Node) {
	if n == nil {
		return nil
	}
	if n.Op == op {
		found = append(found, n)
	}
	if n.Op == ir.Closure {
		found = append(found, findAll(n.Func.Body, op)...)
	}
	for _, arg := range n.Args {
		found = append(found, findAll(arg, op)...)
	}
	return found
}
