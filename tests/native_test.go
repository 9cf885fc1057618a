//go:build linux

package tests

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gsl-sim/gsl/internal/testsize"
)

// An ending is all that a command leaves.
type ending struct {
	Status         int
	Stdout, Stderr string
	Files          map[string]string
}

// A nativeUser has a cache of programs of their own, and names this checkout.
type nativeUser struct {
	*testing.T
	cache       string
	environment []string
}

func newNativeUser(t *testing.T) nativeUser {
	t.Helper()
	goCache, err := exec.Command("go", "env", "GOCACHE").Output()
	if err != nil {
		t.Fatal(err)
	}
	u := nativeUser{T: t, cache: t.TempDir(), environment: os.Environ()}
	return u.with("XDG_CACHE_HOME="+u.cache, "GOCACHE="+strings.TrimSpace(string(goCache)), "GOPROXY=off", "GSL_SOURCE="+u.absolute(".."))
}

func (u nativeUser) with(variables ...string) nativeUser {
	u.environment = slices.Concat(u.environment, variables)
	return u
}

func (u nativeUser) absolute(path string) string {
	path, err := filepath.Abs(path)
	if err != nil {
		u.Fatal(err)
	}
	return path
}

func (u nativeUser) programs() []string {
	all, _ := filepath.Glob(filepath.Join(u.cache, "gsl", "native", "gsl-*"))
	return all
}

// do runs a program in a folder, and reads the files that out then has there.
func (u nativeUser) do(folder, program string, args ...string) ending {
	u.Helper()
	var stdout, stderr strings.Builder
	command := exec.Command(program, args...)
	command.Dir, command.Env = folder, u.environment
	command.Stdout, command.Stderr = &stdout, &stderr
	err := command.Run()
	if command.ProcessState == nil {
		u.Fatal(err)
	}

	files := map[string]string{}
	entries, _ := os.ReadDir(filepath.Join(folder, "out"))
	for _, entry := range entries {
		if !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			files[entry.Name()] = read(u.T, filepath.Join(folder, "out", entry.Name()))
		}
	}
	return ending{command.ProcessState.ExitCode(), stdout.String(), stderr.String(), files}
}

// agree holds a program under --native to gsl without it.
func (u nativeUser) agree(program string, args ...string) ending {
	u.Helper()
	want := u.do(u.TempDir(), "gsl", args...)
	diff := cmp.Diff(want, u.do(u.TempDir(), program, append(args, "--native")...))
	if diff != "" {
		u.Errorf("%v\n(-interpreted +native)\n%.2000s", args, diff)
	}
	return want
}

func TestNativeSaysWhatIsMissing(t *testing.T) {
	t.Parallel()
	u := newNativeUser(t)
	script := u.absolute("../examples/policies/backfill.gsl")
	other := t.TempDir()
	write(t, filepath.Join(other, "go.mod"), "module github.com/gsl-sim/gsl\ngo 1.26\n")
	err := os.MkdirAll(filepath.Join(other, "cmd", "gsl"), 0o700)
	if err != nil {
		t.Fatal(err)
	}
	write(t, filepath.Join(other, "cmd", "gsl", "main.go"), "package main\nfunc main() {}\n")

	for _, c := range []struct {
		variable, want string
		args           []string
	}{
		{"PATH=", "no go on the PATH\n  install go1.", []string{"run"}},
		{"PATH=", "no go on the PATH", []string{"run", "--runs=2"}},
		{"PATH=", "no go on the PATH", []string{"compare", "--vary", "jobs=1,2"}},
		{"PATH=", "no go on the PATH", []string{"find", "--least", "jobs=1..2", "--such-that", "now > 1s"}},
		{"PATH=", "no go on the PATH", []string{"gap"}},
		{"PATH=", "no go on the PATH", []string{"fit", "--free", "jobs=1..9:1", "--data", write(t, filepath.Join(other, "seen.csv"), "ours\n5\n")}},
		{"PATH=", "does not go with --watch", []string{"run", "--watch"}},
		{"GSL_SOURCE=" + t.TempDir(), "which is no checkout of gsl", []string{"sweep"}},
		{"GSL_SOURCE=" + other, "could give other results", []string{"run"}},
		{"XDG_CACHE_HOME=" + script, "cannot keep its programs", []string{"run"}},
	} {
		got := u.with(c.variable).do(t.TempDir(), "gsl", append(c.args, script, "--native", "--out", "out")...)
		if got.Status != 2 || !strings.Contains(got.Stderr, c.want) || got.Stdout != "" || len(got.Files)+len(u.programs()) > 0 {
			t.Errorf("%s %v: got %+v, want %q", c.variable, c.args, got, c.want)
		}
	}
}

func TestNativeNeedsNothingWithNoGoToCompile(t *testing.T) {
	t.Parallel()
	u := newNativeUser(t).with("PATH=", "GSL_SOURCE=nowhere")
	for text, status := range map[string]int{"activity { print(1) }": 0, "go { func F() int { return } }": 2} {
		script := write(t, filepath.Join(t.TempDir(), "s.gsl"), text)
		for _, command := range []string{"run", "sweep"} {
			got := u.agree("gsl", command, script)
			if got.Status != status {
				t.Errorf("%s of %s: got %+v", command, text, got)
			}
		}
	}
}

