// Package ir is the checked form of a script. Names are resolved, types are
// known, defaults are filled in, and declarations stand in an order that works.
package ir

import (
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Program is a script with all that it imports.
type Program struct {
	Setup   *Func    // makes the declarations
	Scripts []string // the paths of the script and of those that it imports
	Params  []*Var
	Globals map[string]*Var
	Late    []*Func // for each late input; it returns the value of its last entry, if that has one
	Metrics []*Node // for each metric with a literal name, one Invoke that records it
	hiddenProgram
}

type hiddenProgram = hidden.Part[struct {
	// Extend, if set, returns the program with one more input, early or late. That shares its
	// earlier code and types, and for a late input its Setup. It is nil if it takes a new load.
	Extend func(input *source.File, late bool) *Program
}]

// A Func is a piece of code: a func for one set of argument types, the body of
// a process, or an expression to evaluate later.
type Func struct {
	Name    string
	Span    source.Span
	Params  []*Var // for a closure, its copies of outer variables
	Body    *Node
	Effects vocab.Effects // with those of all that it calls or spawns
}

// A Var is a variable, a constant, or the name of what a declaration makes.
type Var struct {
	Name   string
	Span   source.Span
	Type   *Type
	Global bool
	// Declared marks the name of one object. It has no value until its declaration is made, which may be never.
	Declared bool
}

// A Kind is the shape of a type.
type Kind uint8

// The kinds of type.
const (
	Void Kind = iota
	Number
	Bool
	String
	Choice
	List
	Map
	Family // the objects of an indexed declaration
	Record
	Process
	Object
	Profile
	Function
)

// A Type describes a value. Records and processes may refer back to themselves.
type Type struct {
	Kind      Kind
	Dim       units.Dim // of a Number
	Name      string    // of an Object
	Key, Elem *Type
	Fields    []Field // of a Record, by name
	Nilable   bool    // whether the value may be nil
	Open      bool    // nothing has decided it, so it counts as a number
}

// A Field is a part of a record.
type Field struct {
	Name string
	Type *Type
}

// An Op says what a Node does.
type Op uint8

// The operations. The comments give the Args; one in brackets may be nil.
const (
	Const          Op = iota // Num, or Text for a string or a choice
	Nil                      //
	Load                     // Var
	Same                     // x
	Negate                   // x
	Not                      // x
	Add                      // x, y
	Subtract                 // x, y
	Multiply                 // x, y
	Divide                   // x, y
	Modulo                   // x, y
	Equal                    // x, y
	Less                     // x, y
	LessOrEqual              // x, y
	NotEqual                 // x, y
	Greater                  // x, y
	GreaterOrEqual           // x, y
	And                      // x, y
	Or                       // x, y
	Range                    // first, last
	MakeList                 // items...
	MakeMap                  // key, value, ...
	MakeRecord               // Select nodes, each with a field's name in Text and its value
	Index                    // collection, index
	Select                   // record; the field's name is in Text
	Member                   // container; the name is in Text
	Call                     // arguments of Func...
	Invoke                   // [arguments of Entry]...; for a field, its object
	Closure                  // captured values of Func...
	Spawn                    // [host], closure
	Note                     // x; a failed expect shows its value

	Block    // statements...
	Assign   // target (Load, Index, Select, or Invoke of a field), value
	If       // condition, then, [else]
	While    // condition, body
	For      // collection, body, Load of the first variable, [Load of the second]; Num is 1 if it makes declarations
	Break    //
	Continue //
	Return   // [value]

	Declare  // [index], [subject], [keys of Entry]...; the name is in Text
	Activity // [index], [host], closure; the name is in Text
	Service  // as Activity
	Bind     // [index], object, [container]; gives the object the name Var, and has its value
	Connect  // Declare, a closure for each end, to evaluate once all declarations are made
	Open     // [index]; starts an object of Entry that holds declarations, whose keys a Declare gives
	Close    // ends it
	Expect   // closure
)

// A Node is an expression or a statement.
type Node struct {
	Op    Op
	Span  source.Span
	Type  *Type
	Args  []*Node
	Num   float64
	Text  string
	Var   *Var
	Func  *Func
	Entry *vocab.Entry
}
