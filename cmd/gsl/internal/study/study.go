package study

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"github.com/gsl-sim/gsl/internal/warning"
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
	Warn       func([]interp.Warning) // with those that are known before any run
	OnRead     func(path string)      // may be nil
	// OnForecast and OnShare may be nil. A gap calls the first before its runs as packets, and the second during them.
	OnForecast func(Forecast)
	OnShare    func(done float64)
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

	// Small runs leave so small a heap that the collector would never rest. The ballast is never touched, so it takes no memory itself.
	// It is made once, since Go would clear a second one, and a fit has thousands of batches.
	ballast []byte

	setUpWarnings []warning.Warning // of the first point
	allowed       []string
	packets       packetRuns // of a gap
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
	s.onAdvance = s.advance
	s.current, s.Shards = s.inputs.current, max(1, s.Shards)
	return s
}

// Open checks every point, and takes in the folder's runs. With no seed, it takes the script's.
func Open(ctx context.Context, d *Design, seed *uint64, options Options) (*Study, error) {
	err := d.check()
	if err != nil {
		return nil, err
	}

	s := newStudy(d, options)
	d.findFiles(s.inputs)
	if d.Kind == Gap {
		err = s.tryModels(ctx, seed)
	} else {
		err = s.tryPoints(ctx, seed)
	}
	if err != nil {
		return nil, err
	}

	s.Warn(warning.Convert[interp.Warning](s.setUpWarnings))
	if s.Folder != "" {
		return s, s.useFolder(s.Folder)
	}
	return s, nil
}

// LoadPoints loads the script at each point that is known beforehand, for what a context learns of that. It stops at an error, which Open reports.
func (d *Design) LoadPoints(ctx context.Context) {
	if d.check() != nil {
		return
	}
	r := newRunner(d, "")
	for _, p := range d.Points() {
		_, err := r.load(ctx, p.Values)
		if err != nil {
			return
		}
	}
}

func (s *Study) tryPoints(ctx context.Context, seed *uint64) error {
	var refusal error
	points := s.Points()
	for i, p := range points {
		l, err := s.load(ctx, p.Values)
		err = cmp.Or(err, ctx.Err())
		if err != nil {
			return err
		}

		if s.known == nil {
			refusal = cmp.Or(refusal, s.try(ctx, l, seed))
		} else if i == len(points)-1 && seed == nil && s.seedDiffers(ctx, l) {
			return errors.New("the script's seed depends on a param that is varied, but every point has the same seeds\n  get more seeds with --runs, or fix the first with --seed")
		}
	}
	if s.known == nil {
		return refusal
	}
	return nil
}

// try makes a point's declarations. A study is refused only if those of no point can be made.
func (s *Study) try(ctx context.Context, l *loaded, seed *uint64) error {
	read := maps.Clone(l.read)
	run, err := l.NewRun(ctx, interp.Options{Seed: seed, OnRead: func(path string) { read[s.inputs.look(path).name] = s.inputs.look(path).digest }})
	if err != nil {
		return err
	}
	defer run.Close()
	s.setUpWarnings = warning.Convert[warning.Warning](run.Diagnostics())
	s.allowed = behind(run).Warnings.Allowed
	s.packets.draw = s.packets.draw || behind(run).Draws.Made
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

// Inputs returns the digests, by name, of the files that are known before any run.
func (s *Study) Inputs() map[string]string { return s.known }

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
	changed := s.staleInput(r)
	if changed == "" {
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
		err := s.store(r)
		if err != nil {
			return err
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	r.Inputs, s.records[runKey{r.Point, r.Seed}] = nil, r
	s.Done++
	if s.packets.underWay() {
		s.showShare(r.Seed, 1)
	} else if s.OnProgress != nil {
		s.OnProgress(s.Stored+s.Done, s.Total())
	}
	return nil
}
