package check

import (
	"fmt"
	"strings"

	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

// need requires v, which messages call what, to have a type.
func (c *checker) need(v value, want *infer.Type, what string) value {
	unified := infer.Unify(want, v.t)
	if !unified {
		if what == strings.TrimPrefix(want.String(), "a ") {
			what = "this"
		}
		c.blameCall(c.errorf(v.Span, "%s must be %v, but it is %v", what, want, v.t).Mendf("%s", mend(v, want)))
	}
	return v
}

// alike requires two operands to have one type. The action has a verb for each.
func (c *checker) alike(x, y value, at source.Span, action string) bool {
	unified := infer.Unify(x.t, y.t)
	if unified {
		return true
	}
	advice := mend(y, x.t)
	if isPlain(x.t) && y.t.Kind() == ir.Number || y.t.Kind() == ir.String {
		advice = mend(x, y.t)
	}
	c.blameCall(c.errorf(at, "cannot %s", fmt.Sprintf(action, x.t, y.t)).Mendf("%s", advice))
	return false
}

// blameCall adds the call that gave the enclosing func its types.
func (c *checker) blameCall(d syntax.Report) syntax.Report {
	if c.fn.calledAt.File != nil {
		d.Relate(c.fn.calledAt, "with the types of this call")
	}
	return d
}

func isPlain(t *infer.Type) bool {
	dim, known := t.Dim().Value()
	return t.Kind() == ir.Number && known && dim == units.Dim{}
}

// mend says how v could be made to have the wanted type.
func mend(v value, want *infer.Type) string {
	text := "x"
	if v.Span.End-v.Span.Start <= 40 {
		text = v.Span.Text()
	}
	got := v.t.Kind()
	if v.t.Name() == "outcome" && want.Kind() != ir.Object {
		return "read a field of it: .status == \"done\", or .duration"
	}
	switch want.Kind() {
	case ir.Number:
		if got == ir.Number {
			return mendDimension(v, text, want)
		}
	case ir.Bool:
		return "write true, false, or a comparison such as x > 0 or x != nil"
	case ir.String:
		if got == ir.List {
			return "for the mean of a list write sum(xs) / len(xs); for its text, str(" + text + ")"
		}
		return "turn it into text with str(" + text + ")"
	case ir.Choice:
		if got == ir.String {
			return "write the choice without quotes"
		}
	case ir.Object:
		if got == ir.String && (want.Name() == "host" || want.Name() == "link") {
			return "look it up by name with " + want.Name() + "(" + text + ")"
		}
		if got == ir.Process && want.Name() == "host" {
			return "write " + text + ".host for the host that it runs on"
		}
		if v.t.Name() == "stock" && want.Name() == "channel" {
			return "a stock holds no values; say how much, as in take(" + text + ", AMOUNT)"
		}
		if v.t.Name() == want.Name() && want.Elem() != nil {
			return "those that are kept together must hold one type"
		}
	case ir.Process:
		if got == ir.Object {
			return "name an activity or a service; to move data to a host, use transfer"
		}
		if got == ir.Process {
			return "processes that are kept together must receive one type; records with different fields count as one"
		}
	}
	if (got == ir.Family || got == ir.List) && want.Kind() != ir.List {
		return "pick one with " + text + "[...]"
	}
	if got == ir.Family {
		return "make a list of it with copy(" + text + ")"
	}
	return fmt.Sprintf("give %v here; a variable, a collection, a channel and a mailbox each keep one type", want)
}

func mendDimension(v value, text string, want *infer.Type) string {
	wanted, _ := want.Dim().Value()
	got, _ := v.t.Dim().Value()
	missing := wanted.Times(got, -1)
	switch {
	case isPlain(v.t) && wanted.Usual() != "" && v.Op == ir.Load && wanted.Usual() != "/s":
		return fmt.Sprintf("give %s a unit where it gets its value, as in 0%s, or write %[1]s * 1%[2]s", text, wanted.Usual())
	case isPlain(v.t) && wanted.Usual() == "/s":
		return fmt.Sprintf("give it a unit: %s / 1s", text)
	case isPlain(v.t) && wanted.Usual() != "" && v.Op == ir.Const && text[len(text)-1] >= '0' && text[len(text)-1] <= '9':
		return fmt.Sprintf("give it a unit: %s%s", text, wanted.Usual())
	case isPlain(v.t) && wanted.Usual() != "":
		return fmt.Sprintf("give it a unit: (%s) * 1%s", text, wanted.Usual())
	case isPlain(want) && got.Usual() != "":
		return fmt.Sprintf("divide it by a unit to get a plain number: (%s) / 1%s", text, got.Usual())
	case missing == units.Dim{Time: 1} || missing == units.Dim{Time: -1}:
		return fmt.Sprintf("%v is measured in units such as %s; the two differ by a factor of time", want, wanted.Usual())
	case wanted.Usual() != "":
		return fmt.Sprintf("%v is measured in units such as %s", want, wanted.Usual())
	}
	return "check the units of each factor"
}
