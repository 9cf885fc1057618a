//go:build unix

package tests

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
)

const endlessScript = `activity a { record("n", 7); while true { print("started"); wait(1s) } }`

// startPrinting returns once a command has printed a line. It soon blocks, unless the pipe is read.
func startPrinting(t *testing.T, words ...string) (*exec.Cmd, io.ReadCloser) {
	t.Helper()
	command := exec.CommandContext(t.Context(), words[0], words[1:]...)
	pipe, err := command.StdoutPipe()
	if err != nil || command.Start() != nil {
		t.Fatal("cannot start gsl")
	}
	_, err = bufio.NewReader(pipe).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	return command, pipe
}

func statusAtEnd(command *exec.Cmd, pipe io.Reader) int {
	_, _ = io.Copy(io.Discard, pipe)
	_ = command.Wait()
	return command.ProcessState.ExitCode()
}

// workIn returns the hidden work in a results folder.
func workIn(out string) []string {
	staged, _ := filepath.Glob(filepath.Join(out, ".gsl-writing-*"))
	locks, _ := filepath.Glob(filepath.Join(out, ".gsl-lock"))
	return append(staged, locks...)
}

func wantPartialResults(t *testing.T, status int, out string) {
	t.Helper()
	summary := read(t, filepath.Join(out, "summary.json"))
	if status != 1 || !strings.Contains(summary, `"partial": true`) || workIn(out) != nil {
		t.Errorf("status %d, with %v left and\n%s", status, workIn(out), summary)
	}
}

func TestAClosedPipeKeepsTheResultsSoFar(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	command, pipe := startPrinting(t, "gsl", "run", write(t, filepath.Join(out, "s.gsl"), endlessScript), "--out", out)
	_ = pipe.Close()
	wantPartialResults(t, statusAtEnd(command, pipe), out)
}

func TestAHangUpKeepsTheResultsSoFar(t *testing.T) {
	t.Parallel()
	// If the tests themselves run under nohup, gsl must not inherit that.
	hangUps := make(chan os.Signal, 1)
	signal.Notify(hangUps, syscall.SIGHUP)
	defer signal.Stop(hangUps)

	out := t.TempDir()
	command, pipe := startPrinting(t, "gsl", "run", write(t, filepath.Join(out, "s.gsl"), endlessScript), "--out", out)
	_ = command.Process.Signal(syscall.SIGHUP)
	_ = command.Process.Signal(syscall.SIGHUP)
	wantPartialResults(t, statusAtEnd(command, pipe), out)
}

func TestNohupOutlastsAHangUp(t *testing.T) {
	t.Parallel()
	script := write(t, filepath.Join(t.TempDir(), "s.gsl"), `activity { for i in 1..200000 { print(i); wait(1s) } }`)
	command, pipe := startPrinting(t, "nohup", "gsl", "run", script)
	_ = command.Process.Signal(syscall.SIGHUP)
	status := statusAtEnd(command, pipe)
	if status != 0 {
		t.Errorf("status %d", status)
	}
}

func TestPlansAndStudiesOutlastClosedPipes(t *testing.T) {
	t.Parallel()
	script := write(t, filepath.Join(t.TempDir(), "s.gsl"), `param unused = 1 // whose warning is the first thing written
plan p { capacity = 10Gbps; class { rate = 2Gbps, volume = 5GB, arrivals = 6/min } }
activity { record("x", uniform(0, 1)) }`)
	for name, file := range map[string]string{"run": "summary.json", "plan": "plans.json", "sweep": "runs.csv"} {
		reader, closed, err := os.Pipe()
		if err != nil || reader.Close() != nil {
			t.Fatal("cannot make a pipe")
		}
		out := t.TempDir()
		command := exec.Command("gsl", name, script, "--out", out)
		command.Stdout, command.Stderr = closed, closed
		_ = command.Run()
		_ = closed.Close()
		if read(t, filepath.Join(out, file)) == "" || workIn(out) != nil || command.ProcessState.ExitCode() != 1 {
			t.Errorf("%s: %v, with %v left", name, command.ProcessState, workIn(out))
		}
	}
}

