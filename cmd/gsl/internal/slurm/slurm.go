// Package slurm has a study's runs done as job arrays, over a folder that all nodes share.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
)

// UsualDiskLag is the minute for which NFS may hide a new file (acdirmax), and a margin.
const UsualDiskLag = 75 * time.Second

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
	DiskLag time.Duration // how late a node's files may show here
	Say     func(string)
	// CopyProgram gives the nodes a copy of the running program, in the study's folder.
	CopyProgram bool
	// OnQueue is told what the queue holds.
	OnQueue func(done, total int, queue string)
}

type submission struct {
	Cluster
	*study.Study
	ledger
	dispatch     dispatch
	expectsFiles bool // some job may have done runs that are wanted
	said         []string
}

// Run returns when the folder has the tasks' runs. It first waits for any arrays that an earlier command left behind.
// If it fails, it cancels the arrays.
func (c Cluster) Run(ctx context.Context, s *study.Study, tasks []study.Task) error {
	return c.run(ctx, callProgram, s, tasks)
}

func (c Cluster) run(ctx context.Context, call caller, s *study.Study, tasks []study.Task) error {
	folder, err := filepath.Abs(filepath.Join(s.Folder, "slurm"))
	if err != nil {
		return err
	}
	sub := &submission{Cluster: c, Study: s, ledger: ledger{call: call, folder: folder}}
	err = sub.resume(tasks)
	if err != nil {
		return err
	}

	err = sub.complete(ctx, tasks)
	switch {
	case err == nil: // an earlier command's jobs may have more to do
		sub.forget(func(j *job) bool { return !j.recalled })
		return nil
	case errors.Is(err, ErrDetached), errors.Is(err, ErrNotCancelled), errors.Is(err, errSilent) && c.Detach:
		return err
	}
	return errors.Join(err, sub.cancel(ctx))
}

// resume takes up the jobs of earlier commands.
func (s *submission) resume(tasks []study.Task) error {
	err := s.recall()
	if err != nil || len(s.jobs) == 0 {
		return err
	}
	for name, b := range batchesIn(s.folder) {
		s.batches = append(s.batches, name)
		s.expectsFiles = s.expectsFiles || b.mayGive(s.Study, tasks)
	}
	s.forget(func(j *job) bool { return j.inDoubt() && !slices.Contains(s.batches, j.Batch) })
	return nil
}

func (s *submission) complete(ctx context.Context, tasks []study.Task) (err error) {
	for attempt := 0; ; attempt++ {
		tasks, err = s.follow(ctx, tasks)
		if err != nil || len(tasks) == 0 {
			return err
		}
		if attempt > s.Retries {
			return fmt.Errorf("%d runs are still missing after %d submissions\n  see the logs in %s; if tasks ran out of time or memory, use --sbatch or --chunk", len(tasks), attempt, s.folder)
		}
		if attempt > 0 {
			s.Say(fmt.Sprintf("%d runs were lost with their tasks, and are submitted again.", len(tasks)))
		}

		_ = s.cancel(ctx) // only jobs in doubt are left, and one that turns up later is taken up then
		s.forget((*job).inDoubt)
		s.expectsFiles = true
		err = s.submit(ctx, tasks)
		if err != nil {
			return err
		}
	}
}

func (s *submission) sayOnce(message string) {
	if !slices.Contains(s.said, message) {
		s.said = append(s.said, message)
		s.Say(message)
	}
}
