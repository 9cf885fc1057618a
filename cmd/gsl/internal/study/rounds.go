package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/memory"
)

// A Row is a point with its first runs.
type Row struct {
	Point
	Runs []*Record
	want int
}

// Missing returns those of some tasks that the folder still has no run for.
func (s *Study) Missing(tasks []Task) (left []Task, err error) {
	err = s.journal.readNew(s.admit)
	if err != nil {
		return nil, err
	}

	var p Point
	for _, task := range tasks {
		if p.key == "" || !slices.Equal(p.Values, task.Values) {
			p = s.point(task.Values...)
		}
		if key := (runKey{p.key, task.Seed}); s.records[key] == nil {
			left = append(left, task)
			if s.stale[key] != "" && !s.Redo {
				return nil, s.changed(key)
			}
		}
	}
	s.Done = s.due - len(left)
	return left, nil
}

// Total counts the runs that are known to be needed.
func (s *Study) Total() int { return s.Stored + s.due }

func (s *Study) changed(key runKey) error {
	if s.Workers == 0 {
		return Refusal{fmt.Errorf("the shards were run with different versions of %s\n  run each again with --force, which does only the runs that need it", s.stale[key])}
	}
	return Refusal{fmt.Errorf("%s has changed since the runs in %s were made\n  choose another folder for --out, or do them again with --force", s.stale[key], s.Folder)}
}

// fill gives each row the runs that it wants, as far as they belong to this shard.
func (s *Study) fill(ctx context.Context, rows []*Row) error {
	var tasks []Task
	serial := 0
	for _, row := range rows {
		for seed := s.Seed + uint64(len(row.Runs)); seed != s.Seed+uint64(row.want); seed++ {
			key := runKey{row.key, seed}
			serial++
			switch {
			case s.Precision == 0 && (serial-1)%s.Shards != s.Shard:
			case s.records[key] != nil:
				s.Stored++
			case s.stale[key] != "" && !s.Redo:
				return s.changed(key)
			default:
				tasks = append(tasks, Task{row.Values, seed})
			}
		}
	}

	s.due += len(tasks)
	if s.Total() > maxRuns {
		return fmt.Errorf("this takes more than %d runs\n  ask for less --precision, or lower --max-runs", maxRuns)
	}

	err := s.do(ctx, tasks)
	if err != nil {
		return err
	}

	for _, row := range rows {
		for len(row.Runs) < row.want && (s.Shards == 1 || s.Precision > 0) {
			row.Runs = append(row.Runs, s.records[runKey{row.key, s.Seed + uint64(len(row.Runs))}])
		}
	}
	return nil
}

func (s *Study) do(ctx context.Context, tasks []Task) error {
	if len(tasks) == 0 {
		return nil
	} else if s.Workers == 0 && s.Remote == nil {
		return fmt.Errorf("%w: it has %d runs, and lacks %d\n  wait for the other shards, or repeat the sweep with no --shard to do the rest here", ErrIncomplete, s.Stored, len(tasks))
	}

	err := s.writeHeader()
	if err != nil {
		return err
	}

	if s.Remote != nil {
		return s.Remote(ctx, s, tasks)
	}
	if s.ballast == nil {
		s.ballast = make([]byte, memory.From(ctx).Spare(48<<20))
	}
	return s.runAll(ctx, tasks, s.Workers, s.keep)
}

// RunTasks does some of a design's tasks for a study that is followed from elsewhere.
// It leaves out those that a writer of the same name has stored, and reads no other's files, of which there may be thousands.
func RunTasks(ctx context.Context, d *Design, tasks []Task, writer string, options Options) error {
	s := newStudy(d, options)
	s.announced = true
	s.Redo = true // whether a changed file is an error is for the follower to say
	s.due = len(tasks)
	s.journal = newJournal(s.Folder)
	s.journal.prefix = writer + "-"

	left, err := s.Missing(tasks)
	if err != nil {
		return err
	}
	err = s.do(ctx, left)
	return errors.Join(err, s.journal.close())
}

// Complete does what is missing of a sweep or a comparison. How many runs a point gets depends only on
// its earlier runs, so it is the same however the work is shared out or interrupted. A shard has no table.
func (s *Study) Complete(ctx context.Context) (*Table, error) {
	var rows []*Row
	for i, p := range s.Points() {
		if s.Precision == 0 || i%s.Shards == s.Shard {
			rows = append(rows, &Row{Point: p, want: s.Runs})
		}
	}
	if s.Kind == Gap {
		err := s.runFlows(ctx, rows)
		if err != nil {
			return nil, err
		}
	}

	for short := rows; len(short) > 0; {
		err := s.fill(ctx, short)
		if err != nil || s.Shards > 1 && s.Precision == 0 {
			return nil, err
		}

		s.packets.count = 0 // the rounds that a precision adds have both models
		err = s.tabulate(short).checkMetrics()
		if err != nil && len(short) == len(rows) && s.Shards == 1 {
			return nil, Refusal{err}
		}

		most := 0
		for _, row := range short {
			row.want = s.wanted(row)
			most = max(most, row.want)
		}
		for i := 0; i < len(short) && (s.Kind == Compare || s.Kind == Gap); i++ {
			short[i].want = most
		}
		short = slices.DeleteFunc(slices.Clone(short), func(row *Row) bool { return len(row.Runs) == row.want })
	}
	if s.Shards > 1 {
		return nil, nil
	}
	return s.tabulate(rows), nil
}

// wanted guesses the runs that the precision takes, from the rule that an interval shrinks with their root.
func (s *Study) wanted(row *Row) int {
	const mostGrowth = 4
	n := len(row.Runs)
	if s.Precision == 0 {
		return n
	}
	excess := s.tabulate([]*Row{row}).widest(0) / s.Precision
	if excess <= 1 {
		return n
	}
	return max(n, min(s.MaxRuns, max(n+max(1, n/10), int(math.Ceil(float64(n)*min(mostGrowth, excess*excess))))))
}
