package interp

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/source"
)

// A Session is a run that can be paused, looked into and changed. It is what gsl repl drives.
//
// Each input is checked together with the script and the inputs before it. Until
// the first event, a declaration makes the run anew; later inputs are compiled into it.
type Session struct {
	path    string
	loader  Loader
	options Options
	model
	scenario *Scenario
	loaded   *goCode   // from the files as they were first read
	compiled []globals // as each part of the run's code has them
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
	if err := s.rebuild(ctx, model{files: map[string]*source.File{}, subjects: map[*source.File]string{}}); err != nil {
		return nil, err
	}
	return s, nil
}

// Run returns the present run. Its Execute ends the session's use of it.
func (s *Session) Run() *Run { return s.run }

// Changes counts the calls that may have had an effect. A call that is refused has none.
func (s *Session) Changes() int { return s.changes }

// check loads a model, reading only the files that it lacks. If code is set, it stands for the model's Go sources.
func (s *Session) check(ctx context.Context, m model, code *goCode) (*Scenario, error) {
	return s.checkWith(ctx, m, func(sources []lang.GoSource) (*goCode, source.Errors) {
		if code != nil {
			return code, nil
		}
		if s.scenario != nil && slices.Equal(sources, s.scenario.code.sources) {
			return s.scenario.code, nil
		}
		return compileGo(sources, s.loader.Functions)
	})
}

func (s *Session) checkWith(ctx context.Context, m model, compile func([]lang.GoSource) (*goCode, source.Errors)) (*Scenario, error) {
	options := lang.Options{Open: true, Early: m.early, Late: m.late, Read: func(path string, limit int) (file *source.File, err error) {
		if file = m.files[path]; file == nil && path == s.path && path == "" {
			file = &source.File{Path: "the session"}
		} else if file == nil {
			if file, err = s.loader.reader()(path, limit); err != nil {
				return nil, err
			}
		}
		m.files[path] = file
		return file, nil
	}}
	return s.loader.load(ctx, s.path, options, compile)
}

// rebuild makes the run anew at time 0, unless the model is refused.
func (s *Session) rebuild(ctx context.Context, m model) error {
	scenario, err := s.check(ctx, m, nil)
	if err != nil {
		return err
	}
	var printed bytes.Buffer
	options := s.options
	options.Print = &printed
	run, err := scenario.NewRun(ctx, options)
	if err != nil {
		return err
	}
	run.options.Print = nil
	for _, input := range scenario.program.Late {
		_, _ = run.prompt(ctx, input) // any error was shown when it was entered
	}
	if s.run != nil {
		s.run.Close()
	}
	fresh := strings.TrimPrefix(printed.String(), s.printed)
	s.model, s.scenario, s.run, s.printed, s.changes = m, scenario, run, printed.String(), s.changes+1
	s.loaded, s.compiled = scenario.code, []globals{scenario.program.Globals}
	if run.options.Print = s.options.Print; s.options.Print != nil {
		_, err = io.WriteString(s.options.Print, fresh)
	}
	return err
}

// Reset goes back to time 0, with the files as they are now and the declarations that were entered before the run began.
func (s *Session) Reset(ctx context.Context) error {
	m := s.clone()
	m.late, s.printed = nil, ""
	clear(m.files)
	return s.rebuild(ctx, m)
}

func (s *Session) begun() bool { return s.run.clock.Events() > 0 || s.run.clock.Now() > 0 }

// Enter takes declarations, statements or an expression, and returns what there is to show.
func (s *Session) Enter(ctx context.Context, text string) (string, error) {
	input := s.newInput(text)
	kind, m := lang.Inspect(input), s.clone()
	sameSubject := func(f *source.File) bool { return kind.Subject != "" && m.subjects[f] == kind.Subject }
	switch {
	case kind.Go && s.begun():
		m.early = append(m.early, input)
		_, err := s.reload(ctx, m)
		return "", err
	// A let must see what statements have done.
	case !kind.Declares || s.begun() || kind.Reads && len(m.late) > 0 || kind.Let && slices.ContainsFunc(m.late, sameSubject):
		return s.enterLate(ctx, input, kind)
	}
	replaced := slices.IndexFunc(m.early, sameSubject)
	if m.subjects[input] = kind.Subject; replaced >= 0 {
		m.early[replaced] = input
	} else {
		m.early = append(m.early, input)
	}
	err := s.rebuild(ctx, m)
	if err == nil && replaced >= 0 && len(m.late) > 0 {
		return "The statements so far have been repeated after this declaration; :reset drops them.", nil
	}
	// What needs the run, or a name that only the run has, can still be made in it.
	if err != nil && (kind.Let || len(m.late) > 0 && !kind.Go) {
		if shown, lateErr := s.enterLate(ctx, input, kind); kind.Let || lateErr == nil {
			return shown, lateErr
		}
	}
	return "", err
}

func (s *Session) newInput(text string) *source.File {
	s.inputs++
	return &source.File{Path: "input " + strconv.Itoa(s.inputs), Text: text}
}

// Signature returns that of one of the run's Go functions, or "".
func (s *Session) Signature(name string) string {
	if f := s.run.code.functions[name]; f != nil {
		return f.Signature
	}
	return ""
}

// Names returns the script's own global names, its Go functions and, each after a dot, the members of its sites, zones and records.
func (s *Session) Names() []string {
	names := slices.Collect(maps.Keys(s.run.code.functions))
	for name, v := range s.scenario.program.Globals {
		names = append(names, name)
		for _, field := range cmp.Or(v.Type.Elem, v.Type).Fields {
			names = append(names, "."+field.Name)
		}
	}
	return names
}
