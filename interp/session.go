package interp

import (
	"bytes"
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/interp/internal/gocode"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

// A Session is a run that can be paused, looked into and changed. It is what gsl repl drives.
//
// Each input is checked as a part of the script and the inputs before it. Until
// the first event, a declaration makes the run anew; later inputs are compiled into it.
type Session struct {
	path    string
	loader  Loader
	options Options
	kept    LoadMemory // whose registry all the run's code is checked against
	model
	scenario *Scenario
	loaded   *gocode.Code // from the files as they were first read
	compiled []globals    // as each part of the run's code has them
	newest   *ir.Func     // the set-up of the program that the last of those are from
	run      *Run
	printed  string // by the declarations
	inputs   int
	changes  int
}

// A model is the text behind a run.
type model struct {
	files       map[string]*source.File // as they were when they were first read
	early, late []*source.File
	subjects    map[*source.File]string // what each input declares
}

func (m model) clone() model {
	return model{maps.Clone(m.files), slices.Clone(m.early), slices.Clone(m.late), maps.Clone(m.subjects)}
}

// NewSession loads a script, or starts from nothing if the path is empty.
func (l Loader) NewSession(ctx context.Context, path string, options Options) (*Session, error) {
	s := &Session{path: path, loader: l, options: options}
	err := s.rebuild(ctx, model{files: map[string]*source.File{}, subjects: map[*source.File]string{}})
	if err != nil {
		return nil, err
	}
	return s, nil
}

// Run returns the present run. Its Execute ends the session's use of it.
func (s *Session) Run() *Run { return s.run }

// Changes counts the calls that may have had an effect. A call that is refused has none.
func (s *Session) Changes() int { return s.changes }

func (s *Session) goCode() *gocode.Instance { return kernel.State[gocode.Instance](s.run.core()) }

func (s *Session) begun() bool {
	clock := s.run.core().Clock
	return clock.Events() > 0 || clock.Now() > 0
}

// check loads a model, reading only the files that it lacks. If code is set, it stands for the model's Go sources.
func (s *Session) check(ctx context.Context, m model, code *gocode.Code) (*Scenario, error) {
	return s.checkWith(ctx, m, func(sources []lang.GoSource) (*gocode.Code, source.Errors) {
		if code != nil {
			return code, nil
		}
		if s.scenario != nil && slices.Equal(sources, s.scenario.code.Sources) {
			return s.scenario.code, nil
		}
		return gocode.Compile(sources, s.loader.Functions)
	})
}

func (s *Session) checkWith(ctx context.Context, m model, compile goCompiler) (*Scenario, error) {
	read := func(path string, limit int) (*source.File, error) {
		if m.files[path] == nil {
			file, err := s.read(path, limit)
			if err != nil {
				return nil, err
			}
			m.files[path] = file
		}
		return m.files[path], nil
	}
	return s.loader.load(ctx, s.path, &s.kept, lang.Options{Open: true, Early: m.early, Late: m.late, Read: read}, compile)
}

func (s *Session) read(path string, limit int) (*source.File, error) {
	if path == "" && s.path == "" {
		return &source.File{Path: "the session"}, nil
	}
	return s.loader.reader()(path, limit)
}

// rebuild makes the run anew at time 0, unless the model is refused.
func (s *Session) rebuild(ctx context.Context, m model) error {
	scenario, err := s.check(ctx, m, nil)
	if err != nil {
		return err
	}
	return s.restart(ctx, m, scenario)
}

// declare is rebuild for a model that has one more early input than the session's.
func (s *Session) declare(ctx context.Context, m model) error {
	scenario := s.extend(m.early[len(m.early)-1], false)
	if scenario == nil {
		return s.rebuild(ctx, m)
	}
	return s.restart(ctx, m, scenario)
}

func (s *Session) restart(ctx context.Context, m model, scenario *Scenario) error {
	var printed bytes.Buffer
	options := s.options
	options.Print = &printed
	made, err := scenario.NewRun(ctx, options)
	if err != nil {
		return err
	}

	run, program := made.core(), scenario.script.Program
	run.Options.Print = nil
	for _, input := range program.Late {
		_, _ = run.Prompt(ctx, input) // any error was shown when it was entered
	}
	run.Options.Print = s.options.Print

	if s.run != nil {
		s.run.Close()
	}
	s.run = made
	s.model = m
	s.scenario = scenario
	s.loaded = scenario.code
	s.compiled = []globals{program.Globals}
	s.newest = program.Setup
	s.changes++

	fresh := strings.TrimPrefix(printed.String(), s.printed)
	s.printed = printed.String()
	return run.Write(fresh)
}

// Reset goes back to time 0, with the files as they are now and the declarations that were entered before the run began.
func (s *Session) Reset(ctx context.Context) error {
	m := s.clone()
	m.late = nil
	clear(m.files)
	s.printed = ""
	return s.rebuild(ctx, m)
}

// Signature returns that of one of the run's Go functions, or "".
func (s *Session) Signature(name string) string {
	function := s.goCode().Entry(name)
	if function == nil {
		return ""
	}
	return function.Help
}

// Names returns the script's own global names, its Go functions and, each after a dot, the members of its sites, zones and records.
func (s *Session) Names() []string {
	var names []string
	for _, function := range s.goCode().Code.Entries {
		names = append(names, function.Name)
	}
	for name, v := range s.scenario.script.Program.Globals {
		names = append(names, name)
		for _, field := range cmp.Or(v.Type.Elem, v.Type).Fields {
			names = append(names, "."+field.Name)
		}
	}
	return names
}
