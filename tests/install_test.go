package tests

import (
	"crypto/sha256"
	"debug/elf"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/testsize"
)

func command(t *testing.T, folder string, env []string, args ...string) string {
	t.Helper()
	_, err := exec.LookPath(args[0])
	if err != nil {
		missing(t, args[0])
	}

	c := exec.Command(args[0], args[1:]...)
	c.Dir, c.Env = folder, env
	output, err := c.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", strings.Join(args, " "), err, output)
	}
	return string(output)
}

// passesItsExamples gives a program an empty folder and an empty environment.
// TestExamplesCheckThemselves runs every example, so by default a few will do: those with Go code or data files.
func passesItsExamples(t *testing.T, program string) {
	t.Helper()
	folder, bare := t.TempDir(), []string{"PATH="}
	command(t, folder, bare, program, "examples", "--out", "my studies")
	command(t, folder, bare, program, "examples", "solutions", "--out", "my studies")
	scripts, _ := filepath.Glob("../examples/*/*.gsl")
	copies, _ := filepath.Glob(filepath.Join(folder, "my studies", "*", "*.gsl"))
	if len(copies) != len(scripts) {
		t.Errorf("%d scripts were copied, want %d", len(copies), len(scripts))
	}

	args := []string{program, "test", "my studies"}
	count := len(scripts) - 1 // one script is a part of another
	if !testsize.Whole() {
		few := []string{"my studies/policies/backfill.gsl", "my studies/cluster/cluster.gsl", "my studies/replay/replay.gsl"}
		args = append([]string{program, "test"}, few...)
		count = len(few)
	}
	output := command(t, folder, bare, args...)
	want := fmt.Sprint(count, " passed, 0 failed\n")
	if !strings.HasSuffix(output, want) {
		t.Errorf("%swant %s", output, want)
	}
}

func TestAReleaseArchiveWorksAlone(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	command(t, "..", nil, "go", "run", "./cmd/release", "-out", out, "-targets", runtime.GOOS+"/"+runtime.GOARCH)
	sum, name, _ := strings.Cut(strings.TrimSpace(read(t, filepath.Join(out, "SHA256SUMS"))), "  ")
	got := fmt.Sprintf("%x", sha256.Sum256([]byte(read(t, filepath.Join(out, name)))))
	if got != sum {
		t.Errorf("%s has the checksum %s, not %s", name, got, sum)
	}

	command(t, out, nil, "tar", "-xf", name)
	programs, _ := filepath.Glob(filepath.Join(out, "gsl_*", "gsl*"))
	binary, err := elf.Open(programs[0])
	if err == nil {
		libraries, _ := binary.ImportedLibraries()
		if binary.Close() != nil || len(libraries) > 0 {
			t.Errorf("it needs %v", libraries)
		}
	}

	notices := read(t, filepath.Join(filepath.Dir(programs[0]), "NOTICES.txt"))
	if !strings.Contains(notices, "==== github.com/traefik/yaegi") || !strings.Contains(notices, "==== Go:") {
		t.Error("NOTICES.txt lacks licences")
	}
	passesItsExamples(t, programs[0])
}

// The clone is of a new repository with the files as they are, so that it does not matter what has been committed.
func TestInstallingFromAClone(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	root, _ := filepath.Abs("..")
	git := []string{"git", "--git-dir=origin.git", "--work-tree=" + root, "-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"}
	command(t, folder, nil, "git", "init", "--quiet", "--bare", "origin.git")
	command(t, folder, nil, append(git, "add", "--all")...)
	command(t, folder, nil, append(git, "commit", "--quiet", "--message=all")...)
	command(t, folder, nil, "git", "clone", "--quiet", "file://"+filepath.ToSlash(filepath.Join(folder, "origin.git")), "clone")
	// Without -trimpath, Go would compile every package anew for each new folder.
	command(t, filepath.Join(folder, "clone"), append(os.Environ(), "GOBIN="+filepath.Join(folder, "bin")), "go", "install", "-trimpath", "./cmd/gsl")
	err := os.RemoveAll(filepath.Join(folder, "clone"))
	if err != nil {
		t.Fatal(err)
	}

	programs, _ := filepath.Glob(filepath.Join(folder, "bin", "*"))
	passesItsExamples(t, programs[0])
}

func TestExercisesFailUntilTheyAreSolved(t *testing.T) {
	t.Parallel()
	lab := t.TempDir()
	gsl(t, "examples", "--tutorial", "--out", lab)
	lessons, _ := filepath.Glob(filepath.Join(lab, "?-*.md"))
	if len(lessons) != 8 {
		t.Errorf("there are %d lessons", len(lessons))
	}
	for _, lesson := range lessons {
		name := strings.TrimSuffix(filepath.Base(lesson), ".md") + ".gsl"
		exercise, solution := filepath.Join(lab, "exercises", name), filepath.Join("../examples/solutions", name)
		marking := exec.Command("gsl", "test", exercise)
		output, _ := marking.Output()
		if marking.ProcessState.ExitCode() != 1 || !strings.Contains(string(output), "expects failed") {
			t.Errorf("as handed out: %s", output)
		}

		gsl(t, "test", solution)
		// A solution changes only the title and the line that asks for it.
		solved := strings.Split(read(t, solution), "\n")
		for i, line := range strings.Split(read(t, exercise), "\n") {
			if i > 0 && line != solved[i] && !strings.Contains(line, "TODO") {
				t.Errorf("the solution of %s changes %q", name, line)
			}
		}
	}
}
