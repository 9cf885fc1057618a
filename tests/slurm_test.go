//go:build linux

package tests

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/gsl-sim/gsl/internal/testsize"
)

// TestSlurm starts again inside a private cluster, so that it never submits to a real one.
func TestSlurm(t *testing.T) {
	config, _ := os.ReadFile(os.Getenv("SLURM_CONF"))
	if !strings.HasPrefix(string(config), "ClusterName=local\n") {
		t.Parallel()
		tool := shared(t, "tools/with-slurm")
		_, err := exec.LookPath("slurmctld")
		if err != nil || os.Geteuid() != 0 {
			missing(t, "root, and Debian's slurmctld, slurmd, slurm-client and munge")
		}

		output, err := exec.Command("bash", tool, os.Args[0], "-test.run=^TestSlurm$", "-test.v").CombinedOutput()
		if err != nil || !strings.Contains(string(output), "--- PASS: TestSlurm/") {
			t.Fatalf("%v\n%s", err, output)
		}
		return
	}

	folder := t.TempDir()
	script := write(t, filepath.Join(folder, "a $(touch hacked) 'b.gsl"), "param label = \"\"\nexpect label == label\n"+read(t, queue))
	sweep := func(out string, more ...string) []string {
		return append([]string{"sweep", script, "--vary", "load=0.3,0.6", "--set", "label=`touch hacked`;\n#SBATCH", "--set", "duration=300000s", "--runs", "6", "--out", filepath.Join(folder, out)}, more...)
	}
	gsl(t, sweep("local")...)
	checks := map[string]func(*testing.T, func(more ...string) []string){
		"a cancelled task": cancelATask, "detached": detach, "interrupted": interruptAndGoOn,
	}
	if testsize.Whole() { // each waits for Slurm, and the tests with its mock have these too
		checks["small arrays"] = useSmallArrays
		checks["a lost answer"] = loseTheAnswer
		checks["quiet and waiting"] = askForQuietAndWaiting
	}
	for name, check := range checks {
		t.Run(name, func(t *testing.T) {
			out := name + " %j $HOME"
			check(t, func(more ...string) []string { return sweep(out, append(more, "--on", "slurm", "--disk-lag=1s")...) })
			sameResults(t, filepath.Join(folder, out), filepath.Join(folder, "local"))
		})
	}
	t.Run("tasks that never run", func(t *testing.T) {
		output, _ := exec.Command("gsl", sweep("lost", "--on", "slurm", "--chunk=12", "--retries=1", "--disk-lag=0s", "--sbatch=--output=/dev/null/log")...).CombinedOutput()
		if !strings.Contains(string(output), "12 runs are still missing after 2 submissions") {
			t.Errorf("%s", output)
		}
	})

	_, err := os.Stat("hacked")
	if err == nil {
		t.Error("a name was run as a command")
	}
}

func squeue(t *testing.T, args ...string) []string {
	t.Helper()
	output, err := exec.Command("squeue", append([]string{"--noheader", "--array", "--format=%i"}, args...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Fields(string(output))
}

func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for patience := time.Now().Add(2 * time.Minute); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(patience) {
			t.Fatal("still waiting for " + what)
		}
	}
}

func start(t *testing.T, args []string) (*exec.Cmd, *strings.Builder) {
	t.Helper()
	command, said := exec.Command("gsl", args...), new(strings.Builder)
	command.Stderr = said
	if command.Start() != nil {
		t.Fatal("cannot start gsl")
	}
	return command, said
}

// Of three tasks on two nodes, this cancels one that runs and the one that waits.
func cancelATask(t *testing.T, sweep func(...string) []string) {
	command, said := start(t, sweep("--chunk=4", "--sbatch=--job-name=mine"))
	var running []string
	await(t, "a task to run", func() bool {
		running = squeue(t, "--states=RUNNING", "--name=mine")
		return len(running) > 0
	})
	_ = exec.Command("scancel", append(squeue(t, "--states=PENDING"), running[0])...).Run() // what gsl says shows whether it worked
	err := command.Wait()
	if err != nil || !strings.Contains(said.String(), "submitted again") {
		t.Fatalf("%v\n%s", err, said)
	}
}

