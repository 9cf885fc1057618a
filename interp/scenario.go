// Package interp loads scenarios and runs them.
//
// A Scenario is checked once and never changes, so any number of Runs may share
// it, also at the same time. A Run is an ordinary value that one goroutine uses.
package interp

import (
	"cmp"
	"context"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/gsl-sim/gsl/internal/filekind"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// A Scenario is a checked script with its params set.
type Scenario struct {
	program  *ir.Program
	code     *goCode
	measures []*ir.Func
	loading  usage.Loading
	reading  func() scriptReading // which is made when a run first needs it
}

// A Loader reads and checks scripts. The zero value takes them as they are.
type Loader struct {
	// Settings replace the values of params, as --set does.
	Settings map[string]string
	// Functions are compiled Go functions, by the names that scripts use. Each takes the place of a snippet's function of that name.
	Functions map[string]any
	// Read, if set, takes the place of source.Read for scripts and Go files.
	Read func(path string, limit int) (*source.File, error)
	// Measures are expressions to work out when a run has ended.
	Measures []string
	// OnMention, if set, is told what each name in the script stands for.
	OnMention func(source.Mention)
	// Memory, if set, makes it cheaper to load one script again and again. Only one load may use it at a time.
	Memory *LoadMemory
}

// A LoadMemory keeps the parser, and the Go code that was last compiled. That is used again if Read gives the very same files.
type LoadMemory struct {
	parser lang.Memory
	code   *goCode
}

func (l Loader) reader() func(string, int) (*source.File, error) {
	if l.Read == nil {
		return source.Read
	}
	return l.Read
}

// Load is Loader.Load with nothing but settings.
func Load(ctx context.Context, path string, settings map[string]string) (*Scenario, error) {
	return Loader{Settings: settings}.Load(ctx, path)
}

// Load reads and checks a script. A platform file stands for a script that only imports it.
// The error's text gives every fault that was found, with its place and its mend.
func (l Loader) Load(ctx context.Context, path string) (*Scenario, error) {
	memory := cmp.Or(l.Memory, new(LoadMemory))
	options := lang.Options{Read: l.reader(), Memory: &memory.parser, OnMention: l.OnMention}
	for _, text := range l.Measures {
		options.Late = append(options.Late, &source.File{Path: "the expression", Text: text})
	}
	s, err := l.load(ctx, path, options, func(sources []lang.GoSource) (_ *goCode, faults source.Errors) {
		if memory.code == nil || !slices.Equal(sources, memory.code.sources) || len(l.Functions) > 0 {
			memory.code, faults = compileGo(sources, l.Functions)
		}
		return memory.code, faults
	})
	if err != nil {
		return nil, err
	}
	s.measures = s.program.Late
	if err := checkMeasures(s.program); err != nil {
		return nil, err
	}
	return s, nil
}

func (l Loader) load(ctx context.Context, path string, options lang.Options, compile func([]lang.GoSource) (*goCode, source.Errors)) (*Scenario, error) {
	if platform.IsPlatform(path) {
		file, err := source.Open(path)
		if err != nil {
			return nil, err
		}
		_ = file.Close() // nothing was written
		options.Text = importing(path, l.Settings)
	}
	s := &Scenario{loading: usage.Loading{Settings: maps.Clone(l.Settings)}}
	s.reading = sync.OnceValue(s.read)
	options.Memory, options.Settings = cmp.Or(options.Memory, new(lang.Memory)), l.Settings
	var both sync.WaitGroup // they are a good part of a small run's time
	both.Go(func() { options.Vocabulary = stdlib.Vocabulary() })
	options.Memory.Prepare()
	both.Wait()
	options.FindImport = func(constants *ir.Program) (found string) {
		for _, param := range constants.Params {
			s.loading.ImportParams = append(s.loading.ImportParams, param.Name)
		}
		r := newRun(ctx, constants, Options{}, defaultSeed)
		r.importer = func(path string, _ platform.Into) error {
			found = path
			return nil
		}
		_ = r.runDeclarations() // making the real declarations reports any error
		return found
	}
	options.Go = func(sources []lang.GoSource) (_ []*vocab.Entry, errors source.Errors) {
		if s.code, errors = compile(sources); errors != nil {
			return nil, errors
		}
		return s.code.entries, nil
	}
	var err error
	s.program, err = lang.Load(path, options)
	if err != nil && options.Text == "" {
		return nil, filekind.Blame(err, path, filekind.Script)
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

// importing returns the script that a platform file stands for. Each key of import that has a setting becomes a param.
func importing(path string, settings map[string]string) string {
	examples := [][2]string{
		{"bandwidth", "1Gbps"}, {"latency", "5ms"}, {"latency_per_km", "5us"}, {"speed", "1Gflops"}, {"cores", "1"}, {"label_speeds", "false"}, {"distances", "false"},
	}
	var params, keys []string
	for _, example := range examples {
		key := example[0]
		_, set := settings[key]
		if set {
			params = append(params, "\nparam "+key+" = "+example[1])
			keys = append(keys, key+" = "+key)
		}
	}

	text := "import " + strconv.Quote(filepath.Base(path))
	if len(keys) == 0 {
		return text
	}
	return text + " { " + strings.Join(keys, ", ") + " }" + strings.Join(params, "")
}

// Scripts returns the path of the script, then those of the scripts that it imports.
func (s *Scenario) Scripts() []string { return slices.Clone(s.program.Scripts) }

// Options adjust one run. The zero value runs the script as it is, and keeps no history.
type Options struct {
	// Seed, if set, overrides the script's.
	Seed *uint64
	// Print receives what the script prints.
	Print io.Writer
	// OnRead is called with the path of each platform, log or profile that is read.
	OnRead func(path string)
	// OnProgress is called every few milliseconds.
	OnProgress func(Progress)
	// OnTransfer is called as each transfer ends, and at the end for the unfinished ones.
	OnTransfer func(Transfer) error
	// OnJob is the same for jobs.
	OnJob func(Job) error
	// OnSample is called for each record and gauge, also during the warm-up.
	OnSample func(Sample) error
	// OnPoint is called for each value of the series that the script asks for.
	OnPoint func(Point) error
	// OnOverview is called for coarser series that need no asking, with a few thousand points each.
	OnOverview func(Point)
}

// Progress says how far a run has come.
type Progress struct {
	Now    float64
	Until  float64 // infinite if the script sets no end
	Events int64
}

// A Transfer is the history of one transfer. Its strings are only as clean as the files that they came from.
type Transfer struct {
	// ID counts from 0: first the rows of replayed files, then the script's transfers as they start.
	ID            int64
	From, To      string
	Size          float64
	Start, Finish float64 // Finish is NaN if it is unfinished
	Status        string  // "done", "failed", "rejected" or "unfinished"
	Delivered     float64 // bytes
	Class         string
	Losses        int64   // data packets dropped
	FirstLoss     float64 // NaN if there was none
	// The guarantee that it asked for, and why that was not given or kept. Figures that do not apply are not finite.
	Rate, Deadline      float64
	Link                string
	Shortfall, Earliest float64
}

// A Job is the history of one job.
type Job struct {
	Serial int64 // counts submissions from 0
	ID     int64 // a replayed job's number in its log
	Site   string
	Cores  int
	// Start is when it last got cores. It and Finish are NaN if that has not happened.
	Submit, Start, Finish float64
	Status, Reason        string
	Attempts              int
	// The time that it spent in each phase.
	Held, Queued, StageIn, Run, StageOut float64
}

// A Sample is one value given to a metric.
type Sample struct {
	Time  float64
	Name  string
	Value float64
	Unit  string
}
