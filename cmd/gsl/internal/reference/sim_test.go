package reference

import (
	"flag"
	"go/ast"
	"go/doc"
	"go/format"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "write sim.txt anew")

func TestSimPageIsCurrent(t *testing.T) {
	var files []*ast.File
	set := token.NewFileSet()
	paths, _ := filepath.Glob("../../../../stdlib/sim/*.go")
	for _, path := range paths {
		file, err := parser.ParseFile(set, path, nil, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, file)
	}
	sim, err := doc.NewFromFiles(set, files, "sim")
	if err != nil {
		t.Fatal(err)
	}
	page := "package sim\n" + wrap(sim.Doc, 2)
	add := func(declaration ast.Node, help string) {
		var text strings.Builder
		_ = format.Node(&text, set, declaration) // a Builder never fails
		page += "\n" + regexp.MustCompile(`(?m)\n$| (facts\.Handle.*|struct \{\s*// contains filtered.*\s*\})`).ReplaceAllString(text.String(), "") + "\n" + wrap(help, 2)
	}
	addAll := func(values []*doc.Value, funcs ...*doc.Func) {
		for _, v := range values {
			add(v.Decl, v.Doc)
		}
		for _, f := range funcs {
			add(f.Decl, f.Doc)
		}
	}
	addAll(sim.Consts, sim.Funcs...)
	for _, kind := range sim.Types {
		add(kind.Decl, kind.Doc)
		addAll(kind.Consts, append(kind.Funcs, kind.Methods...)...)
	}
	if *update {
		err = os.WriteFile("sim.txt", []byte(page), 0o600)
	}
	if err != nil || page != simPage && !*update {
		t.Errorf("sim.txt is stale: go test ./cmd/gsl/internal/reference -update (%v)", err)
	}
}