func detach(t *testing.T, sweep func(...string) []string) {
	for i, want := range []string{"Submitted 12 runs in 2 tasks", "left with Slurm"} {
		command, said := start(t, sweep("--chunk=6", "--detach", "--sbatch=--hold"))
		err := command.Wait()
		if err != nil || !strings.Contains(said.String(), want) || len(squeue(t, "--states=PENDING")) != 2 {
			t.Fatalf("call %d: %v\n%s", i, err, said)
		}
	}

	output, err := exec.Command("scontrol", "release", strings.Join(squeue(t), ",")).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}

	await(t, "the queue to empty", func() bool { return len(squeue(t)) == 0 })
	gsl(t, sweep("--detach")...)
}

func interruptAndGoOn(t *testing.T, sweep func(...string) []string) {
	command, said := start(t, sweep("--chunk=3", "--sbatch=--begin=now+1hour"))
	await(t, "the array", func() bool { return len(squeue(t, "--states=PENDING")) == 4 })
	_, _ = command.Process.Signal(os.Interrupt), command.Wait()
	if command.ProcessState.ExitCode() != 1 || len(squeue(t, "--states=PENDING")) > 0 {
		t.Fatalf("%v, with %v in the queue\n%s", command.ProcessState, squeue(t), said)
	}
	gsl(t, sweep("--chunk=6")...)
}

func useSmallArrays(t *testing.T, sweep func(...string) []string) {
	replaceCommand(t, "scontrol", "echo 'MaxArraySize            = 2'")
	command, said := start(t, sweep("--chunk=4"))
	err := command.Wait()
	if err != nil || !regexp.MustCompile(`^Submitted 12 runs in 3 tasks, as job \d+, \d+\.\n$`).MatchString(said.String()) {
		t.Fatalf("%v\n%s", err, said)
	}
}

func replaceCommand(t *testing.T, name, script string) {
	t.Helper()
	bin := t.TempDir()
	err := os.WriteFile(filepath.Join(bin, name), []byte("#!/bin/sh\n"+script+"\n"), 0o700)
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", fmt.Sprint(bin, ":", os.Getenv("PATH")))
}

// detachAndRelease wants one held array of two tasks, which it then lets run.
func detachAndRelease(t *testing.T, sweep func(...string) []string, more ...string) {
	t.Helper()
	command, said := start(t, sweep(append(more, "--chunk=6", "--detach", "--sbatch=--hold")...))
	err := command.Wait()
	held := squeue(t, "--states=PENDING")
	if err != nil || !strings.Contains(said.String(), "0 running and 2 waiting tasks") || len(held) != 2 {
		t.Fatalf("%v, with %v in the queue\n%s", err, held, said)
	}

	output, err := exec.Command("scontrol", "release", strings.Join(held, ",")).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	command, said = start(t, sweep())
	err = command.Wait()
	if err != nil || strings.Contains(said.String(), "Submitted") {
		t.Fatalf("%v\n%s", err, said)
	}
}

// With a name of the user's, only its command shows whose the job is.
func loseTheAnswer(t *testing.T, sweep func(...string) []string) {
	sbatch, err := exec.LookPath("sbatch")
	if err != nil {
		t.Fatal(err)
	}
	replaceCommand(t, "sbatch", sbatch+` "$@" >/dev/null; echo 'Socket timed out on send/recv operation' >&2; exit 1`)
	detachAndRelease(t, sweep, "--sbatch=--job-name=mine")
}

func askForQuietAndWaiting(t *testing.T, sweep func(...string) []string) {
	t.Setenv("SBATCH_WAIT", "1")
	detachAndRelease(t, sweep, "--sbatch=--quiet")
}
