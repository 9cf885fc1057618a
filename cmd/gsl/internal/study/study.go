package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/gsl-sim/gsl/interp"
)

// Options say where and how a study is run, which changes none of its results.
type Options struct {
	Version string
	Folder  string // with none, nothing is stored
	// Force replaces another study's header, and Redo does runs again whose files have changed.
	Force, Redo bool
	Workers     int
	// Shard, from 0, is the one of Shards to do.
	Shard, Shards int
	// Remote, if set, has tasks done elsewhere, into the folder's journal.
	Remote     func(ctx context.Context, s *Study, tasks []Task) error
	OnProgress func(done, total int)
	Warn       func(string)
	OnRead     func(path string) // may be nil
}

// A Study is a design with the runs of it that have been done.
type Study struct {
	*runner
	Options
	// Params are those of the first point, and Units those of its numbers.
	Params map[string]any
	Units  map[string]string
	// Stored counts the runs that the folder had, and Done those added to it.
	Stored, Done int

	mutex     sync.Mutex
	records   map[runKey]*Record
	stale     map[runKey]string // the file that has changed since
	current   func(name string) string
	known     digests
	journal   *journal
	announced bool
	gathered  []*Record // from other folders
	due       int
}

type runKey struct {
	point string
	seed  uint64
}

// A Refusal is an error that is no fault of a run.
type Refusal struct{ error }

// ErrIncomplete says that runs are missing from a study that cannot do them.
var ErrIncomplete = errors.New("the sweep is not complete")

func newStudy(d *Design, options Options) *Study {
	s := &Study{runner: newRunner(d, options.Version), Options: options, records: map[runKey]*Record{}, stale: map[runKey]string{}}
	s.inputs.onRead = options.OnRead
	s.current, s.Shards = s.inputs.current, max(1, s.Shards)
	return s
}

// Open checks every point, and takes in the folder's runs. With no seed, it takes the script's.
func Open(ctx context.Context, d *Design, seed *uint64, options Options) (*Study, error) {
	if err := d.check(); err != nil {
		return nil, err
	}
	s := newStudy(d, options)
	d.findFiles(s.inputs)
	var refusal error
	points := d.Points()
	for i, p := range points {
		l, err := s.load(ctx, p.Values)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if s.known == nil {
			refusal = cmp.Or(refusal, s.try(ctx, l, seed))
		} else if i == len(points)-1 && seed == nil && s.seedDiffers(ctx, l) {
			return nil, errors.New("the script's seed depends on a param that is varied, but every point has the same seeds\n  get more seeds with --runs, or fix the first with --seed")
		}
	}
	if s.known == nil {
		return nil, refusal
	}
	if s.Folder != "" {
		return s, s.useFolder(s.Folder)
	}
	return s, nil
}

// try makes a point's declarations. A study is refused only if those of no point can be made.
func (s *Study) try(ctx context.Context, l *loaded, seed *uint64) error {
	read := maps.Clone(l.read)
	run, err := l.NewRun(ctx, interp.Options{Seed: seed, OnRead: func(path string) { read[s.inputs.look(path).name] = s.inputs.look(path).digest }})
	if err != nil {
		return err
	}
	defer run.Close()
	for _, warning := range run.Warnings() {
		s.Warn(warning)
	}
	s.known, s.Seed, s.Params, s.Units = read, run.Seed(), run.Params(), run.ParamUnits()
	return nil
}

func (s *Study) seedDiffers(ctx context.Context, l *loaded) bool {
	run, err := l.NewRun(ctx, interp.Options{})
	if err != nil {
		return false
	}
	defer run.Close()
	return run.Seed() != s.Seed
}

func (s *Study) staleInput(r *Record) string {
	for _, name := range slices.Sorted(maps.Keys(r.Inputs)) {
		if s.current(name) != r.Inputs[name] {
			return name
		}
	}
	return ""
}

// admit takes in a stored run. One that was refused is simply tried again when its files change.
func (s *Study) admit(r *Record) {
	key := runKey{r.Point, r.Seed}
	if changed := s.staleInput(r); changed == "" {
		s.records[key] = r
	} else if r.Status != statusRefused {
		s.stale[key] = changed
	}
}

func (s *Study) store(r *Record) error {
	line, err := encodeLine(r)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return cmp.Or(err, s.journal.append(line))
}

func (s *Study) keep(r *Record) error {
	if s.journal != nil {
		if err := s.store(r); err != nil {
			return err
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	r.Inputs, s.records[runKey{r.Point, r.Seed}] = nil, r
	if s.Done++; s.OnProgress != nil {
		s.OnProgress(s.Stored+s.Done, s.Total())
	}
	return nil
}

// A Row is a point with its first runs.
type Row struct {
	Point
	Runs []*Record
	want int
}

// Missing returns those of some tasks that the folder still has no run for.
func (s *Study) Missing(tasks []Task) (left []Task, err error) {
	if err := s.journal.readNew(s.admit); err != nil {
		return nil, err
	}
	var p Point
	for _, task := range tasks {
		if p.key == "" || !slices.Equal(p.Values, task.Values) {
			p = s.point(task.Values...)
		}
		if key := (runKey{p.key, task.Seed}); s.records[key] == nil {
			if left = append(left, task); s.stale[key] != "" && !s.Redo {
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
			switch serial++; {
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
	if s.due += len(tasks); s.Total() > maxRuns {
		return fmt.Errorf("this takes more than %d runs\n  ask for less --precision, or lower --max-runs", maxRuns)
	}
	if err := s.do(ctx, tasks); err != nil {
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
	if err := s.writeHeader(); err != nil {
		return err
	}
	if s.Remote != nil {
		return s.Remote(ctx, s, tasks)
	}
	// Small runs leave so small a heap that the collector would never rest. This is never touched, so it takes no memory itself.
	ballast := make([]byte, 48<<20)
	defer runtime.KeepAlive(ballast)
	return s.runAll(ctx, tasks, s.Workers, s.keep)
}

// RunTasks does some of a design's tasks for a study that is followed from elsewhere.
func RunTasks(ctx context.Context, d *Design, tasks []Task, options Options) error {
	s := newStudy(d, options)
	s.journal, s.announced = newJournal(s.Folder), true
	return errors.Join(s.do(ctx, tasks), s.journal.close())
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
	for short := rows; len(short) > 0; {
		if err := s.fill(ctx, short); err != nil || s.Shards > 1 && s.Precision == 0 {
			return nil, err
		}
		if err := s.tabulate(short).checkMetrics(); err != nil && len(short) == len(rows) && s.Shards == 1 {
			return nil, Refusal{err}
		}
		most := 0
		for _, row := range short {
			row.want = s.wanted(row)
			most = max(most, row.want)
		}
		for i := 0; i < len(short) && s.Kind == Compare; i++ {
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
