package recording

import (
	"strings"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
)

// kindOf tells messages apart: by their field kind or else the first text in the value, up to any digit. It is empty if there is none.
func kindOf(v value.Value, t *ir.Type) string {
	const longest, deepest = 24, 4
	text := shorten(leadingText(v, t, deepest), longest)
	end := strings.IndexAny(text+"\n", "\n0123456789")
	return strings.TrimRight(text[:end], " :#=-_")
}

// leadingText looks only at the first value of a list or a map, so a large value costs no more than a small one.
func leadingText(v value.Value, t *ir.Type, depth int) string {
	if depth == 0 || v.Ref == nil || v.Missing() {
		return ""
	}
	switch {
	case t.Kind == ir.String:
		return v.Ref.Text
	case t.Kind == ir.Record:
		return leadingField(v.Ref.Items, t.Fields, depth-1)
	case (t.Kind == ir.List || t.Kind == ir.Map) && len(v.Ref.Items) > 0:
		return leadingText(v.Ref.Items[0], t.Elem, depth-1)
	}
	return ""
}

func leadingField(items []value.Value, fields []ir.Field, depth int) (leading string) {
	for i, item := range items {
		text := leadingText(item, fields[i].Type, depth)
		if leading == "" || fields[i].Name == "kind" && text != "" {
			leading = text
		}
	}
	return leading
}
