package compat

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// A tree is a version's source, with the command built from it.
type tree struct{ root, gsl string }

func build(t *testing.T, root string) tree {
	t.Helper()
	program := filepath.Join(t.TempDir(), "gsl")
	must(t, root, "go", "build", "-trimpath", "-o", program, "./cmd/gsl")
	return tree{root, program}
}

func checkoutRoot(t *testing.T) string {
	t.Helper()
	root, err := filepath.Abs("../../..")
	check(t, err)
	return root
}

// extract returns a folder with the files of a commit.
func extract(t *testing.T, commit string) string {
	t.Helper()
	archive := filepath.Join(t.TempDir(), "release.tar")
	must(t, checkoutRoot(t), "git", "archive", "--output", archive, commit)

	root := t.TempDir()
	must(t, root, "tar", "-xf", archive)
	return root
}

// copyCheckout copies the files as they are, committed or not.
func copyCheckout(t *testing.T) string {
	t.Helper()
	from := checkoutRoot(t)
	to := t.TempDir()
	for name := range strings.SplitSeq(must(t, from, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"), "\x00") {
		content, err := os.ReadFile(filepath.Join(from, name))
		if err == nil { // else it has been deleted
			write(t, filepath.Join(to, name), string(content))
		}
	}
	return to
}

func replaceInGo(t *testing.T, root, old, replacement string) {
	t.Helper()
	for _, name := range filesUnder(t, root, ".go") {
		path := filepath.Join(root, name)
		write(t, path, strings.ReplaceAll(read(t, path), old, replacement))
	}
}

// filesUnder returns paths from the root, with slashes.
func filesUnder(t *testing.T, root, suffix string) (names []string) {
	t.Helper()
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && strings.HasSuffix(name, suffix) {
			names = append(names, name)
		}
		return err
	})
	check(t, err)
	return names
}

// An outcome is how a command ended.
type outcome struct {
	status         int
	stdout, stderr string
}

func execute(t *testing.T, folder, input, program string, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	command := exec.Command(program, args...)
	command.Dir = folder
	command.Stdin = strings.NewReader(input)
	command.Stdout, command.Stderr = &stdout, &stderr

	err := command.Run()
	if !errors.As(err, new(*exec.ExitError)) {
		check(t, err)
	}
	return outcome{command.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

// must returns what a command prints, and ends the test unless it succeeds.
func must(t *testing.T, folder, program string, args ...string) string {
	t.Helper()
	got := execute(t, folder, "", program, args...)
	if got.status != 0 {
		t.Fatalf("%s %s: status %d\n%s%s", program, strings.Join(args, " "), got.status, got.stdout, got.stderr)
	}
	return got.stdout
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	check(t, err)
	return string(content)
}

func write(t *testing.T, path, content string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o700))
	check(t, os.WriteFile(path, []byte(content), 0o600))
}
