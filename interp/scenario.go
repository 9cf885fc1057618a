// Package interp loads scenarios and runs them.
//
// A Scenario is checked once and never changes, so any number of Runs may share
// it, also at the same time. A Run is an ordinary value that one goroutine uses.
package interp

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/gsl-sim/gsl/internal/features"
	"github.com/gsl-sim/gsl/internal/features/imports"
	"github.com/gsl-sim/gsl/internal/features/network"
	"github.com/gsl-sim/gsl/internal/filekind"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/observers/measures"
	"github.com/gsl-sim/gsl/internal/observers/timeline"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/interp/internal/gocode"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// A Scenario is a checked script with its params set.
type Scenario struct {
	script *kernel.Script
	code   *gocode.Code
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
	parser   lang.Memory
	registry *kernel.Registry
	code     *gocode.Code
}

// prepare makes the parser and the registry side by side, since they are a good part of a small run's time.
func (m *LoadMemory) prepare() {
	if m.registry != nil {
		return
	}
	var both sync.WaitGroup
	both.Go(func() { m.registry = features.Registry(append(features.List(), gocode.Feature(), timeline.Feature())) })
	m.parser.Prepare()
	both.Wait()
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
	kept := cmp.Or(l.Memory, new(LoadMemory))
	options := lang.Options{Read: l.reader(), OnMention: l.OnMention}
	for _, text := range l.Measures {
		options.Late = append(options.Late, &source.File{Path: "the expression", Text: text})
	}
	s, err := l.load(ctx, path, kept, options, func(sources []lang.GoSource) (_ *gocode.Code, faults source.Errors) {
		if kept.code == nil || !slices.Equal(sources, kept.code.Sources) || len(l.Functions) > 0 {
			kept.code, faults = gocode.Compile(sources, l.Functions)
		}
		return kept.code, faults
	})
	if err != nil {
		return nil, err
	}

	err = network.ApplyOverride(ctx, s.script)
	if err != nil {
		return nil, err
	}

	kernel.Peek(ctx, s.script.Program)
	s.code.OfferCore(ctx)
	s.script.Measures = s.script.Program.Late
	err = measures.Check(s.script.Measures)
	if err != nil {
		return nil, err
	}
	return s, nil
}

// A goCompiler returns the code for some sources.
type goCompiler func([]lang.GoSource) (*gocode.Code, source.Errors)

func (l Loader) load(ctx context.Context, path string, kept *LoadMemory, options lang.Options, compile goCompiler) (*Scenario, error) {
	if platform.IsPlatform(path) {
		file, err := source.Open(path)
		if err != nil {
			return nil, err
		}
		_ = file.Close() // nothing was written
		options.Text = imports.ScriptFor(path, l.Settings)
	}

	kept.prepare()
	script := &kernel.Script{Registry: kept.registry, Loading: usage.Loading{Settings: maps.Clone(l.Settings), Open: options.Open}}
	s := &Scenario{script: script}
	options.Memory = &kept.parser
	options.Vocabulary = kept.registry.Vocabulary
	options.Settings = l.Settings
	options.FindImport = func(constants *ir.Program) string {
		for _, param := range constants.Params {
			script.Loading.ImportParams = append(script.Loading.ImportParams, param.Name)
		}
		return imports.Find(ctx, &kernel.Script{Registry: script.Registry, Program: constants})
	}
	options.Go = func(sources []lang.GoSource) (_ []*vocab.Entry, faults source.Errors) {
		s.code, faults = compile(sources)
		if faults != nil {
			return nil, faults
		}
		script.Loading.HasGo = len(s.code.Entries) > 0
		return slices.Concat(s.code.Entries, s.code.Records), nil
	}

	var err error
	script.Program, err = lang.Load(path, options)
	switch {
	case err == nil:
		return s, nil
	case options.Text == "":
		return nil, filekind.Blame(err, path, filekind.Script)
	}
	return nil, err
}

// Scripts returns the path of the script, then those of the scripts that it imports.
func (s *Scenario) Scripts() []string { return slices.Clone(s.script.Program.Scripts) }
