// Package tests tries the gsl command from outside, as its users and its peers see it.
package tests

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/gsl-sim/gsl/internal/testsize"
	"github.com/gsl-sim/gsl/interp"
)

// TestMain builds the command and puts it first on the PATH.
func TestMain(m *testing.M) {
	bin, err := os.MkdirTemp("", "gsl-tests-")
	if err != nil {
		panic(err)
	}
	status := 1

	// As a release is built. With cgo, the stacks of C's threads would use up the tight limits of the tests of memory.
	build := exec.Command("go", "build", "-o", bin, "../cmd/gsl")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	output, err := build.CombinedOutput()
	if err != nil {
		fmt.Printf("%v\n%s", err, output)
	} else if os.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH")) == nil {
		status = m.Run()
	}

	_ = os.RemoveAll(bin)
	os.Exit(status)
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "scripts", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// "unsealed FILE" takes off the last line, which :report adds.
		"unsealed": func(ts *testscript.TestScript, _ bool, args []string) {
			page, _, _ := strings.Cut(ts.ReadFile(args[0]), "<!-- written by gsl repl")
			ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(page), 0o600))
		},
		// "status N gsl ..." runs a command that must exit with N.
		"status": func(ts *testscript.TestScript, _ bool, args []string) {
			status := 0
			err := ts.Exec(args[1], args[2:]...)
			var exit *exec.ExitError
			if errors.As(err, &exit) {
				status = exit.ExitCode()
			} else {
				ts.Check(err)
			}

			if strconv.Itoa(status) != args[0] {
				ts.Fatalf("exit status %d, want %s", status, args[0])
			}
		},
	}})
}

// missing skips a test for want of something, except where GSL_TEST_ALL says that nothing may be missing.
func missing(t *testing.T, what string) {
	t.Helper()
	if testsize.Whole() {
		t.Fatalf("this test needs %s", what)
	}
	t.Skipf("needs %s", what)
}

// shared returns a path in the folder of other people's files and reference answers.
func shared(t *testing.T, path string) string {
	t.Helper()
	root := filepath.Join("..", "..", "shared")
	_, err := os.Stat(filepath.Join(root, "reference"))
	if err != nil {
		missing(t, "the folder shared beside the checkout")
	}
	return filepath.Join(root, path)
}

func gsl(t *testing.T, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	command := exec.Command("gsl", args...)
	command.Stderr = &stderr
	output, err := command.Output()
	if err != nil {
		t.Fatalf("gsl %s: %v\n%s%s", strings.Join(args, " "), err, output, stderr.String())
	}
	return string(output)
}

func run(t *testing.T, script string, flags ...string) (result interp.Result) {
	t.Helper()
	err := json.Unmarshal([]byte(gsl(t, append([]string{"run", script, "--json"}, flags...)...)), &result)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// rows returns a CSV file without its header.
func rows(t *testing.T, path string) [][]string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	all, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return all[1:]
}

func number(t *testing.T, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func near(got, want, tolerance float64) bool {
	return got == want || math.Abs(got-want) <= tolerance*math.Abs(want)
}

func write(t *testing.T, path, content string) string {
	t.Helper()
	err := os.WriteFile(path, []byte(content), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// newRun makes the declarations of a script or a platform file, in this process.
func newRun(t *testing.T, path string) *interp.Run {
	t.Helper()
	scenario, err := interp.Load(t.Context(), path, nil)
	if err != nil {
		t.Fatal(err)
	}
	made, err := scenario.NewRun(t.Context(), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return made
}
