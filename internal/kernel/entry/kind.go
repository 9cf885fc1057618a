package entry

import (
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Where a declaration has its parts, among its arguments.
const (
	indexArg = iota
	subjectArg
	firstKey
)

// A Kind is one that is being entered. Give it its keys, and then its code.
type Kind[S any] struct {
	Params
	definition *Definition
}

// A Size is what one declaration adds to a model, so that a script which is far too large is refused before it is made.
type Size struct {
	Object bool   // it counts as one of the declared objects
	Node   bool   // it is one node
	Nodes  *Param // or has as many as this key says
}

// Kind enters one. If it has a name and no body of declarations, it counts as one object.
func (s *Set[S]) Kind(e vocab.Entry) *Kind[S] {
	d := s.addKind(&e)
	return &Kind[S]{Params{&d.Entry, firstKey}, d}
}

//go:noinline
func (c *Contents) addKind(e *vocab.Entry) *Definition {
	named := e.Form == vocab.Named || e.Form == vocab.MaybeNamed
	d := &Definition{Entry: *e, Size: Size{Object: named && !e.Nests}}
	c.Kinds = append(c.Kinds, d)
	return d
}

// Subject adds the expression that follows a kind of the form WithSubject.
func (k *Kind[S]) Subject(param vocab.Param) Param {
	k.entry.Subject = param
	return Param{subjectArg}
}

// IsNode makes each of the kind count as a node, in place of an object.
func (k *Kind[S]) IsNode() { k.definition.Size = Size{Node: true} }

// HasNodes says which key counts its nodes.
func (k *Kind[S]) HasNodes(count Param) { k.definition.Size.Nodes = &count }

// Declares gives a kind its code, which returns the value that stands for the new object in scripts.
func (k *Kind[S]) Declares(code func(state *S, d Declaration) (value.Value, error)) {
	k.definition.Declare = func(state any, d Declaration) (value.Value, error) { return code(stateOf[S](state), d) }
}

// Configures is Declares for a kind that makes no object, or whose object Opens has made.
func (k *Kind[S]) Configures(code func(state *S, d Declaration) error) {
	k.Declares(func(state *S, d Declaration) (value.Value, error) { return value.Value{}, code(state, d) })
}

// Opens gives a kind that nests the code which comes before its body. That makes the object and enters a scope; it has no keys yet.
func (k *Kind[S]) Opens(code func(state *S, name string, at source.Span) (value.Value, error)) {
	k.definition.Open = func(state any, d Declaration) (value.Value, error) { return code(stateOf[S](state), d.Name, d.Span()) }
}

// A Declaration is one object being declared. Its keys are read as a call's arguments are.
type Declaration struct {
	Call
	Name string // with its zone and its index; empty if it has none
}

// Index returns that of a declaration such as a[3], or absent.
func (d Declaration) Index() value.Value { return d.args[indexArg] }

// LeavesToDefault is for a key that has a default, which the checker places at the whole declaration.
func (d Declaration) LeavesToDefault(key Param) bool {
	outer, inner := d.Node(key).Span, d.Span()
	return outer.File == inner.File && outer.Start <= inner.Start && inner.End <= outer.End
}

// In returns what a declaration or a call in a checked tree gives for a parameter, or nil.
func (p Param) In(use *ir.Node) *ir.Node { return use.Args[p.index] }
