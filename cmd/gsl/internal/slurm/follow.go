package slurm

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
)

const (
	// The controller serves everyone, so it is asked less and less often.
	firstPause, longestPause = 200 * time.Millisecond, 15 * time.Second

	silencePatience = 10 * time.Minute // for a controller that does not answer, while no run arrives
	doubtPatience   = time.Minute      // for a job in doubt to turn up
	stuckPatience   = 30 * time.Second // for a reason to prove lasting
	noticeable      = 5 * time.Second  // a wait that deserves a word
)

var errSilent = errors.New("cannot follow the jobs")

// A spell measures how long something has been so without a break.
type spell struct{ start time.Time }

func (s *spell) observe(isSo bool) time.Duration {
	if !isSo {
		s.start = time.Time{}
		return 0
	}
	if s.start.IsZero() {
		s.start = time.Now()
	}
	return time.Since(s.start)
}

// A follower watches one round of arrays.
type follower struct {
	*submission
	missing              []study.Task
	silent, stuck, empty spell
}

// follow waits until the tasks are done or no more of their runs can arrive, and returns those that are missing.
func (s *submission) follow(ctx context.Context, tasks []study.Task) ([]study.Task, error) {
	f := &follower{submission: s, missing: tasks}
	for pause := firstPause; ; pause = min(longestPause, pause+pause/16) {
		isOver, err := f.look(ctx)
		if isOver || err != nil {
			return f.missing, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pause):
		}
	}
}

// look reads the queue before the folder, so that a task cannot end unseen between the two.
func (f *follower) look(ctx context.Context) (isOver bool, err error) {
	queue, silence := f.survey(ctx)
	before := len(f.missing)
	f.missing, err = f.Missing(f.missing)
	if err != nil || len(f.missing) == 0 {
		return true, err
	}
	if ctx.Err() != nil {
		return true, ctx.Err()
	}

	silentFor := f.silent.observe(silence != nil && len(f.missing) == before)
	if silence != nil {
		return false, f.bearSilence(silence, silentFor)
	}

	added, err := f.send(ctx, queue.total())
	if err != nil {
		return true, err
	}
	queue.pending += added
	f.report(queue)
	if f.Detach && queue.total() > 0 {
		return true, f.detached(queue)
	}
	return f.hasSettled(queue), f.clearStuck(ctx, queue)
}

func (f *follower) bearSilence(silence error, silentFor time.Duration) error {
	if f.Detach || silentFor > silencePatience {
		return fmt.Errorf("%w %s: %w\n  repeat this command when Slurm answers", errSilent, f.names(), silence)
	}
	if silentFor > noticeable {
		f.sayOnce("squeue does not answer, and is asked again.")
	}
	return nil
}

func (f *follower) report(queue census) {
	usual := []string{"", "None", "Resources", "Priority", "BeginTime", "JobArrayTaskLimit"}
	for _, reason := range queue.reasons {
		message := "Slurm keeps tasks waiting for this reason: " + reason
		if reason == "JobHeldUser" || reason == "JobHeldAdmin" {
			message += "\n  they start only after scontrol release"
		}
		if !slices.Contains(usual, reason) {
			f.sayOnce(message)
		}
	}
	f.OnQueue(f.Stored+f.Done, f.Total(), fmt.Sprintf("%d tasks running, %d waiting", queue.running, queue.pending))
}

func (f *follower) detached(queue census) error {
	more := ""
	if queue.stuck > 0 {
		more += fmt.Sprintf("; %d will not start by themselves", queue.stuck)
	}
	if f.dispatch.unsent() > 0 {
		more += fmt.Sprintf("; %d more are not yet submitted", f.dispatch.unsent())
	}
	return fmt.Errorf("%w: %d runs, in %d running and %d waiting tasks%s", ErrDetached, len(f.missing), queue.running, queue.pending, more)
}

// hasSettled says whether the queue has been empty for as long as a file, or a job in doubt, may take to show.
func (f *follower) hasSettled(queue census) bool {
	isEmpty := queue.total() == 0 && f.dispatch.unsent() == 0
	emptyFor := f.empty.observe(isEmpty)
	var patience time.Duration
	if f.expectsFiles {
		patience = f.DiskLag
	}
	if f.expectsFiles && f.hasDoubts() {
		patience = max(patience, doubtPatience)
	}
	if emptyFor > noticeable && emptyFor < patience {
		f.sayOnce(fmt.Sprintf("The queue is empty, and runs are missing. A shared disk may show them late, so gsl waits up to %.0f s.", patience.Seconds()))
	}
	return isEmpty && emptyFor >= patience
}

// clearStuck ends the wait when all that is left in the queue would stay there for ever.
func (f *follower) clearStuck(ctx context.Context, queue census) error {
	stuckFor := f.stuck.observe(queue.stuck > 0 && queue.stuck == queue.total())
	if stuckFor < stuckPatience {
		return nil
	}
	if queue.obstacle != "" {
		return fmt.Errorf("%d tasks can never start, for this reason: %s\n  change what they ask for with --sbatch", queue.stuck, queue.obstacle)
	}
	f.Say(fmt.Sprintf("Slurm holds %d tasks after a failure, so they are cancelled.", queue.stuck))
	return f.cancel(ctx)
}
