package tests

import (
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gsl-sim/gsl/interp"
)

var extendAPI = flag.Bool("api", false, "add new exported names to api.txt")

// exported lists what the packages for Go programs offer, a line for each name.
func exported(t *testing.T) (lines []string) {
	t.Helper()
	for _, folder := range []string{"interp", "stdlib/sim"} {
		paths, _ := filepath.Glob("../" + folder + "/*.go")
		for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			ast.FileExports(file)
			ast.Inspect(file, func(n ast.Node) bool {
				names, deeper := declared(n)
				for _, name := range names {
					lines = append(lines, file.Name.Name+"."+name)
				}
				return deeper
			})
		}
	}
	return lines
}

func declared(n ast.Node) (names []string, deeper bool) {
	switch n := n.(type) {
	case *ast.FuncDecl:
		name := n.Name.Name
		if n.Recv != nil {
			name = strings.TrimPrefix(types.ExprString(n.Recv.List[0].Type), "*") + "." + name
		}
		if token.IsExported(name) {
			names = append(names, name+" "+types.ExprString(n.Type))
		}
	case *ast.ValueSpec:
		for _, name := range n.Names {
			names = append(names, name.Name)
		}
	case *ast.TypeSpec:
		borrowed, found := borrowedStructs()[n.Name.Name]
		record, isStruct := n.Type.(*ast.StructType)
		if found && !isStruct {
			return fieldsOf(borrowed), false
		}
		if !isStruct {
			return []string{n.Name.Name + " " + types.ExprString(n.Type)}, false
		}
		names = append(names, n.Name.Name+" struct")
		for _, field := range record.Fields.List {
			for _, name := range field.Names {
				names = append(names, n.Name.Name+"."+name.Name+" "+types.ExprString(field.Type))
			}
		}
	default:
		deeper = true
	}
	return names, deeper
}

// borrowedStructs are declared with the fields of an internal type, which are then released too.
func borrowedStructs() map[string]reflect.Type {
	return map[string]reflect.Type{"Plan": reflect.TypeFor[interp.Plan](), "Run": reflect.TypeFor[interp.Run]()}
}

func fieldsOf(record reflect.Type) []string {
	names := []string{record.Name() + " struct"}
	for field := range record.Fields() {
		if field.IsExported() {
			names = append(names, record.Name()+"."+field.Name+" "+field.Type.String())
		}
	}
	return names
}

// A name that has been released stays for good, so none comes or goes unnoticed.
func TestExportedNamesAreThoseListed(t *testing.T) {
	now, listed := slices.Sorted(slices.Values(exported(t))), strings.Split(strings.TrimSpace(read(t, "api.txt")), "\n")
	if *extendAPI {
		listed = slices.Compact(slices.Sorted(slices.Values(append(listed, now...))))
		write(t, "api.txt", strings.TrimSpace(strings.Join(listed, "\n"))+"\n")
	}

	difference := cmp.Diff(listed, now)
	if difference != "" {
		t.Errorf("put back what is gone, and list what is new with go test ./tests -run Exported -api\n%s", difference)
	}
}