func (u nativeUser) examplesWithGo() (scripts []string) {
	hasGo := regexp.MustCompile(`(?m)^go `).MatchString
	err := filepath.WalkDir(u.absolute("../examples"), func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".gsl" && hasGo(read(u.T, path)) {
			scripts = append(scripts, path)
		}
		return err
	})
	if err != nil || len(scripts) == 0 {
		u.Fatal("no examples: ", err)
	}
	return scripts
}

// One build serves all of this, since a sweep's program has the Go of each point.
func TestNativeGivesTheSameBytes(t *testing.T) {
	if !testsize.Whole() {
		t.Skip("builds gsl again, so it needs GSL_TEST_ALL")
	}
	t.Parallel()
	u, folder := newNativeUser(t), t.TempDir()
	panics := write(t, filepath.Join(folder, "panics.gsl"), "go {\n  func At(i int) int { return []int{1}[i] }\n}\nactivity { wait(2s); print(At(3)) }\n")
	scripts := append(u.examplesWithGo(), panics)
	chooser := write(t, filepath.Join(folder, "chooser.gsl"), "param chosen = \"panics.gsl\"\nimport chosen\n")
	sweep := func(more ...string) []string {
		return append([]string{"sweep", chooser, "--vary", "chosen=" + strings.Join(scripts, ","), "--out", "out", "--json"}, more...)
	}
	want := u.agree("gsl", sweep("--runs=1")...)
	if len(u.programs()) != 1 || want.Status != 1 || want.Files["runs.csv"] == "" {
		t.Fatalf("the cache has %v after %.2000v", u.programs(), want)
	}
	program := u.programs()[0]

	for _, script := range scripts {
		u.agree(program, "run", script, "--json", "--out", "out")
	}
	unknown := write(t, filepath.Join(folder, "unknown.gsl"), "go { func At(i int) int { return i * i } }\nexpect At(3) == 9\n")
	got := u.do(folder, program, "run", unknown, "--native", "--strict")
	if got.Status != 0 || !strings.Contains(got.Stderr, "Some Go code is interpreted") {
		t.Errorf("with Go that is not linked: %+v", got)
	}

	u.useSlurm(want, sweep("--runs=1"))
	u.interrupt(sweep("--runs=1000", "--native"))
	if len(u.programs()) != 1 {
		t.Errorf("the cache has %v", u.programs())
	}
}

// mockSbatch notes the program of its one task, and does that at once, with no toolchain and no cache.
const mockSbatch = `shift $(($# - 4))
printf %s "$2" > program
PATH= XDG_CACHE_HOME=/nowhere SLURM_ARRAY_TASK_ID=0 /bin/sh "$@"
echo 7`

// useSlurm does a sweep on a mock, and then resumes it without --native.
func (u nativeUser) useSlurm(want ending, sweep []string) {
	folder, bin := u.TempDir(), u.TempDir()
	for name, text := range map[string]string{"sbatch": mockSbatch, "squeue": "", "scontrol": "", "scancel": ""} {
		err := os.WriteFile(filepath.Join(bin, name), []byte("#!/bin/sh\n"+text+"\n"), 0o700)
		if err != nil {
			u.Fatal(err)
		}
	}
	onSlurm := append(sweep, "--native", "--on=slurm", "--chunk=100", "--disk-lag=0s", "--retries=0")
	got := u.with("PATH="+bin+":"+os.Getenv("PATH")).do(folder, "gsl", onSlurm...)
	if got.Stdout != want.Stdout {
		u.Fatalf("on Slurm: %s", got.Stderr)
	}
	program := read(u.T, filepath.Join(folder, "program"))
	if !strings.HasPrefix(program, folder) || read(u.T, program) != read(u.T, u.programs()[0]) {
		u.Errorf("the nodes are given %s", program)
	}
	got = u.do(folder, "gsl", sweep...)
	if got.Stdout != want.Stdout || !strings.Contains(got.Stderr, "and did 0 more") {
		u.Errorf("after Slurm: %s", got.Stderr)
	}
}

func (u nativeUser) interrupt(sweep []string) {
	var stderr strings.Builder
	command := exec.Command("gsl", sweep...)
	command.Dir, command.Env, command.Stderr = u.TempDir(), u.environment, &stderr
	err := command.Start()
	if err != nil {
		u.Fatal(err)
	}
	await(u.T, "the folder", func() bool {
		_, err := os.Stat(filepath.Join(command.Dir, "out"))
		return err == nil
	})
	_ = command.Process.Signal(os.Interrupt) // the status tells
	_ = command.Wait()
	if command.ProcessState.ExitCode() != 1 || !strings.Contains(stderr.String(), "the same command does the rest") {
		u.Errorf("%v: %s", command.ProcessState, &stderr)
	}
}
