package snippet

import (
	"go/build"
	"go/importer"
	"go/token"
	"go/types"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// Each name that snippets get must have the type that the compiler gives it, and sim must be there whole.
func TestTheLibraryIsDeclaredAsGoDeclaresIt(t *testing.T) {
	root, err := exec.CommandContext(t.Context(), "go", "env", "GOROOT").Output()
	if err != nil {
		t.Fatal(err)
	}
	build.Default.GOROOT = strings.TrimSpace(string(root)) // a test built with -trimpath does not know it
	t.Parallel()
	files := token.NewFileSet()
	ours, theirs := newLibrary(files), importer.ForCompiler(files, "source", nil)
	for _, path := range libraryPaths() {
		own, err := ours.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		official, err := theirs.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range append(own.Scope().Names(), official.Scope().Names()...) {
			a, b := own.Scope().Lookup(name), official.Scope().Lookup(name)
			if !token.IsExported(name) || a == nil && path != simPath {
				continue
			}
			if a == nil || b == nil || outline(a) != outline(b) {
				t.Errorf("%s.%s is %v, and should be %v", path, name, a, b)
			}
		}
	}
}

// outline describes an object without the names of its parameters, of either kind.
func outline(o types.Object) string {
	signature, isFunc := o.Type().(*types.Signature)
	if c, isConstant := o.(*types.Const); isConstant {
		return c.Val().String()
	} else if !isFunc {
		return ""
	}
	text := signatureName(signature)
	for param := range signature.TypeParams().TypeParams() {
		text = regexp.MustCompile(`\b`+param.Obj().Name()+`\b`).ReplaceAllString(text, strings.Repeat("?", 1+param.Index()))
	}
	return text
}
