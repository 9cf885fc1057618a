package snippet

import (
	"embed"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path"
	"reflect"
	"slices"
	"strings"
)

// The packages that snippets import are Go source too. What is generic, or
// calls back through an interface, is written out in these files. The rest is
// declared without a body, from the types of the compiled functions.
//
//go:embed library/*.txt
var libraryFiles embed.FS

// A compiled package is the part of one that gsl has built in.
type compiled struct {
	functions map[string]any
	types     []reflect.Type
}

// A library imports packages on demand.
type library struct {
	files     *token.FileSet
	units     map[string]*unit
	order     []*unit
	natives   map[string]reflect.Value // by the full names of their declarations
	hostTypes map[*types.TypeName]reflect.Type
	handles   map[*types.Var]reflect.Type // by the one field that the types are declared with
}

func newLibrary(files *token.FileSet) *library {
	return &library{
		files: files, units: map[string]*unit{}, natives: map[string]reflect.Value{},
		hostTypes: map[*types.TypeName]reflect.Type{}, handles: map[*types.Var]reflect.Type{},
	}
}

func libraryPaths() []string {
	return []string{"cmp", "container/heap", "errors", "fmt", "iter", "maps", "math", "math/bits", "slices", "sort", "strconv", "strings", "unicode", "unicode/utf8", simPath}
}

func (l *library) Import(importPath string) (*types.Package, error) {
	if known := l.units[importPath]; known != nil {
		return known.types, nil
	}
	built := compiledPackage(importPath)
	written, err := libraryFiles.ReadFile("library/" + path.Base(importPath) + ".txt")
	if err != nil {
		written = []byte("package " + path.Base(importPath) + "\n")
	}
	tree, err := parser.ParseFile(l.files, importPath, string(written)+l.declare(importPath, built), parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	made := checkUnit(importPath, l.files, []*ast.File{tree}, l, func(fault error) { err = fault })
	for _, t := range built.types {
		name, _ := made.types.Scope().Lookup(t.Name()).(*types.TypeName)
		l.hostTypes[name] = t
		fields, isStruct := name.Type().Underlying().(*types.Struct)
		if isStruct && isHandle(t) {
			l.handles[fields.Field(0)] = t
		}
	}
	l.units[importPath], l.order = &made, append(l.order, &made)
	return made.types, err
}

// isHandle reports whether a compiled type is closed to snippets, which may only point to it.
func isHandle(t reflect.Type) bool { return t.Kind() == reflect.Struct && !t.Field(0).IsExported() }

// handle returns the compiled type that t stands for if that is a handle, or else nil.
func (l *library) handle(t types.Type) reflect.Type {
	fields, ok := t.Underlying().(*types.Struct)
	if ok && fields.NumFields() == 1 {
		return l.handles[fields.Field(0)]
	}
	return nil
}

// declare writes the declarations of a compiled package.
func (l *library) declare(importPath string, built compiled) (text string) {
	for _, t := range built.types {
		text += "type " + t.Name() + " " + underlyingText(t) + "\n"
		for method := range reflect.PointerTo(t).Methods() {
			signature := signatureText(method.Type, 1)
			if isHandle(t) && !strings.Contains(signature, "?") {
				text += fmt.Sprintf("func (*%s) %s%s\n", t.Name(), method.Name, signature)
				l.natives[fmt.Sprintf("(*%s.%s).%s", importPath, t.Name(), method.Name)] = method.Func
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(built.functions)) {
		f, skipped := reflect.ValueOf(built.functions[name]), 0
		if takesMachine(f.Type()) {
			skipped = 1
		}
		text += "func " + name + signatureText(f.Type(), skipped) + "\n"
		l.natives[importPath+"."+name] = f
	}
	return text
}

func takesMachine(f reflect.Type) bool {
	return f.NumIn() > 0 && f.In(0) == reflect.TypeFor[*Machine]()
}

func signatureText(f reflect.Type, skipped int) string {
	var in, out []string
	for t := range f.Ins() {
		in = append(in, typeText(t))
	}
	for t := range f.Outs() {
		out = append(out, typeText(t))
	}

	if f.IsVariadic() {
		last := len(in) - 1
		in[last] = "..." + in[last][2:]
	}
	return "(" + strings.Join(in[skipped:], ", ") + ") (" + strings.Join(out, ", ") + ")"
}

// typeText writes a type as its own package would, with ? for what snippets cannot name.
func typeText(t reflect.Type) string {
	switch {
	case t == reflect.TypeFor[*box]() || t == reflect.TypeFor[any]():
		return "any"
	case t.Kind() == reflect.Interface && t.Name() != "error":
		return "?"
	case t.Name() != "":
		return t.Name()
	}
	return underlyingText(t)
}

func underlyingText(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Pointer:
		return "*" + typeText(t.Elem())
	case reflect.Slice:
		return "[]" + typeText(t.Elem())
	case reflect.Func:
		return "func" + signatureText(t, 0)
	case reflect.Struct:
		if isHandle(t) {
			return "struct{ hidden" + t.Name() + " [0]func() }"
		}
		fields := ""
		for field := range t.Fields() {
			fields += field.Name + " " + typeText(field.Type) + ";"
		}
		return "struct{" + fields + "}"
	}
	return t.Kind().String()
}
