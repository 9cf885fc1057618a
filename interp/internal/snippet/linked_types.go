package snippet

import (
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strings"
)

// typeText writes a type for the compiler, and imports the packages that it names.
func (w *coreWriter) typeText(t reflect.Type) string {
	if t.Name() != "" {
		return w.namedText(t)
	}
	switch t.Kind() {
	case reflect.Pointer:
		return "*" + w.typeText(t.Elem())
	case reflect.Slice:
		return "[]" + w.typeText(t.Elem())
	case reflect.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), w.typeText(t.Elem()))
	case reflect.Func:
		return "func(" + w.typesText(t.Ins()) + ") (" + w.typesText(t.Outs()) + ")"
	case reflect.Struct:
		var fields []string
		for field := range t.Fields() {
			fields = append(fields, field.Name+" "+w.typeText(field.Type))
		}
		return "struct{" + strings.Join(fields, "; ") + "}"
	}
	return t.String()
}

func (w *coreWriter) typesText(all iter.Seq[reflect.Type]) string {
	var texts []string
	for t := range all {
		texts = append(texts, w.typeText(t))
	}
	return strings.Join(texts, ", ")
}

func (w *coreWriter) namedText(t reflect.Type) string {
	name, path := t.Name(), t.PkgPath()
	switch path {
	case "":
		return name
	case reflect.TypeFor[box]().PkgPath():
		name = "Core" + strings.ToUpper(name[:1]) + name[1:]
	}
	if !slices.Contains(w.imports, path) {
		w.imports = append(w.imports, path)
	}
	return fmt.Sprintf("p%d.%s", slices.Index(w.imports, path), name)
}
