package snippet

import (
	"fmt"
	"go/ast"
	"go/parser"
	goprinter "go/printer"
	"go/token"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ast/astutil"

	"github.com/gsl-sim/gsl/internal/native"
)

// mostOnStack is the bytes of a variable that a frame may hold. Larger ones could fill the stack before maxDepth is reached.
const mostOnStack = 256

// coreForm takes the imports, the key, the fields of a core, the statements that set them, its exports and its methods.
const coreForm = `package core

import "reflect"
import "` + native.Module + `/internal/native"
%s
func init() { native.Linked[%q] = load }

type core struct {
%s}

func load(symbols []reflect.Value) map[string]reflect.Value {
c := new(core)
%sreturn map[string]reflect.Value{
%s}
}

func bind(field any, symbol reflect.Value) { reflect.ValueOf(field).Elem().Set(symbol) }

//go:noinline
func onHeap[T any]() *T { return new(T) }

// The conversion keeps the compiler from fusing this with an addition.
func product[T ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr |
~float32 | ~float64 | ~complex64 | ~complex128](x, y T) T {
return T(x * y)
}

%s`

// A coreWriter turns the core's variables and functions into the fields and methods of a struct, so that each machine has its own.
// It knows only the core's syntax, and nothing of how that was lowered.
type coreWriter struct {
	symbols []reflect.Value
	members map[string]bool
	imports []string // the package at index i is called pi

	fields, bindings, exports, methods strings.Builder
}

// GoSource returns the core as a package for the compiler.
func (p *Program) GoSource() string {
	file, err := parser.ParseFile(token.NewFileSet(), "core.go", p.core, parser.SkipObjectResolution)
	if err != nil {
		panic(err) // the lowering has written it
	}
	w := &coreWriter{symbols: p.newMachine(Hooks{}).symbolValues(), members: map[string]bool{}}
	w.addSymbols()
	functions := w.addMembers(file)
	for _, function := range functions {
		w.addMethod(function)
	}

	imports := ""
	for i, path := range w.imports {
		imports += fmt.Sprintf("import p%d %q\n", i, path)
	}
	return fmt.Sprintf(coreForm, imports, p.Key(), &w.fields, &w.bindings, &w.exports, &w.methods)
}

func (w *coreWriter) addSymbols() {
	for i, symbol := range w.symbols {
		t, value := symbol.Type(), fmt.Sprintf("symbols[%d]", i)
		switch {
		case isTypeSymbol(symbol):
			continue
		case symbol.CanAddr():
			t, value = reflect.PointerTo(t), value+".Addr()"
		}
		fmt.Fprintf(&w.fields, "S%d %s\n", i, w.typeText(t))
		fmt.Fprintf(&w.bindings, "bind(&c.S%d, %s)\n", i, value)
	}
}

func (w *coreWriter) addMembers(file *ast.File) (functions []*ast.FuncDecl) {
	for n := range ast.Preorder(file) {
		switch n := n.(type) {
		case *ast.FuncDecl:
			w.addMember(n.Name, "reflect.ValueOf(c.%s)")
			functions = append(functions, n)
		case *ast.GenDecl:
			if n.Tok == token.VAR && slices.Contains(file.Decls, ast.Decl(n)) {
				w.addVariables(n)
			}
		}
	}
	return functions
}

func (w *coreWriter) addVariables(declaration *ast.GenDecl) {
	for _, spec := range declaration.Specs {
		variables, _ := spec.(*ast.ValueSpec)
		t := goText(w.rewrite(variables.Type, nil))
		for _, name := range variables.Names {
			w.addMember(name, "reflect.ValueOf(&c.%s).Elem()")
			fmt.Fprintf(&w.fields, "%s %s\n", name, t)
		}
	}
}

func (w *coreWriter) addMember(name *ast.Ident, valueForm string) {
	w.members[name.Name] = true
	if name.IsExported() {
		fmt.Fprintf(&w.exports, "%q: %s,\n", name, fmt.Sprintf(valueForm, name))
	}
}

// addMethod also mends what only the compiler minds: a jump over declarations, a variable or label that is not used, and no return at the end.
func (w *coreWriter) addMethod(function *ast.FuncDecl) {
	signature := strings.TrimPrefix(goText(w.rewrite(function.Type, nil)), "func")
	fmt.Fprintf(&w.methods, "func (c *core) %s%s {\n", function.Name, signature)

	large := map[string]bool{}
	var statements []ast.Stmt
	for _, statement := range function.Body.List {
		if declaration, is := statement.(*ast.DeclStmt); is {
			w.addLocals(declaration, large)
		} else {
			statements = append(statements, statement)
		}
	}
	for n := range ast.Preorder(function.Body) {
		if labelled, is := n.(*ast.LabeledStmt); is {
			fmt.Fprintf(&w.methods, "if false { goto %s }\n", labelled.Label)
		}
	}
	for _, statement := range statements {
		fmt.Fprintln(&w.methods, goText(w.rewrite(statement, large)))
	}
	if function.Type.Results.NumFields() > 0 {
		w.methods.WriteString("panic(\"unreachable\")\n")
	}
	w.methods.WriteString("}\n\n")
}

