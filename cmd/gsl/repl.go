package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"golang.org/x/term"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/repl"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/watch"
	"github.com/gsl-sim/gsl/interp"
)

type replCommand struct {
	File string `arg:"" optional:"" help:"A script, or a session that :save wrote."`
	scriptFlags
	Watch       bool `help:"Reload whenever a script or a Go file is saved."`
	FailOnError bool `help:"Exit with status 1 or 2 if any input gave an error, such as a failed run or a false expect."`
	traceFlags  `group:"A trace of what each process does, for :report"`
}

func (cmd *replCommand) Run(c *console) error {
	err := cmd.checkWindow()
	if err != nil {
		return err
	}

	r := &repl.REPL{Out: c.stdout, Err: c.stderr, Options: interp.Options{Print: c.stdout}, Warn: c.showWarnings}
	r.OnLoad = c.forgetWarnings
	r.Draw = func(ctx context.Context) ([]byte, error) { return cmd.draw(ctx, r) }
	var saved chan struct{}
	if cmd.Watch {
		watcher, err := watch.New()
		if err != nil {
			return err
		}
		defer watcher.Close()
		r.OnSource, saved = watcher.Add, watcher.Saved
	}

	err = r.Start(c.ctx, cmd.File, cmd.Set, cmd.Seed)
	if err != nil {
		return err
	}

	width, _, _ := term.GetSize(int(os.Stdout.Fd()))
	if width > 0 && term.IsTerminal(int(os.Stdin.Fd())) {
		err = r.ServeTerminal(c.ctx, saved)
	} else {
		err = r.ServePipe(c.ctx, os.Stdin, saved)
	}
	if err != nil || !cmd.FailOnError || r.Faults.Count == 0 {
		return err
	}

	err = fmt.Errorf("--fail-on-error fails on %s", summary.Count(r.Faults.Count, "input"))
	if r.Faults.FirstRefused {
		return err
	}
	return failed(err)
}

// draw returns the report of a session's run so far.
func (cmd *replCommand) draw(ctx context.Context, r *repl.REPL) ([]byte, error) {
	var options interp.Options
	page := newReporter(&options)
	twin, err := r.Twin(ctx, options, func(run *interp.Run) { page.watch(run, &cmd.traceFlags) })
	if err != nil {
		return nil, err
	}
	return page.recorder.Run(subjectOf(twin.Script, twin.Run, twin.Failure), twin.Result, twin.Run)
}

// replay brings a saved session to where it was saved. Only its last run is written out.
func (cmd *runCommand) replay(c *console, options interp.Options, onRun func(*interp.Run)) (*interp.Run, error) {
	here, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	r := &repl.REPL{Out: c.stdout, Err: c.stderr, Options: options, OnRun: onRun, Warn: c.showWarnings}
	err = errors.Join(r.Start(c.ctx, cmd.File, cmd.Set, cmd.Seed), os.Chdir(here))
	if err != nil {
		return nil, err
	}
	return r.Run(), nil
}
