package entry

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Call is one use of a verb. It is valid only until the verb's code returns.
type Call struct {
	site *vm.Site
	args []value.Value
}

// NewCall is for the kernel, which has the arguments from the machine.
func NewCall(site *vm.Site, args []value.Value) Call { return Call{site, args} }

// Use returns the call in the checked tree.
func (c Call) Use() *ir.Node { return c.site.Node }

// Span returns where it is written.
func (c Call) Span() source.Span { return c.site.Node.Span }

// Value returns an argument, which is absent if it is optional and was not given.
func (c Call) Value(p Param) value.Value { return c.args[p.index] }

// Given reports whether an optional argument is there.
func (c Call) Given(p Param) bool { return c.args[p.index].Given() }

// Number returns a quantity, in seconds, bytes and flop. It is within its parameter's bound.
func (c Call) Number(p Param) float64 { return c.args[p.index].Num }

// Or is Number for an optional argument.
func (c Call) Or(p Param, fallback float64) float64 { return c.args[p.index].Or(fallback) }

// Int returns a whole number.
func (c Call) Int(p Param) int { return int(c.args[p.index].Num) }

// Bool returns a flag.
func (c Call) Bool(p Param) bool { return c.args[p.index].Num != 0 }

// Text returns a string or the name of a choice, or "" if that is absent.
func (c Call) Text(p Param) string {
	text := c.args[p.index].Ref
	if text == nil {
		return ""
	}
	return text.Text
}

// Object returns the list or the map that is an argument.
func (c Call) Object(p Param) *value.Object { return c.args[p.index].Ref }

// From returns the arguments from one parameter on, of which the last may be repeated.
func (c Call) From(p Param) []value.Value { return c.args[p.index:] }

// Node returns the expression of an argument, which has its type and its place, or nil if that is absent.
func (c Call) Node(p Param) *ir.Node { return c.site.Node.Args[p.index] }

// Arg returns an argument with all that is known of it, to pass on or to keep.
func (c Call) Arg(p Param) Arg {
	use := c.site.Node
	return Arg{c.args[p.index], use.Args[p.index], p.Of(use)}
}

// Of returns the description of a parameter, given a use of its entry.
func (p Param) Of(use *ir.Node) *vocab.Param {
	params := use.Entry.Params
	switch {
	case use.Op != ir.Declare:
		return &params[min(p.index, len(params)-1)]
	case p.index == subjectArg:
		return &use.Entry.Subject
	}
	return &params[p.index-firstKey]
}

// Choices returns the parameters for which a use of an entry gives a choice.
func Choices(use *ir.Node) []Param {
	var choices []Param
	for index, given := range use.Args {
		p := Param{index}
		isIndex := use.Op == ir.Declare && index == indexArg
		if given != nil && !isIndex && len(p.Of(use).Choices) > 0 {
			choices = append(choices, p)
		}
	}
	return choices
}

// An Arg is an argument or a key, with where it was written.
type Arg struct {
	value.Value
	Node  *ir.Node // nil if it is absent
	Param *vocab.Param
}

// Errorf returns an error that points at the argument.
func (a Arg) Errorf(format string, args ...any) *source.Diagnostic {
	return source.Errorf(a.Node.Span, format, args...)
}

// Items returns those of a list that must not hold nil. An absent list has none.
func (a Arg) Items() ([]value.Value, error) {
	if !a.Given() {
		return nil, nil
	}
	if a.Node.Type.Elem.Nilable && slices.ContainsFunc(a.Ref.Items, value.Value.Missing) {
		return nil, a.Errorf("this list holds nil").Mendf("leave those items out")
	}
	return a.Ref.Items, nil
}
