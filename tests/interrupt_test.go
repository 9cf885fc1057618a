//go:build unix

package tests

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// interruptOnceStarted presses Ctrl-C when gsl has printed a line, and returns what follows.
func interruptOnceStarted(t *testing.T, args ...string) (stdout, stderr string) {
	t.Helper()
	var complaints strings.Builder
	command := exec.Command("gsl", args...)
	command.Stderr = &complaints
	pipe, err := command.StdoutPipe()
	if err != nil || command.Start() != nil {
		t.Fatal("cannot start gsl")
	}

	printed := bufio.NewReader(pipe)
	_, err = printed.ReadString('\n')
	if err != nil || command.Process.Signal(os.Interrupt) != nil {
		t.Fatal("cannot interrupt gsl")
	}
	rest, _ := io.ReadAll(printed)
	_ = command.Wait()
	if command.ProcessState.ExitCode() != 1 {
		t.Errorf("%v, after\n%s", command.ProcessState, rest)
	}
	return string(rest), complaints.String()
}

func TestInterruptKeepsTheResultsSoFar(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	script := write(t, filepath.Join(out, "s.gsl"), `activity a { record("n", 7); print("started"); every 1ms { } }`)

	summary, _ := interruptOnceStarted(t, "run", script, "--out", out)
	if !strings.HasPrefix(summary, "PARTIAL") || !strings.Contains(summary, "\nn ") {
		t.Error(summary)
	}
	if !strings.Contains(read(t, filepath.Join(out, "summary.json")), `"partial": true`) {
		t.Error("summary.json is not marked as partial")
	}
}

func TestInterruptKeepsTheTraceSoFar(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	script := write(t, filepath.Join(out, "s.gsl"), `activity a { wait(1e9s) }
activity busy { wait(1s); print("started"); every 1ms { } }`)

	interruptOnceStarted(t, "run", script, "--trace-only", "a", "--out", out)
	if !strings.Contains(read(t, filepath.Join(out, "trace.json")), `"outcome":"unfinished"`) {
		t.Error("trace.json lacks the wait that was under way")
	}
}

func TestInterruptNamesWhoIsStuck(t *testing.T) {
	t.Parallel()
	script := write(t, filepath.Join(t.TempDir(), "s.gsl"), `resource a, b
activity p { acquire(a); wait(1s); acquire(b) }
activity q { acquire(b); wait(1s); acquire(a) }
activity watchdog { wait(10s); print("started"); while now < 1e9s { wait(1ms) }; kill(q) }`)

	_, stderr := interruptOnceStarted(t, "run", script)
	if !strings.Contains(stderr, "p waits for b since 1 s, in a cycle with q [stuck]") {
		t.Error(stderr)
	}
}
