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

func TestInterruptKeepsTheResultsSoFar(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	script := write(t, filepath.Join(out, "s.gsl"), `activity a { record("n", 7); print("started"); every 1ms { } }`)
	command := exec.Command("gsl", "run", script, "--out", out)
	pipe, err := command.StdoutPipe()
	if err != nil || command.Start() != nil {
		t.Fatal("cannot start gsl")
	}
	stdout := bufio.NewReader(pipe)
	if _, err := stdout.ReadString('\n'); err != nil || command.Process.Signal(os.Interrupt) != nil {
		t.Fatal("cannot interrupt gsl")
	}
	summary, _ := io.ReadAll(stdout)
	if _ = command.Wait(); command.ProcessState.ExitCode() != 1 || !strings.HasPrefix(string(summary), "PARTIAL") || !strings.Contains(string(summary), "\nn ") {
		t.Errorf("%v, after\n%s", command.ProcessState, summary)
	}
	if !strings.Contains(read(t, filepath.Join(out, "summary.json")), `"partial": true`) {
		t.Error("summary.json is not marked as partial")
	}
}
