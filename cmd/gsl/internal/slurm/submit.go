package slurm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/toolchain"
)

const (
	usualTasks       = 100
	defaultArraySize = 1001 // Slurm's own
	// limitLasts is how long a limit on queued tasks is believed. The user's other jobs count against it, and they end.
	limitLasts = 5 * time.Minute
)

// What sbatch says when it names its job, when it cannot know whether there is one, and when a smaller array may pass.
const (
	jobNamed    = `(?m)^(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )(\S+))?\s*$`
	noAnswer    = `(?i)timed out|zero bytes were|(send|receive|shutdown) failure|connection reset|unexpected (missing|message)|failed: signal:`
	arrayTooBig = `Invalid job array specification`
	queueFull   = `job submit limit|Submit\w*Limit|temporarily (unable|unavailable)|queue full`
)

// errInDoubt says that Slurm may have taken an array, or not.
var errInDoubt = errors.New("no answer from Slurm")

// A dispatch is a batch on its way into the queue, in arrays as large as Slurm takes.
type dispatch struct {
	name         string
	tasks        []study.Task
	chunks, sent int
	arraySize    int
	limit        int // on the tasks in the queue
	limitEnds    time.Time
}

func (d *dispatch) unsent() int { return d.chunks - d.sent }

// nextSize returns the size of the next array to try, if any, when some tasks are in the queue.
func (d *dispatch) nextSize(queued int) int {
	size := min(d.unsent(), d.arraySize)
	if time.Now().Before(d.limitEnds) {
		size = min(size, d.limit-queued)
	}
	return size
}

// submit makes a batch of some tasks, and sends as much of it as Slurm takes.
func (s *submission) submit(ctx context.Context, tasks []study.Task) error {
	arraySize, err := s.maxArraySize(ctx)
	if err != nil {
		return err
	}
	chunk := s.Chunk
	if chunk == 0 {
		chunk = (len(tasks) + usualTasks - 1) / usualTasks
	}
	s.dispatch = dispatch{name: newBatchName(), tasks: tasks, chunks: (len(tasks)-1)/chunk + 1, arraySize: arraySize}
	s.batches = append(s.batches, s.dispatch.name)
	err = s.writeBatch()
	if err != nil {
		return results.Unwritable(s.Folder, err)
	}

	_, err = s.send(ctx, 0)
	if err != nil {
		return err
	}
	d := &s.dispatch
	if d.unsent() > 0 {
		s.Say(fmt.Sprintf("Submitted %d of %d tasks, as job %s. The rest wait for room in the queue.", d.sent, d.chunks, s.names()))
	} else {
		s.Say(fmt.Sprintf("Submitted %d runs in %d tasks, as job %s.", len(tasks), d.chunks, s.names()))
	}
	return nil
}

// send submits arrays while there is room beside the tasks that are queued, and returns how many tasks it has added.
// Most limits cannot be read by a user, so it finds them by halving what is refused.
func (s *submission) send(ctx context.Context, queued int) (added int, err error) {
	d := &s.dispatch
	for ctx.Err() == nil {
		size := d.nextSize(queued + added)
		if size <= 0 {
			return added, nil
		}
		err = s.sbatch(ctx, size)
		switch {
		case err == nil:
			d.sent += size
			added += size
		case errors.Is(err, errInDoubt): // if it is not found, its runs go the way of any that are lost
			d.sent += size
			return added, nil
		case says(err, arrayTooBig) && size > 1:
			d.arraySize = size / 2
		case says(err, queueFull) && queued+added+size > 1:
			err = s.lowerLimit(queued + added + size/2)
			if err != nil {
				return added, err
			}
		case says(err, queueFull):
			return added, fmt.Errorf("%w\n  Slurm takes not even one task: wait for your other jobs, or ask for less with --sbatch", err)
		default:
			return added, err
		}
	}
	return added, ctx.Err()
}

