package slurm

import (
	"context"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// An entry is one task in Slurm's queue.
type entry struct {
	id, cluster   string // of its array
	state, reason string
	description   string // the job's name and command
}

// belongsTo says whether the job has a batch's name or runs its script. To mention its folder is not enough.
func (e entry) belongsTo(batch string) bool {
	name, _, _ := strings.Cut(e.description, " ")
	return name == jobName(batch) || strings.Contains(e.description, filepath.Join(batch, scriptName))
}

// list asks for all the user's jobs, since squeue fails for an id that Slurm has forgotten.
// It keeps the headings, which name the clusters that "all" stands for.
func (call caller) list(ctx context.Context, cluster string) ([]entry, error) {
	args := onCluster(cluster, "--all", "--array", onlyMine(), "--format=%F|%T|%r|%j %o")
	output, err := call(ctx, "squeue", args...)
	if err != nil {
		return nil, err
	}

	var entries []entry
	row := regexp.MustCompile(`^(\d+)\|(\w+)\|([^|]*)\|?(.*)`)
	current := cluster
	for line := range strings.Lines(output) {
		line = strings.TrimSpace(line)
		fields := row.FindStringSubmatch(line)
		name, isHeading := strings.CutPrefix(line, "CLUSTER: ")
		switch {
		case fields != nil:
			entries = append(entries, entry{id: fields[1], cluster: current, state: fields[2], reason: fields[3], description: fields[4]})
		case isHeading && cluster == "all":
			current = name
		case len(entries) > 0: // a path may have several lines
			entries[len(entries)-1].description += line
		}
	}
	return entries, nil
}

// A prospect is what will become of a task if no one steps in.
type prospect int

const (
	running    prospect = iota
	waiting             // for its turn, or for whoever holds it
	faulted             // Slurm holds it after a failure, but a new task may do well
	impossible          // it asks for what it cannot have, and so would a new one
)

func (e entry) prospect() prospect {
	reason := strings.ReplaceAll(e.reason, "_", " ")
	switch {
	case e.state == "SPECIAL_EXIT" || e.state == "REQUEUE_HOLD":
		return faulted
	case e.state == "RESV_DEL_HOLD":
		return impossible
	case e.state != "PENDING":
		return running
	case strings.Contains(reason, "requeued held") || strings.Contains(reason, "requeued in held state") || reason == "JobHoldMaxRequeue":
		return faulted
	case cannotBeMet(reason):
		return impossible
	}
	return waiting
}

func cannotBeMet(reason string) bool {
	switch reason {
	case "DependencyNeverSatisfied", "BadConstraints", "InvalidAccount", "InvalidQOS", "AccountNotAllowed", "QOSNotAllowed",
		"PartitionTimeLimit", "PartitionConfig", "ReservationDeleted":
		return true
	}
	isMaximum := strings.HasPrefix(reason, "QOSMax") || strings.HasPrefix(reason, "AssocMax")
	isOfOneJob := strings.Contains(reason, "PerJob") || strings.Contains(reason, "PerNode")
	return isMaximum && isOfOneJob || strings.HasPrefix(reason, "QOSMin")
}

// A census counts a study's tasks in the queue.
type census struct {
	running, pending int
	stuck            int      // those of the pending that will not start by themselves
	obstacle         string   // why one can never start
	reasons          []string // why tasks wait
}

func (c *census) total() int { return c.running + c.pending }

func (c *census) add(e entry) {
	fate := e.prospect()
	if fate == running {
		c.running++
		return
	}

	c.pending++
	if fate != waiting {
		c.stuck++
	}
	if fate == impossible {
		c.obstacle = e.reason
	}
	if !slices.Contains(c.reasons, e.reason) {
		c.reasons = append(c.reasons, e.reason)
	}
}
