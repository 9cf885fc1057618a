package slurm

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
)

const jobSuffix = ".job"

// A job is an array. It is in doubt, and has no id, from just before sbatch is called until Slurm names it.
type job struct {
	ID      string `json:"id"`
	Cluster string `json:"cluster,omitempty"` // while in doubt, a list of those that may have it
	Batch   string `json:"batch,omitempty"`

	file     string
	recalled bool // an earlier command submitted it
	trusted  bool // its id is known not to have passed to another job
}

func (j *job) inDoubt() bool { return j.ID == "" }

// A ledger knows which of the user's jobs are a study's own. It keeps a file for each, so that a later command knows too.
type ledger struct {
	call    caller
	folder  string
	batches []string // their random names are in the name and the command of each of their jobs
	jobs    []*job
}

// recall reads the jobs that earlier commands left.
func (l *ledger) recall() error {
	files, _ := os.ReadDir(l.folder) // there is none at first
	for _, file := range files {
		if filepath.Ext(file.Name()) != jobSuffix {
			continue
		}
		content, err := os.ReadFile(filepath.Join(l.folder, file.Name()))
		if err != nil {
			return err
		}
		j := &job{file: file.Name(), recalled: true}
		err = json.Unmarshal(content, j)
		if err == nil && (j.ID != "" || j.Batch != "") {
			l.jobs = append(l.jobs, j)
		}
	}
	return nil
}

// enter follows a job, even if it cannot be written down.
func (l *ledger) enter(j *job) error {
	l.jobs = append(l.jobs, j)
	content, _ := json.Marshal(j) // strings always can be
	err := results.WriteFile(filepath.Join(l.folder, j.file), content)
	return results.Unwritable(l.folder, err)
}

// confirm enters a job that Slurm has named, in the place of one of its batch that was in doubt.
func (l *ledger) confirm(id, cluster, batch string) error {
	var doubted *job
	for _, j := range l.jobs {
		if j.inDoubt() && j.Batch == batch {
			doubted = j
		}
	}
	name := strings.TrimSuffix(id+"-"+cluster, "-") // two clusters may give the same id
	recalled := doubted == nil || doubted.recalled
	err := l.enter(&job{ID: id, Cluster: cluster, Batch: batch, file: filepath.Base(name) + jobSuffix, recalled: recalled, trusted: true})
	l.forget(func(j *job) bool { return j == doubted })
	return err
}

func (l *ledger) forget(which func(*job) bool) {
	l.jobs = slices.DeleteFunc(l.jobs, func(j *job) bool {
		if !which(j) {
			return false
		}
		_ = os.Remove(filepath.Join(l.folder, j.file)) // at worst it is asked after again
		return true
	})
}

func (l *ledger) hasDoubts() bool { return slices.ContainsFunc(l.jobs, (*job).inDoubt) }

// clusters returns those that may have a job.
func (l *ledger) clusters() (names []string) {
	for _, j := range l.jobs {
		names = append(names, strings.Split(j.Cluster, ",")...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// survey counts the study's tasks. It takes up jobs that were in doubt, and forgets those that have left the queue.
func (l *ledger) survey(ctx context.Context) (census, error) {
	var queue census
	var failures error
	counted := map[*job]string{} // in the answer of which cluster, since "all" repeats the others
	for _, cluster := range l.clusters() {
		entries, err := l.call.list(ctx, cluster)
		if err != nil {
			failures = errors.Join(failures, err)
			continue
		}
		for _, e := range entries {
			j := l.claim(e)
			where, isCounted := counted[j]
			if j != nil && (!isCounted || where == cluster) {
				counted[j] = cluster
				queue.add(e)
			}
		}
		l.forget(func(j *job) bool {
			_, isQueued := counted[j]
			return !j.inDoubt() && j.Cluster == cluster && !isQueued
		})
	}
	return queue, failures
}

// claim returns the job of an entry, if it is the study's. An old id proves nothing if Slurm describes it as another job.
func (l *ledger) claim(e entry) *job {
	batch := slices.IndexFunc(l.batches, e.belongsTo)
	known := slices.IndexFunc(l.jobs, func(j *job) bool { return j.ID == e.id && j.Cluster == e.cluster })
	if known >= 0 {
		j := l.jobs[known]
		j.trusted = j.trusted || batch >= 0 || e.description == ""
		if j.trusted {
			return j
		}
	}
	if batch < 0 {
		return nil
	}
	_ = l.confirm(e.id, e.cluster, l.batches[batch]) // this command follows it all the same
	return l.jobs[len(l.jobs)-1]
}

// cancel takes the study's jobs out of the queue. Those in doubt stay written down, as they may yet turn up.
func (l *ledger) cancel(ctx context.Context) error {
	ctx = context.WithoutCancel(ctx)
	var failures error
	if slices.ContainsFunc(l.jobs, func(j *job) bool { return !j.trusted }) {
		_, failures = l.survey(ctx)
	}
	for _, cluster := range l.clusters() {
		failures = errors.Join(failures, l.cancelOn(ctx, cluster))
	}
	if failures == nil || len(l.jobs) == 0 {
		return nil
	}
	return fmt.Errorf("%w %s: %w\n  the same command takes them up again", ErrNotCancelled, l.names(), failures)
}

func (l *ledger) cancelOn(ctx context.Context, cluster string) error {
	isSure := func(j *job) bool { return j.trusted && j.Cluster == cluster }
	var ids []string
	var failures error
	for _, j := range l.jobs {
		candidates := strings.Split(j.Cluster, ",")
		if isSure(j) {
			ids = append(ids, j.ID)
		} else if j.inDoubt() && slices.Contains(candidates, cluster) {
			_, err := l.call(ctx, "scancel", onCluster(cluster, "--quiet", onlyMine(), "--name="+jobName(j.Batch))...)
			failures = errors.Join(failures, err)
		}
	}
	if len(ids) == 0 {
		return failures
	}

	args := append(onCluster(cluster, "--quiet"), ids...)
	_, err := l.call(ctx, "scancel", args...)
	if err == nil {
		l.forget(isSure)
	}
	return errors.Join(failures, err)
}

// names lists the jobs as a user finds them in the queue.
func (l *ledger) names() string {
	var all []string
	for _, j := range l.jobs {
		switch {
		case j.inDoubt():
			all = append(all, jobName(j.Batch))
		case j.Cluster != "":
			all = append(all, j.ID+" on "+j.Cluster)
		default:
			all = append(all, j.ID)
		}
	}
	return strings.Join(all, ", ")
}

func jobName(batch string) string { return "gsl-" + batch }
