// Package entry is how a feature enters its kinds, verbs and fields in the language, each with its help and its code.
//
// Entries are made once for a scenario, and shared by its runs. Their code is handed the feature's state for one run, of the type S.
// Declaring a parameter returns the handle by which the code reads it, so code cannot ask for one that its entry lacks.
package entry

import (
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Set takes the entries of one feature.
type Set[S any] struct{ Contents }

// Contents are a set as the kernel reads it, whatever the type of its state.
type Contents struct {
	Kinds, Verbs, Fields []*Definition
	Choices              []*vocab.Entry
	Types                []Type
	Operations           []Operation
	Inspections          []func(*usage.Inspection)
}

// A Definition is an entry with its code.
type Definition struct {
	Entry vocab.Entry
	// Call is the code of a verb or a field, and Assign that which sets a field.
	Call, Assign Linker
	// Declare is the code of a kind, and Open that which comes before the body of one that nests.
	Declare, Open func(state any, d Declaration) (value.Value, error)
	Size          Size
}

// A Linker returns the code for one place in a script, bound to the state of one run.
type Linker func(state any, at *ir.Node) vm.Native

// A Type is a type of object, with the way to print one.
type Type struct {
	Name string
	Show func(state any, object value.Value) string
}

// An Operation is a part of the grammar that a feature carries out.
type Operation struct {
	Op   ir.Op
	Link Linker
}

func stateOf[S any](state any) *S {
	own, _ := state.(*S)
	return own
}

// Choice enters a name that keys can take, such as that of a policy.
func (s *Set[S]) Choice(name, help string) {
	s.Choices = append(s.Choices, &vocab.Entry{Name: name, Help: help})
}

// Operation gives the code for a part of the grammar, such as spawn. Package ir says what its arguments are.
func (s *Set[S]) Operation(op ir.Op, link func(*S, *ir.Node) vm.Native) {
	s.Operations = append(s.Operations, Operation{op, func(state any, at *ir.Node) vm.Native {
		return link(stateOf[S](state), at)
	}})
}

// Inspects adds a look at the text of a script, which warns of keys that can have no effect.
func (s *Set[S]) Inspects(inspect func(*usage.Inspection)) {
	s.Inspections = append(s.Inspections, inspect)
}
