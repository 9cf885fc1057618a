// Package slurm has a study's runs done as job arrays, over a folder that all nodes share.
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
	"time"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
)

const (
	usualTasks = 100
	// The controller serves everyone, so it is asked less and less often.
	firstPause, longestPause = 200 * time.Millisecond, 15 * time.Second
	// patience is for a controller that does not answer, and settling for a shared disk that shows files late.
	patience, settling = 10 * time.Minute, 2 * time.Second
)

// ErrDetached says that the runs are under way, and that no one follows them.
var ErrDetached = errors.New("left with Slurm")

// ErrNotCancelled says that arrays are left in the queue.
var ErrNotCancelled = errors.New("cannot cancel the jobs")

// A Cluster says how to use Slurm.
type Cluster struct {
	Options []string // for sbatch
	Chunk   int      // runs in a task; 0 leaves that open
	Retries int
	Detach  bool
	Say     func(string)
	// OnQueue is told what the queue holds.
	OnQueue func(done, total int, queue string)
}

type submission struct {
	Cluster
	*study.Study
	folder string // for scripts, logs and lists of tasks
	jobs   []job
}

// Run returns when the folder has the tasks' runs. It first waits for any arrays that an earlier command left behind.
func (c Cluster) Run(ctx context.Context, s *study.Study, tasks []study.Task) error {
	folder, err := filepath.Abs(filepath.Join(s.Folder, "slurm"))
	if err != nil {
		return err
	}
	sub := &submission{Cluster: c, Study: s, folder: folder}
	if err = sub.recall(); err != nil {
		return err
	}
	for attempt := 0; ; attempt++ {
		if tasks, err = sub.follow(ctx, tasks); err != nil && !errors.Is(err, ErrDetached) && (ctx.Err() != nil || errors.As(err, new(study.Refusal))) {
			return errors.Join(err, cancel(sub.jobs))
		} else if err != nil || len(tasks) == 0 {
			return err
		}
		if attempt > c.Retries {
			return fmt.Errorf("%d runs are still missing after %d submissions\n  see the logs in %s; if tasks ran out of time or memory, use --sbatch or --chunk", len(tasks), attempt, folder)
		} else if attempt > 0 {
			c.Say(fmt.Sprintf("%d runs were lost with their tasks, and are submitted again.", len(tasks)))
		}
		if err := sub.submit(tasks); err != nil {
			return errors.Join(err, cancel(sub.jobs))
		}
	}
}

// recall finds the arrays of this folder from the files that name them.
func (s *submission) recall() error {
	entries, _ := os.ReadDir(s.folder) // there is none at first
	for _, entry := range entries {
		var j job
		if filepath.Ext(entry.Name()) == ".job" {
			if content, err := os.ReadFile(filepath.Join(s.folder, entry.Name())); err != nil {
				return err
			} else if json.Unmarshal(content, &j) == nil && j.ID != "" {
				s.jobs = append(s.jobs, j)
			}
		}
	}
	return nil
}

func (s *submission) forget() {
	for _, j := range s.jobs {
		_ = os.Remove(s.jobFile(j)) // at worst it is asked after again
	}
	s.jobs = nil
}

func (s *submission) jobFile(j job) string {
	return filepath.Join(s.folder, filepath.Base(j.ID)+".job")
}

func (s *submission) submit(tasks []study.Task) error {
	size, err := maxArraySize()
	if err != nil {
		return err
	}
	program, err := os.Executable()
	if err != nil {
		return err
	}
	chunk := s.Chunk
	if chunk == 0 {
		chunk = (len(tasks) + usualTasks - 1) / usualTasks
	}
	chunks := (len(tasks) + chunk - 1) / chunk
	batch, err := s.writeBatch(tasks, chunks)
	if err != nil {
		return results.Unwritable(s.Folder, err)
	}
	for first := 0; first < chunks; first += size {
		j, err := sbatch(slices.Concat(
			[]string{"--job-name=gsl", "--output=" + filepath.Join(strings.ReplaceAll(batch, "%", "%%"), "%A_%a.log")}, s.Cluster.Options,
			[]string{"--parsable", fmt.Sprint("--array=0-", min(size, chunks-first)-1), filepath.Join(batch, scriptName), program, batch, fmt.Sprint(first)}))
		if err != nil {
			return err
		}
		s.jobs = append(s.jobs, j)
		content, _ := json.Marshal(j) // strings always can be
		if err := results.WriteFile(s.jobFile(j), content); err != nil {
			return results.Unwritable(s.Folder, err)
		}
	}
	s.Say(fmt.Sprintf("Submitted %d runs in %d tasks, as job %s.", len(tasks), chunks, strings.Join(ids(s.jobs), ", ")))
	return nil
}

// follow waits until the tasks are done or the arrays have left the queue, and returns those that are missing.
func (s *submission) follow(ctx context.Context, tasks []study.Task) ([]study.Task, error) {
	heard, seen, told := time.Now(), time.Time{}, []string{"", "None", "Resources", "Priority", "BeginTime", "JobArrayTaskLimit"}
	for pause := firstPause; ; pause = min(longestPause, pause+pause/16) {
		queue, silence := count(s.jobs)
		var err error
		if tasks, err = s.Missing(tasks); err != nil {
			return nil, err
		}
		switch {
		case silence != nil && len(tasks) > 0:
			if ctx.Err() == nil && (s.Detach || time.Since(heard) > patience) {
				return nil, silence
			}
		case len(tasks) == 0 || queue == census{} && time.Since(seen) > settling:
			s.forget()
			return tasks, nil
		case s.Detach:
			return tasks, fmt.Errorf("%w: %d runs, in %d running and %d waiting tasks", ErrDetached, len(tasks), queue.running, queue.pending)
		case queue != census{}:
			seen = time.Now()
		}
		if silence == nil {
			heard = time.Now()
		}
		if !slices.Contains(told, queue.reason) {
			told = append(told, queue.reason)
			s.Say("Slurm keeps tasks waiting for this reason: " + queue.reason)
		}
		s.OnQueue(s.Stored+s.Done, s.Total(), fmt.Sprintf("%d tasks running, %d waiting", queue.running, queue.pending))
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pause):
		}
	}
}
