package slurm

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
)

// sbatch takes any clear abbreviation of a long option, and short ones in a bundle such as -HQ.
const (
	bundle         = `-[HOQsv]*`
	ownOptions     = `^(` + bundle + `[aW]|--(ar|arr|arra|array|wr|wra|wrap|wait|tes[-a-z]*)(=|$))`
	quietOption    = `^(-Q+|--qui(et?)?)$`
	clustersOption = `^(?:` + bundle + `M|--clusters?=)(.+)`
)

// Check refuses options for sbatch that would break the array, and a machine without Slurm.
func Check(options []string) error {
	own := regexp.MustCompile(ownOptions)
	for _, option := range options {
		if own.MatchString(option) {
			return fmt.Errorf("--sbatch %s: gsl makes and follows the array itself\n  set the runs in each task with --chunk", option)
		}
		if !strings.HasPrefix(option, "-") {
			return fmt.Errorf("--sbatch %s is no option\n  give each with its value, as in --sbatch=--partition=short", option)
		}
	}
	for _, name := range []string{"sbatch", "squeue", "scancel"} {
		_, err := exec.LookPath(name)
		if err != nil {
			return errors.New("--on slurm needs " + name + ", which is not on the PATH\n  run this on the cluster's login node, or use --shard with another batch system")
		}
	}
	return nil
}

// withoutQuiet leaves out the option that keeps sbatch from naming its job.
func withoutQuiet(options []string) (kept []string) {
	quiet := regexp.MustCompile(quietOption)
	flags := regexp.MustCompile("^" + bundle)
	for _, option := range options {
		if quiet.MatchString(option) {
			continue
		}
		head := flags.FindString(option)
		kept = append(kept, strings.ReplaceAll(head, "Q", "")+option[len(head):])
	}
	return kept
}

// wantedClusters returns the list, with commas, of the clusters that sbatch may choose from. It is empty for the local one.
func wantedClusters(options []string) string {
	list := cmp.Or(os.Getenv("SLURM_CLUSTERS"), os.Getenv("SBATCH_CLUSTERS"))
	pattern := regexp.MustCompile(clustersOption)
	for _, option := range options {
		match := pattern.FindStringSubmatch(option)
		if match != nil {
			list = match[1]
		}
	}
	return list
}
