//go:build unix

package slurm

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// callScript calls a shell script that has the name of one of Slurm's commands.
func callScript(t *testing.T, name, script string) (string, error) {
	folder := t.TempDir()
	err := os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\n"+script), 0o700)
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder)
	return callProgram(t.Context(), name)
}

func TestEnvironment(t *testing.T) {
	script := "echo"
	for _, name := range []string{"SBATCH_WAIT", "SBATCH_WAIT_ALL_NODES", "SLURM_CLUSTERS", "SLURM_EXIT_ERROR", "SQUEUE_STATES", "SCANCEL_INTERACTIVE"} {
		t.Setenv(name, name)
		script += " $" + name
	}
	for name, want := range map[string]string{
		"sbatch": "SBATCH_WAIT_ALL_NODES SLURM_CLUSTERS\n", "squeue": "SBATCH_WAIT_ALL_NODES\n", "scancel": "SBATCH_WAIT_ALL_NODES\n",
	} {
		got, err := callScript(t, name, script)
		if got != want || err != nil {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

// Ctrl-C goes to gsl's process group, so a command must lead one of its own.
func TestCtrlCDoesNotReachACommand(t *testing.T) {
	_, err := callScript(t, "sbatch", "kill -0 -$$")
	if err != nil {
		t.Error(err)
	}
}

func TestAKilledSbatchMayHaveAJob(t *testing.T) {
	output, err := callScript(t, "sbatch", "echo 12; kill -9 $$")
	if strings.TrimSpace(output) != "12" || err == nil || !says(err, noAnswer) {
		t.Errorf("%q, %v", output, err)
	}
}