func says(err error, pattern string) bool {
	return regexp.MustCompile(pattern).MatchString(err.Error())
}

// lowerLimit makes fewer and longer tasks, if it may, where no one will stay to submit the rest.
func (s *submission) lowerLimit(limit int) error {
	d := &s.dispatch
	d.limit = limit
	d.limitEnds = time.Now().Add(limitLasts)
	if !s.Detach || s.Chunk > 0 || d.sent > 0 {
		return nil
	}
	d.chunks = limit
	return results.Unwritable(s.Folder, s.writeBatch())
}

// sbatch submits the next chunks as one array. It runs to its end, so that an interrupt cannot lose the id of a job.
func (s *submission) sbatch(ctx context.Context, size int) error {
	d := &s.dispatch
	args, err := s.sbatchArguments(size)
	if err != nil {
		return err
	}
	doubted := &job{Cluster: wantedClusters(s.Cluster.Options), Batch: d.name, file: fmt.Sprint(d.name, "-", d.sent, jobSuffix)}
	isDoubted := func(j *job) bool { return j == doubted }
	err = s.enter(doubted)
	if err != nil {
		s.forget(isDoubted)
		return err
	}

	output, err := s.call(context.WithoutCancel(ctx), "sbatch", args...)
	named := regexp.MustCompile(jobNamed).FindStringSubmatch(output)
	switch {
	case named != nil:
		return s.confirm(named[1], named[2], d.name)
	case err == nil:
		_, err = s.survey(ctx)
		if slices.Contains(s.jobs, doubted) {
			return errors.Join(fmt.Errorf("sbatch gave no job id, but %q\n  check the options of --sbatch", output), err)
		}
		return nil
	case says(err, noAnswer):
		s.Say(fmt.Sprintf("%v\nSlurm may have taken the job all the same, so gsl looks for it in the queue.", err))
		return errInDoubt
	}
	s.forget(isDoubted)
	return err
}

// program returns the one for the nodes. They may not see a cache, which may also drop a program while its tasks wait.
func (s *submission) program() (string, error) {
	running, err := os.Executable()
	if err != nil || !s.CopyProgram {
		return running, err
	}
	copied := filepath.Join(s.folder, "programs", filepath.Base(running))
	return copied, toolchain.CopyProgram(running, copied)
}

func (s *submission) sbatchArguments(size int) ([]string, error) {
	program, err := s.program()
	if err != nil {
		return nil, err
	}
	d := &s.dispatch
	folder := filepath.Join(s.folder, d.name)
	logs := filepath.Join(strings.ReplaceAll(folder, "%", "%%"), "%A_%a.log")
	defaults := []string{"--job-name=" + jobName(d.name), "--output=" + logs, "--open-mode=append"}
	array := []string{"--parsable", fmt.Sprint("--array=0-", size-1)}
	script := []string{filepath.Join(folder, scriptName), program, folder, strconv.Itoa(d.sent)}
	return slices.Concat(defaults, withoutQuiet(s.Cluster.Options), array, script), nil
}

// maxArraySize returns the most tasks that an array may have on every cluster that it might go to.
func (s *submission) maxArraySize(ctx context.Context) (int, error) {
	setting := regexp.MustCompile(`(?m)(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)(\d+)`)
	size := math.MaxInt
	for cluster := range strings.SplitSeq(wantedClusters(s.Cluster.Options), ",") {
		config, _ := s.call(ctx, "scontrol", onCluster(cluster, "show", "config")...) // some sites keep this from their users
		for _, match := range setting.FindAllStringSubmatch(config, -1) {
			most, _ := strconv.Atoi(match[1]) // too many digits give the greatest number
			size = min(size, most)
		}
	}
	switch size {
	case 0:
		return 0, errors.New("this cluster allows no job arrays\n  submit jobs that use --shard, and then gsl merge")
	case math.MaxInt:
		return defaultArraySize, nil
	}
	return size, nil
}
