package main

import (
	"fmt"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/repl"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/source"
)

// scriptFlags are those of every command that loads a script.
type scriptFlags struct {
	Set  []string `sep:"none" placeholder:"NAME=VALUE" help:"Give a param another value. May be repeated."`
	Seed *uint64  `placeholder:"N" help:"Seed the random draws with N, whatever the script says."`
	strictFlags
}

// settings returns those for a script.
func (f *scriptFlags) settings(path string) (map[string]string, error) {
	if repl.IsSaved(path) {
		return nil, errSaved{path}
	}
	settings := map[string]string{}
	for _, setting := range f.Set {
		name, text, found := strings.Cut(setting, "=")
		name = strings.TrimSpace(name)
		if !found || name == "" {
			return nil, fmt.Errorf("--set %q has no name and value\n  write it like --set size=5MB", setting)
		}
		settings[name] = text
	}
	return settings, nil
}

func (f *scriptFlags) load(c *console, path string) (*interp.Scenario, error) {
	settings, err := f.settings(path)
	if err != nil {
		return nil, err
	}
	return interp.Loader{Settings: settings, Read: func(path string, limit int) (*source.File, error) {
		if c.onRead != nil {
			c.onRead(path)
		}
		return source.Read(path, limit)
	}}.Load(c.ctx, path)
}

// errSaved says that a file is no script.
type errSaved struct{ path string }

func (e errSaved) Error() string {
	return e.path + " is a saved session, not a script\n  replay it with gsl run or gsl repl"
}

// newRun makes a scenario's declarations, and shows the warnings.
func (f *scriptFlags) newRun(c *console, scenario *interp.Scenario, options interp.Options) (*interp.Run, error) {
	options.Seed, options.OnRead = f.Seed, c.onRead
	run, err := scenario.NewRun(c.ctx, options)
	if err != nil {
		return nil, err
	}
	c.showWarnings(run.Diagnostics())
	return run, nil
}
