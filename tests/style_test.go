package tests

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func hasCall(n ast.Node) bool {
	for inner := range ast.Preorder(n) {
		if _, isCall := inner.(*ast.CallExpr); isCall {
			return true
		}
	}
	return false
}

// isStep allows an init statement only to name something, such as an entry of a map.
func isStep(init ast.Stmt) bool {
	if init == nil {
		return false
	}
	assignment, isAssignment := init.(*ast.AssignStmt)
	return !isAssignment || assignment.Tok != token.DEFINE || hasCall(assignment)
}

func hidesStep(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.IfStmt:
		return isStep(n.Init)
	case *ast.SwitchStmt:
		return isStep(n.Init)
	case *ast.TypeSwitchStmt:
		return isStep(n.Init)
	case *ast.ForStmt:
		_, startsWithCall := n.Init.(*ast.ExprStmt)
		worksInCondition := len(n.Body.List) == 0 && n.Cond != nil && hasCall(n.Cond)
		return startsWithCall || worksInCondition
	}
	return false
}

// hiddenSteps returns the lines of a Go file's text where the head of a statement hides a step.
func hiddenSteps(t *testing.T, path, text string) (lines []int) {
	t.Helper()
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, text, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}

	for n := range ast.Preorder(file) {
		if hidesStep(n) {
			lines = append(lines, files.Position(n.Pos()).Line)
		}
	}
	return lines
}

func TestNoHeadHidesAStep(t *testing.T) {
	checked := 0
	err := filepath.WalkDir("..", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == "testdata" || path != ".." && strings.HasPrefix(entry.Name(), ".")):
			return fs.SkipDir
		case entry.IsDir() || filepath.Ext(path) != ".go":
			return nil
		}

		checked++
		for _, line := range hiddenSteps(t, path, read(t, path)) {
			t.Errorf("%s:%d: this head hides a step; give it a line of its own", path, line)
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d files: %v", checked, err)
	}
}

func TestHiddenStepsAreSeen(t *testing.T) {
	for statement, hides := range map[string]bool{
		"if err := f(); err != nil {}":        true,
		"if n := len(s); n > 0 {}":            true,
		"if f(); x {}":                        true,
		"if n++; n > m {}":                    true,
		"if x = y; x {}":                      true,
		"if x {} else if y := f(); y {}":      true,
		"switch x := f(); x {}":               true,
		"switch f(); x.(type) {}":             true,
		"for f(); x; { g() }":                 true,
		"for f() {}":                          true,
		"_ = func() { if f(); x {} }":         true,
		"if v, ok := m[k]; ok {}":             false,
		"if v, ok := x.(T); ok && f(v) {}":    false,
		"switch v := x.(type) {}":             false,
		"for i := len(s); i > 0; i-- { f() }": false,
		"for f() { g() }":                     false,
	} {
		var want []int
		if hides {
			want = []int{3}
		}
		got := hiddenSteps(t, "p.go", "package p\nfunc _() {\n"+statement+"\n}")
		if !slices.Equal(got, want) {
			t.Errorf("%s: reported lines %v, want %v", statement, got, want)
		}
	}
}
