package snippet

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// Each name that snippets get must have the type that the compiler gives it, and sim must be there whole.
func TestTheLibraryIsDeclaredAsGoDeclaresIt(t *testing.T) {
	t.Parallel()
	files := token.NewFileSet()
	ours, theirs := newLibrary(files), importer.ForCompiler(files, "gc", exportData(t))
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

// exportData opens what the compiler has written of the library's packages, which is far quicker than checking their sources.
func exportData(t *testing.T) importer.Lookup {
	t.Helper()
	args := append([]string{"list", "-export", "-f", "{{.ImportPath}} {{.Export}}"}, libraryPaths()...)
	listed, err := exec.CommandContext(t.Context(), "go", args...).Output()
	if err != nil {
		t.Fatal(err)
	}

	files := map[string]string{}
	for line := range strings.Lines(string(listed)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		files[path] = file
	}
	return func(path string) (io.ReadCloser, error) { return os.Open(files[path]) }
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
