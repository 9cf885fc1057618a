package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	defaultArraySize = 1001 // Slurm's own
	commandPatience  = 2 * time.Minute
)

// batchScript is the same for every study. All that comes from a user reaches it as arguments, which no shell reads.
const batchScript = "#!/bin/sh\nexec \"$1\" task \"$2\" \"$(($3 + SLURM_ARRAY_TASK_ID))\"\n"

// call runs one of Slurm's commands to its end, so that an interrupt cannot lose the id of a job.
func call(name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), commandPatience)
	defer cancel()
	command := exec.CommandContext(ctx, name, args...)
	// These would hide jobs from us.
	command.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "SQUEUE_") || strings.HasPrefix(v, "SCANCEL_") })
	var complaints strings.Builder
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed: %w\n  %s", name, err, strings.ReplaceAll(strings.TrimSpace(complaints.String()), "\n", "\n  "))
	}
	return string(output), nil
}

// Check refuses options for sbatch that would break the array, and a machine without Slurm.
func Check(options []string) error {
	for _, option := range options {
		if regexp.MustCompile(`^(-a|-W|--(array|wrap|wait|test-only)(=|$))`).MatchString(option) {
			return fmt.Errorf("--sbatch %s: gsl makes and follows the array itself\n  set the runs in each task with --chunk", option)
		} else if !strings.HasPrefix(option, "-") {
			return fmt.Errorf("--sbatch %s is no option\n  give each with its value, as in --sbatch=--partition=short", option)
		}
	}
	for _, name := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(name); err != nil {
			return errors.New("--on slurm needs " + name + ", which is not on the PATH\n  run this on the cluster's login node, or use --shard with another batch system")
		}
	}
	return nil
}

// maxArraySize returns one more than the highest index that an array may have.
func maxArraySize() (int, error) {
	config, _ := call("scontrol", "show", "config") // some sites keep this from their users
	m := regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`).FindStringSubmatch(config)
	if m == nil {
		return defaultArraySize, nil
	} else if m[1] == "0" {
		return 0, errors.New("this cluster allows no job arrays\n  submit jobs that use --shard, and then gsl merge")
	}
	return strconv.Atoi(m[1])
}

// A job is an array that has been submitted.
type job struct {
	ID      string `json:"id"`
	Cluster string `json:"cluster,omitempty"`
}

func sbatch(args []string) (job, error) {
	output, err := call("sbatch", args...)
	m := regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?\s*$`).FindStringSubmatch(output)
	if err != nil {
		return job{}, err
	} else if m == nil {
		return job{}, fmt.Errorf("sbatch gave no job id, but %q", output)
	}
	return job{m[1], m[2]}, nil
}

func onCluster(jobs []job, args ...string) []string {
	if jobs[0].Cluster != "" {
		return append([]string{"--clusters=" + jobs[0].Cluster}, args...)
	}
	return args
}

// A census counts the tasks that Slurm still has.
type census struct {
	running, pending int
	reason           string // why one waits
}

// count asks for all the user's jobs, since squeue fails for an id that Slurm has forgotten.
func count(jobs []job) (c census, err error) {
	if len(jobs) == 0 {
		return c, nil
	}
	output, err := call("squeue", onCluster(jobs, "--noheader", "--all", "--array", "--user="+strconv.Itoa(os.Getuid()), "--format=%F|%T|%r")...)
	for line := range strings.Lines(output) {
		fields := strings.SplitN(strings.TrimSpace(line), "|", 3)
		switch {
		case len(fields) < 3 || !slices.ContainsFunc(jobs, func(j job) bool { return j.ID == fields[0] }):
		case fields[1] == "PENDING":
			c.pending, c.reason = c.pending+1, fields[2]
		default:
			c.running++
		}
	}
	return c, err
}

func ids(jobs []job) (all []string) {
	for _, j := range jobs {
		all = append(all, j.ID)
	}
	return all
}

func cancel(jobs []job) error {
	if len(jobs) == 0 {
		return nil
	}
	if _, err := call("scancel", onCluster(jobs, append([]string{"--quiet"}, ids(jobs)...)...)...); err != nil {
		return fmt.Errorf("%w %s: %w", ErrNotCancelled, strings.Join(ids(jobs), ", "), err)
	}
	return nil
}
