package toolchain

import (
	"debug/buildinfo"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/native"
	"github.com/gsl-sim/gsl/internal/testsize"
)

// A checkout is a tiny module with gsl's name.
type checkout struct {
	*testing.T
	folder string
}

const (
	mainText   = "package main\nimport \"" + native.Module + "/engine\"\nfunc main() { println(engine.Answer()) }\n"
	engineText = "package engine\nimport _ \"embed\"\n//go:embed table.txt\nvar table string\n//go:noinline\nfunc Answer() int { return len(table) + 1 }\n"
)

func newCheckout(t *testing.T) checkout {
	t.Helper()
	_, err := exec.LookPath("git")
	if err != nil {
		t.Skip("needs git")
	}
	c := checkout{t, t.TempDir()}
	c.write("go.mod", "module "+native.Module+"\ngo 1.26\n")
	c.write("cmd/gsl/main.go", mainText)
	c.write("engine/engine.go", engineText)
	c.write("engine/table.txt", "1")
	c.must("git", "init")
	c.must("git", "add", ".")
	c.must("git", "-c", "user.name=a", "-c", "user.email=a@example.org", "commit", "-m", "a")
	return c
}

func (c checkout) write(name, text string) {
	c.Helper()
	path := filepath.Join(c.folder, name)
	if os.MkdirAll(filepath.Dir(path), 0o700) != nil || os.WriteFile(path, []byte(text), 0o600) != nil {
		c.Fatal("cannot write ", path)
	}
}

func (c checkout) must(program string, args ...string) {
	c.Helper()
	_, err := (&builder{checkout: c.folder}).run(c.Context(), nil, program, args...)
	if err != nil {
		c.Fatal(err)
	}
}

// built returns the builder that a program would have.
func (c checkout) built(flags ...string) *builder {
	c.Helper()
	program := filepath.Join(c.TempDir(), "renamed")
	c.must("go", append(append([]string{"build", "-o", program}, flags...), "./cmd/gsl")...)
	info, err := buildinfo.ReadFile(program)
	if err != nil {
		c.Fatal(err)
	}
	return &builder{program, info, "go", c.folder}
}

func (c checkout) expect(b *builder, accepted bool, when string) {
	c.Helper()
	err := b.verifySource(c.Context(), c.TempDir())
	if accepted && err != nil || !accepted && (err == nil || !strings.Contains(err.Error(), "could give other results")) {
		c.Errorf("%s: got %v", when, err)
	}
}

func TestOnlyTheProgramsOwnSourceIsAccepted(t *testing.T) {
	if !testsize.Whole() {
		t.Skip("runs the go command often, so it needs GSL_TEST_ALL")
	}
	c := newCheckout(t)
	release := c.built("-buildvcs=false", "-ldflags=-s -w")
	c.expect(release, true, "a release")
	stamped := c.built("-buildvcs=true")

	c.write("mine/policy.go", "package mine\n")
	c.write("engine/engine_test.go", "package engine\n")
	c.expect(stamped, true, "a commit, with files of the user's")

	c.write("engine/engine.go", strings.Replace(engineText, "+ 1", "+ 2", 1))
	c.expect(release, false, "a release, with a function changed")
	c.expect(stamped, false, "a commit, with a function changed")
}

func TestWhichFilesCouldChangeAResult(t *testing.T) {
	var inputs []string
	for _, name := range []string{"engine", "engine/table.txt", "examples", "examples/policies/backfill.go"} {
		inputs = append(inputs, native.Module+"/"+name)
	}
	for file, want := range map[string]bool{
		"go.mod": true, "engine/new.go": true, "engine/table.txt": true, "examples/examples.go": true, "vendor/a/a.go": true,
		"": false, "README.md": false, "engine/new_test.go": false, "engine/notes.txt": false, "examples/policies/backfill.go": false,
	} {
		if touchesProgram([]string{file}, inputs) != want {
			t.Errorf("%q: want %v", file, want)
		}
	}
}
