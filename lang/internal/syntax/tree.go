// Package syntax parses the text of a script into a tree. It knows no vocabulary.
package syntax

import (
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

// A Kind says what a Node is.
type Kind uint8

// The kinds of node. The comments give the Args; one in brackets may be nil.
const (
	Bad     Kind = iota // what could not be parsed; Args are the names in it
	Number              // Num and Dim; Text is the name after "/" in its unit
	String              // Text
	Literal             // true, false or nil, in Text
	Name                // Text
	Group               // x, in parentheses
	Unary               // x; the operator is in Text
	Binary              // x, y
	Call                // callee, arguments (perhaps Pairs)...
	Index               // x, index
	Each                // x, name, collection: x[name in collection]
	Select              // x, name
	List                // items...
	Map                 // Pairs...
	Record              // Pairs...
	Pair                // name or key, value
	Spawn               // [host], block

	Block  // entries...
	Let    // name, value
	Assign // target, value; the operator is in Text
	If     // condition, block, [block]
	For    // collection, block, name, [second name]
	While  // condition, block
	Every  // gap, block
	Jump   // break or continue, in Text
	Return // [value]

	Param       // name, value
	Import      // path, [block]
	Go          // [path]; without one, the span is that of the source
	Expect      // condition
	Func        // name, block, parameter names...
	Activity    // [head], [host], block; Text is "activity" or "service"
	Declare     // kind's name, [block], [Ends, or what follows a colon], heads...
	Ends        // a, b
	Declaration // one, among the statements of an input
)

// A Node is an expression, a statement or a declaration.
type Node struct {
	Kind Kind
	Span source.Span
	Text string
	Num  float64
	Dim  units.Dim
	Args []*Node
}

// Walk visits n and, wherever visit returns true, what lies below.
func (n *Node) Walk(visit func(*Node) bool) {
	if n != nil && visit(n) {
		for _, arg := range n.Args {
			arg.Walk(visit)
		}
	}
}

// Has reports whether n, or any node below it, is of a kind.
func (n *Node) Has(kind Kind) (found bool) {
	n.Walk(func(n *Node) bool {
		found = found || n.Kind == kind
		return !found
	})
	return found
}
