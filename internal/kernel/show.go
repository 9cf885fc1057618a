package kernel

import (
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/units"
)

const (
	shownDigits = 10
	// ShownDepth is how far lists, maps and records are followed into each other.
	ShownDepth = 8
)

// Show writes a value as print does.
func (r *Run) Show(v value.Value, t *ir.Type) string {
	switch {
	case v.IsNil():
		return "nil"
	case v.Missing():
		return "(no value)"
	}
	switch t.Kind {
	case ir.Number:
		return units.Format(v.Num, t.Dim, shownDigits)
	case ir.Bool:
		return strconv.FormatBool(v.Num != 0)
	case ir.String, ir.Choice:
		return v.Ref.Text
	case ir.Process:
		return r.Processes.Of(v).Name()
	case ir.Object:
		objects := r.Script.Registry.types[t.Name]
		return objects.code.Show(r.state(objects.feature), v)
	case ir.Profile:
		return "profile"
	case ir.Function:
		return "func"
	}
	var text strings.Builder
	r.writeCollection(&text, v.Ref, t, ShownDepth)
	return text.String()
}

// ShowQuoted is Show with quotes around a string.
func (r *Run) ShowQuoted(v value.Value, t *ir.Type) string {
	if t.Kind == ir.String && !v.Missing() {
		return strconv.Quote(v.Ref.Text)
	}
	return r.Show(v, t)
}

func (r *Run) writeCollection(text *strings.Builder, o *value.Object, t *ir.Type, depth int) {
	brackets, items := "[]", o.Items
	var keys []value.Value
	if t.Kind == ir.Map {
		keys, items = o.Keys(), o.Values()
	}
	if t.Kind == ir.Map || t.Kind == ir.Record {
		brackets = "{}"
	}

	text.WriteByte(brackets[0])
	separator := ""
	for i, item := range items {
		if depth == 0 || text.Len() > vm.MaxText {
			text.WriteString(separator + "...")
			break
		}
		if !item.Given() {
			continue
		}
		text.WriteString(separator)
		separator = ", "

		itemType := t.Elem
		switch t.Kind {
		case ir.Record:
			itemType = t.Fields[i].Type
			text.WriteString(t.Fields[i].Name + " = ")
		case ir.Map:
			text.WriteString(r.ShowQuoted(keys[i], t.Key) + ": ")
		}
		if item.Ref != nil && item.Ref.Kind >= value.List {
			r.writeCollection(text, item.Ref, itemType, depth-1)
		} else {
			text.WriteString(r.ShowQuoted(item, itemType))
		}
	}
	text.WriteByte(brackets[1])
}
