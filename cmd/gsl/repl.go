package main

import (
	"errors"
	"os"

	"golang.org/x/term"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/repl"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/watch"
	"github.com/gsl-sim/gsl/interp"
)

type replCommand struct {
	File string `arg:"" optional:"" help:"A script, or a session that :save wrote."`
	scriptFlags
	Watch bool `help:"Reload whenever a script or a Go file is saved."`
}

func (cmd *replCommand) Run(c *console) error {
	r := &repl.REPL{Out: c.stdout, Err: c.stderr, Options: interp.Options{Print: c.stdout}, Warn: c.showWarnings}
	r.OnLoad = c.forgetWarnings
	var saved chan struct{}
	if cmd.Watch {
		watcher, err := watch.New()
		if err != nil {
			return err
		}
		defer watcher.Close()
		r.OnSource, saved = watcher.Add, watcher.Saved
	}

	err := r.Start(c.ctx, cmd.File, cmd.Set, cmd.Seed)
	if err != nil {
		return err
	}

	width, _, _ := term.GetSize(int(os.Stdout.Fd()))
	if width > 0 && term.IsTerminal(int(os.Stdin.Fd())) {
		return r.ServeTerminal(c.ctx, saved)
	}
	return r.ServePipe(c.ctx, os.Stdin, saved)
}

// replay brings a saved session to where it was saved. Only its last run is written out.
func (cmd *runCommand) replay(c *console, options interp.Options) (*interp.Run, error) {
	here, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	r := &repl.REPL{Out: c.stdout, Err: c.stderr, Warn: c.showWarnings}
	options.OnTransfer, options.OnJob, options.OnSample = unless(&r.Superseded, options.OnTransfer), unless(&r.Superseded, options.OnJob), unless(&r.Superseded, options.OnSample)
	r.Options = options
	err = errors.Join(r.Start(c.ctx, cmd.File, cmd.Set, cmd.Seed), os.Chdir(here))
	if err != nil {
		return nil, err
	}
	return r.Run(), nil
}

func unless[T any](skip *bool, write func(T) error) func(T) error {
	return func(row T) error {
		if *skip || write == nil {
			return nil
		}
		return write(row)
	}
}
