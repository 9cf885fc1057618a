package snippet

import (
	"fmt"
	"go/types"
	"strings"
)

// nameOf writes a type as %T does.
func nameOf(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return basicType(t).String()
	case *types.Named:
		name := t.Obj().Name()
		if t.Obj().Pkg() != nil {
			name = t.Obj().Pkg().Name() + "." + name
		}
		var args []string
		for arg := range t.TypeArgs().Types() {
			args = append(args, nameOf(arg))
		}
		if args != nil {
			name += "[" + strings.Join(args, ",") + "]"
		}
		return name
	case *types.Pointer:
		return "*" + nameOf(t.Elem())
	case *types.Slice:
		return "[]" + nameOf(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), nameOf(t.Elem()))
	case *types.Map:
		return "map[" + nameOf(t.Key()) + "]" + nameOf(t.Elem())
	case *types.Signature:
		return "func" + signatureName(t)
	case *types.Struct:
		var fields []string
		for field := range t.Fields() {
			fields = append(fields, nameOf(field.Type()))
			if !field.Embedded() {
				fields[len(fields)-1] = field.Name() + " " + nameOf(field.Type())
			}
		}
		return "struct " + braced(fields)
	case *types.Interface:
		var methods []string
		for method := range t.Methods() {
			methods = append(methods, method.Name()+signatureName(method.Signature()))
		}
		return "interface " + braced(methods)
	}
	return t.String()
}

func braced(parts []string) string {
	if len(parts) == 0 {
		return "{}"
	}
	return "{ " + strings.Join(parts, "; ") + " }"
}

func signatureName(t *types.Signature) string {
	var in, out []string
	for v := range t.Params().Variables() {
		in = append(in, nameOf(v.Type()))
	}
	for v := range t.Results().Variables() {
		out = append(out, nameOf(v.Type()))
	}

	if t.Variadic() {
		last := len(in) - 1
		in[last] = "..." + in[last][2:]
	}

	name := "(" + strings.Join(in, ", ") + ")"
	if len(out) > 1 {
		return name + " (" + strings.Join(out, ", ") + ")"
	}
	return strings.Join(append([]string{name}, out...), " ")
}
