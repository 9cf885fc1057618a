package snippet

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gsl-sim/gsl/internal/native"
	"github.com/gsl-sim/gsl/internal/testsize"
	"github.com/gsl-sim/gsl/lang/source"
)

var linkedPrograms = flag.Int("linked", 20, "how many generated programs to link, as --native does")

func compileText(t *testing.T, text string) *Program {
	t.Helper()
	file := &source.File{Path: "p.go", Text: text}
	program, faults := Compile([]Source{{Span: file.At(0, len(text))}})
	if faults != nil {
		t.Fatal(faults)
	}
	return program
}

func readText(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func writeText(t *testing.T, path, text string) {
	t.Helper()
	err := os.WriteFile(path, []byte(text), 0o600)
	if err != nil {
		t.Fatal(err)
	}
}

// runLinked builds one program with the cores of some texts, and returns what each of their functions Run... prints, in the order of their names.
func runLinked(t *testing.T, texts []string) []string {
	t.Helper()
	folder := t.TempDir()
	var cores []native.Core
	var paths []string
	for i, text := range texts {
		cores, paths = append(cores, compileText(t, text)), append(paths, filepath.Join(folder, fmt.Sprint(i, ".txt")))
		writeText(t, paths[i], text)
	}
	checkout, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	overlay, err := native.WriteOverlay(folder, checkout, "interp/internal/snippet/testdata/linked", cores)
	if err != nil {
		t.Fatal(err)
	}

	var stderr strings.Builder
	command := exec.Command("go", append([]string{"run", "-overlay", overlay, "./testdata/linked", separator}, paths...)...)
	command.Stderr = &stderr
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%v\n%.3000s", err, stderr.String())
	}
	return strings.Split(strings.TrimSuffix(string(output), separator), separator)
}

// unlikeTheCompiler is what gsl does in its own way, where a linked core must do as an interpreted one.
func unlikeTheCompiler() (texts []string) {
	for _, body := range []string{
		"m := map[int]int{}; for i := range 50 { m[i*7%50] = i }; for k := range m { fmt.Print(k, \" \") }",
		"for _, x := range []float64{300.5, -3e9, 5e9, 1e30} { fmt.Println(int8(x), int32(x), uint8(x), uint32(x), int(x), uint(x)) }",
		"x := 0.1; y := x * 10; fmt.Println(y - 1, new(struct{}) == new(struct{}))",
		"var s []int\nfmt.Println(1)\ns[3]++",
		"var f func(int) int; f = func(n int) int { return f(n+1) }; f(0)",
		"fmt.Println(deep(0)) }\nfunc deep(n int) int { var a [8000]int; a[n%8000] = n; return deep(n+1) + a[5]",
		"for { _ = make([]byte, 1<<20); fmt.Print(\".\") }",
	} {
		texts = append(texts, "package p\nimport \"fmt\"\nvar _ = fmt.Sprint\nfunc Run() { "+body+" }\n")
	}
	return texts
}

func TestLinkedCoresAgreeWithTheCompiler(t *testing.T) {
	if !testsize.Whole() {
		t.Skip("builds for long, so it needs GSL_TEST_ALL")
	}
	t.Parallel()
	generated := readText(t, "testdata/prelude.txt")
	var calls []string
	for seed := *firstSeed; seed < *firstSeed+*linkedPrograms; seed++ {
		generated += generate(seed)
		calls = append(calls, fmt.Sprintf("p0.Run%d()", seed))
	}
	slices.Sort(calls)
	texts := []string{strings.Replace(generated, "package main", "package p", 1)}
	written, _ := filepath.Glob("testdata/*.go")
	for i, path := range written {
		texts, calls = append(texts, readText(t, path)), append(calls, fmt.Sprintf("p%d.Run()", i+1))
	}
	files, imports := map[string]string{}, ""
	for i, text := range texts {
		files[fmt.Sprintf("p%d/p.go", i)] = text
		imports += fmt.Sprintf("import p%d \"m/p%[1]d\"\n", i)
	}
	want := compileAndRun(t, files, imports, calls)

	for _, text := range unlikeTheCompiler() {
		output, err := interpret(text, "Run", 2e8)
		if err != nil {
			output += err.Error()
		}
		texts, calls, want = append(texts, text), append(calls, text), append(want, output)
	}
	got := runLinked(t, texts)
	if len(got) != len(want) {
		t.Fatalf("%d outputs, want %d", len(got), len(want))
	}
	for i := range want {
		diff := cmp.Diff(strings.Split(want[i], "\n"), strings.Split(got[i], "\n"))
		if diff != "" {
			t.Errorf("%s\n(-want +linked)\n%.2000s", calls[i], diff)
		}
	}
}

func TestKeysTellCoresApart(t *testing.T) {
	key := func(declarations string) string { return compileText(t, "package p\n"+declarations).Key() }
	const plain = "func F(x []int) int { return len(x) + 2 }"
	if key(plain) != key("// moved\n\n"+strings.Replace(plain, "F", "G", 1)) {
		t.Error("a name or a comment has changed the key")
	}
	for _, other := range []string{strings.Replace(plain, "+", "-", 1), strings.Replace(plain, "[]int", "[]string", 1)} {
		if key(plain) == key(other) {
			t.Errorf("%s has the same key", other)
		}
	}
	library := readText(t, "testdata/library.go")
	first, second := compileText(t, library), compileText(t, library)
	if first.Key() != second.Key() {
		t.Error("one source has given two cores")
	}
}