func (w *coreWriter) addLocals(declaration *ast.DeclStmt, large map[string]bool) {
	for n := range ast.Preorder(declaration) {
		variables, is := n.(*ast.ValueSpec)
		if !is {
			continue
		}
		t := w.typeAt(variables.Type)
		text := goText(w.rewrite(variables.Type, nil))
		for _, name := range variables.Names {
			large[name.Name] = t != nil && t.Size() > mostOnStack
			if large[name.Name] {
				fmt.Fprintf(&w.methods, "%s := onHeap[%s](); _ = %[1]s\n", name, text)
			} else {
				fmt.Fprintf(&w.methods, "var %s %s; _ = %[1]s\n", name, text)
			}
		}
	}
}

// rewrite changes a node in place. What it puts in are names that hold any text, which the printer does not mind.
func (w *coreWriter) rewrite(root ast.Node, large map[string]bool) ast.Node {
	before := func(c *astutil.Cursor) bool {
		text := w.replacement(c, large)
		if text != "" {
			c.Replace(ast.NewIdent(text))
		}
		return text == ""
	}
	after := func(c *astutil.Cursor) bool {
		switch n := c.Node().(type) {
		case *ast.BinaryExpr:
			if n.Op == token.MUL {
				c.Replace(callOf("product", n.X, n.Y))
			}
		case *ast.CallExpr:
			widenFirst(n)
		}
		return true
	}
	return astutil.Apply(root, before, after)
}

// replacement returns the text that takes a node's place, or "".
func (w *coreWriter) replacement(c *astutil.Cursor, large map[string]bool) string {
	switch n := c.Node().(type) {
	case *ast.SelectorExpr:
		return w.symbolText(n)
	case *ast.CallExpr:
		if !isName(n.Fun, "new") {
			return ""
		}
		t := w.typeAt(n.Args[0])
		if t != nil && (t.Size() > mostOnStack || t.Size() == 0) { // on the heap, all that have no size share an address
			return "onHeap[" + w.typeText(t) + "]()"
		}
	case *ast.Ident:
		switch {
		case c.Name() == "Sel" || c.Name() == "Label":
		case w.members[n.Name]:
			return "c." + n.Name
		case large[n.Name]:
			return "(*" + n.Name + ")"
		}
	}
	return ""
}

// widenFirst makes a conversion to a small integer go through 64 bits, as yaegi's does. That decides what a float too large for it gives.
func widenFirst(call *ast.CallExpr) {
	switch {
	case isName(call.Fun, "int8", "int16", "int32"):
		call.Args[0] = callOf("int64", call.Args[0])
	case isName(call.Fun, "uint8", "uint16", "uint32"):
		call.Args[0] = callOf("uint64", call.Args[0])
	}
}

// symbolAt returns the index of the symbol that an expression names, or -1.
func symbolAt(e ast.Expr) int {
	selector, is := e.(*ast.SelectorExpr)
	if !is || !isName(selector.X, "h") {
		return -1
	}
	i, _ := strconv.Atoi(strings.TrimPrefix(selector.Sel.Name, "S")) // lowering.symbol has written it
	return i
}

// typeAt returns nil for a basic type.
func (w *coreWriter) typeAt(e ast.Expr) reflect.Type {
	i := symbolAt(e)
	if i < 0 {
		return nil
	}
	return w.symbols[i].Type().Elem()
}

func (w *coreWriter) symbolText(e ast.Expr) string {
	i := symbolAt(e)
	switch {
	case i < 0:
		return ""
	case isTypeSymbol(w.symbols[i]):
		return "(" + w.typeText(w.typeAt(e)) + ")"
	case w.symbols[i].CanAddr():
		return fmt.Sprintf("(*c.S%d)", i)
	}
	return fmt.Sprint("c.S", i)
}

func isName(e ast.Expr, names ...string) bool {
	name, is := e.(*ast.Ident)
	return is && slices.Contains(names, name.Name)
}

func callOf(function string, args ...ast.Expr) *ast.CallExpr {
	return &ast.CallExpr{Fun: ast.NewIdent(function), Args: args}
}

func goText(n ast.Node) string {
	var text strings.Builder
	_ = goprinter.Fprint(&text, token.NewFileSet(), n) // a builder takes all
	return text.String()
}
