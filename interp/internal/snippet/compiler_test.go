package snippet

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gsl-sim/gsl/internal/testsize"
	"github.com/gsl-sim/gsl/lang/source"
)

var (
	programs  = flag.Int("programs", testsize.Pick(30, 150), "how many generated programs to hold against the compiler")
	firstSeed = flag.Int("first", 0, "the seed of the first of them")
)

// interpret runs a function of a Go file, within a budget of steps, and returns what it prints.
func interpret(text, function string, budget int) (output string, err error) {
	file := &source.File{Path: "p.go", Text: text}
	program, faults := Compile([]Source{{Span: file.At(0, len(text))}})
	if faults != nil {
		return "", faults
	}
	var printed strings.Builder
	m, err := program.Start(Hooks{
		Print: func(text string) error {
			printed.WriteString(text)
			return nil
		},
		Spend: func(steps int) error {
			budget -= steps
			if budget < 0 {
				return source.Errorf(source.Span{}, "out of steps")
			}
			return nil
		},
	})
	defer func() {
		fault := recover()
		if fault != nil {
			abort, _ := fault.(Abort)
			output, err = printed.String(), abort.Err
		}
	}()
	for _, e := range program.Exports {
		if e.Name == function && err == nil && e.Type != nil && e.Type.NumIn() == 0 {
			m.Func(e).Call(nil)
		}
	}
	return printed.String(), err
}

const separator = "\n=== next ===\n"

// compileAndRun builds a module whose main calls some functions, and returns what each prints.
func compileAndRun(t *testing.T, files map[string]string, imports string, calls []string) []string {
	t.Helper()
	folder := t.TempDir()
	files["go.mod"] = "module m\ngo 1.26\n"
	files["main.go"] = fmt.Sprintf("package main\nimport \"fmt\"\n%s\nfunc main() {\n%s\nfmt.Print()}\n", imports, strings.Join(calls, fmt.Sprintf("; fmt.Print(%q)\n", separator)))
	for name, text := range files {
		path := filepath.Join(folder, name)
		if os.MkdirAll(filepath.Dir(path), 0o700) != nil || os.WriteFile(path, []byte(text), 0o600) != nil {
			t.Fatal("cannot write ", path)
		}
	}
	var stderr strings.Builder
	// With -trimpath, Go's cache serves the next run too, though its folder is another.
	command := exec.Command("go", "run", "-trimpath", "-gcflags=-N -l", ".")
	command.Dir, command.Stderr = folder, &stderr
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%v\n%.3000s", err, stderr.String())
	}
	return strings.Split(string(output), separator)
}

func agree(t *testing.T, name, text, function, want string) {
	t.Helper()
	got, err := interpret(text, function, 1e10)
	diff := cmp.Diff(strings.Split(want, "\n"), strings.Split(got, "\n"))
	if diff != "" || err != nil {
		t.Errorf("%s: %v\n(-compiler +gsl)\n%.2000s", name, err, diff)
	}
}

func TestGeneratedProgramsAgreeWithTheCompiler(t *testing.T) {
	prelude, err := os.ReadFile("testdata/prelude.txt")
	if err != nil {
		t.Fatal(err)
	}
	const batch = 75
	for first := *firstSeed; first < *firstSeed+*programs; first += batch {
		t.Run(fmt.Sprint(first), func(t *testing.T) {
			t.Parallel()
			var texts, calls []string
			for seed := first; seed < min(first+batch, *firstSeed+*programs); seed++ {
				texts, calls = append(texts, generate(seed)), append(calls, fmt.Sprintf("Run%d()", seed))
			}
			for i, want := range compileAndRun(t, map[string]string{"all.go": string(prelude) + strings.Join(texts, "")}, "", calls) {
				agree(t, fmt.Sprint("seed ", first+i), string(prelude)+texts[i], fmt.Sprint("Run", first+i), want)
			}
		})
	}
}

// The written programs go where the generator does not: yaegi's known faults, corners of the language, and the library.
func TestWrittenProgramsAgreeWithTheCompiler(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob("testdata/*.go")
	files, imports := map[string]string{}, ""
	var calls []string
	for i, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files[fmt.Sprintf("p%d/p.go", i)], imports, calls = string(text), imports+fmt.Sprintf("import p%d \"m/p%[1]d\"\n", i), append(calls, fmt.Sprintf("p%d.Run()", i))
	}
	for i, want := range compileAndRun(t, files, imports, calls) {
		agree(t, paths[i], files[fmt.Sprintf("p%d/p.go", i)], "Run", want)
	}
}

func FuzzSnippet(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.go")
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		f.Add(string(text))
	}
	f.Add("package p\ntype T struct{ a [2]*T }\nfunc Run() { var t T; for i := range 3 { defer func() { t.a[i] = &t }() } }")
	f.Fuzz(func(t *testing.T, text string) {
		_, err := interpret(text, "Run", 1e7)
		if err != nil && (strings.Contains(err.Error(), "please report") || !strings.HasPrefix(err.Error(), "p.go:")) {
			t.Error(err)
		}
	})
}
