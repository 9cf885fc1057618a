package slurm

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// commandPatience is longer than the two minutes for which sbatch tries again by itself.
const commandPatience = 3 * time.Minute

// A caller runs one of Slurm's commands. It returns what that printed, even if it failed.
type caller func(ctx context.Context, name string, args ...string) (string, error)

func callProgram(ctx context.Context, name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, commandPatience)
	defer cancel()

	var complaints strings.Builder
	command := exec.CommandContext(ctx, name, args...)
	command.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool { return misleads(name, entry) })
	command.Stderr = &complaints
	command.WaitDelay = time.Second // a site's wrapper may leave a child that holds the pipes
	shieldFromTerminal(command)

	output, err := command.Output()
	if err == nil || command.ProcessState != nil && command.ProcessState.Success() {
		return string(output), nil
	}
	said := strings.ReplaceAll(strings.TrimSpace(complaints.String()), "\n", "\n  ")
	return string(output), fmt.Errorf("%s failed: %w\n  %s", name, err, said)
}

// misleads says whether an entry of the environment would make a command hide jobs or errors, ask another cluster, or block.
func misleads(command, entry string) bool {
	name, _, _ := strings.Cut(entry, "=")
	switch name {
	case "SBATCH_WAIT", "SLURM_EXIT_ERROR":
		return true
	case "SLURM_CLUSTERS":
		return command != "sbatch"
	}
	return strings.HasPrefix(name, "SQUEUE_") || strings.HasPrefix(name, "SCANCEL_")
}

// onCluster addresses a command to a cluster. The local one has no name.
func onCluster(cluster string, args ...string) []string {
	if cluster == "" {
		return args
	}
	return append([]string{"--clusters=" + cluster}, args...)
}

func onlyMine() string { return "--user=" + strconv.Itoa(os.Getuid()) }