func TestALaterRunClearsOnlyTheWorkOfTheDead(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	endless := write(t, filepath.Join(out, "s.gsl"), endlessScript)
	live, livePipe := startPrinting(t, "gsl", "run", endless, "--out", out)
	liveWork := workIn(out)
	killed, killedPipe := startPrinting(t, "gsl", "run", endless, "--out", out)
	_ = killed.Process.Kill()
	statusAtEnd(killed, killedPipe)
	if len(workIn(out)) != 2 {
		t.Fatal(workIn(out))
	}

	gsl(t, "run", write(t, filepath.Join(out, "short.gsl"), "activity { }"), "--out", out)
	if fmt.Sprint(workIn(out)) != fmt.Sprint(liveWork) {
		t.Errorf("%v is left, want %v", workIn(out), liveWork)
	}
	_ = live.Process.Signal(os.Interrupt)
	wantPartialResults(t, statusAtEnd(live, livePipe), out)
}

// allAtOnce runs gsl for each number from 1 to 4, and wants each to succeed.
func allAtOnce(t *testing.T, args func(number int) []string) {
	t.Helper()
	var all sync.WaitGroup
	for number := 1; number <= 4; number++ {
		all.Go(func() {
			output, err := exec.Command("gsl", args(number)...).CombinedOutput()
			if err != nil {
				t.Errorf("%v\n%s", err, output)
			}
		})
	}
	all.Wait()
}

func TestCommandsAtOnceDoNotMixTheirFiles(t *testing.T) {
	t.Parallel()
	script := write(t, filepath.Join(t.TempDir(), "s.gsl"), "param v = 1\nactivity { record(\"x\", v) }")
	paramIn := func(path string) float64 {
		var document struct{ Params struct{ V float64 } }
		err := json.Unmarshal([]byte(read(t, path)), &document)
		if err != nil {
			t.Fatal(err)
		}
		return document.Params.V
	}

	for range 5 {
		run, sweep := filepath.Join(t.TempDir(), "run"), filepath.Join(t.TempDir(), "sweep")
		allAtOnce(t, func(v int) []string { return []string{"run", script, "--set", fmt.Sprint("v=", v), "--out", run} })
		if paramIn(filepath.Join(run, "summary.json")) != number(t, rows(t, filepath.Join(run, "metrics.csv"))[0][2]) {
			t.Error("summary.json and metrics.csv are of different runs")
		}
		allAtOnce(t, func(v int) []string { return []string{"sweep", script, "--set", fmt.Sprint("v=", v), "--out", sweep} })
		if paramIn(filepath.Join(sweep, "summary.json")) != paramIn(filepath.Join(sweep, "sweep.json")) {
			t.Error("summary.json and sweep.json are of different studies")
		}
	}
}

func TestShardsShareAFolderAtOnce(t *testing.T) {
	t.Parallel()
	script := write(t, filepath.Join(t.TempDir(), "s.gsl"), `activity { record("x", uniform(0, 1)) }`)
	out := filepath.Join(t.TempDir(), "out")
	allAtOnce(t, func(i int) []string { return []string{"sweep", script, "--shard", fmt.Sprint(i, "/4"), "--out", out} })
	gsl(t, "merge", out)
	if len(rows(t, filepath.Join(out, "runs.csv"))) != 10 {
		t.Error("runs are missing")
	}
}

func TestAFullDiskLeavesTheEarlierResultsAndNoSpool(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	script := write(t, filepath.Join(out, "s.gsl"), "param n = 1\nhost a, b\nlink a -- b\nactivity on a { for i in 1..n { transfer(1B, to = b) } }")
	gsl(t, "run", script, "--out", out)
	earlier := read(t, filepath.Join(out, "summary.json"))

	for _, n := range []string{"n=2", "n=100000"} { // which fail at the end, and during the run
		printed, err := exec.Command("sh", "-c", `ulimit -f 20; exec gsl "$@"`, "sh", "run", script, "--set", n, "--out", out).CombinedOutput()
		output := string(printed)
		if err == nil || strings.Count(output, "cannot write into") != 1 || !strings.Contains(output, "the new files were not kept") {
			t.Errorf("%v\n%s", err, output)
		}
		if workIn(out) != nil || read(t, filepath.Join(out, "summary.json")) != earlier {
			t.Errorf("%v is left, or the earlier results are gone", workIn(out))
		}
	}
}
