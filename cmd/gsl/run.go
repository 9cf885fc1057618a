package main

import (
	"bufio"
	"context"
	"errors"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/interp"
)

type runCommand struct {
	File string `arg:"" help:"The script."`
	scriptFlags
	JSON  bool   `help:"Print one JSON object in place of the summary; print then writes to standard error."`
	Out   string `placeholder:"DIR" help:"Write summary.json and the CSV files into DIR."`
	Force bool   `help:"Let --out replace files that gsl did not write."`
	Watch bool   `help:"Run again whenever a file that the scenario reads is saved, until Ctrl-C."`
}

func (cmd *runCommand) Run(c *console) error {
	if cmd.Watch {
		return cmd.watch(c)
	}
	return cmd.runOnce(c, c.catchInterrupt)
}

func (cmd *runCommand) runOnce(c *console, loaded func()) error {
	scenario, err := cmd.load(c, cmd.File)
	if err != nil && !errors.As(err, new(errSaved)) {
		return err
	}
	loaded()
	printed := bufio.NewWriter(c.stdout)
	if cmd.JSON {
		printed = bufio.NewWriter(c.stderr)
	}
	bar := newProgress(c.stderr, printed)
	options := interp.Options{Print: bar, OnProgress: bar.update}
	var folder *results.Folder
	if cmd.Out != "" {
		if folder, err = results.Open(cmd.Out, cmd.Force); err != nil {
			return err
		}
		defer folder.Discard()
		options.OnTransfer, options.OnJob, options.OnSample, options.OnPoint = folder.AddTransfer, folder.AddJob, folder.AddSample, folder.AddPoint
	}
	var run *interp.Run
	if scenario != nil {
		run, err = cmd.newRun(c, scenario, options)
	} else {
		run, err = cmd.replay(c, options)
	}
	if errors.Is(err, context.Canceled) {
		return failure{errors.New("interrupted before the run began")}
	} else if err != nil {
		return err
	}
	result, runError := run.Execute(c.ctx)
	if errors.Is(runError, context.Canceled) {
		runError = errors.New("interrupted: the results are partial")
	}
	if err := errors.Join(bar.finish(), cmd.report(c, run, result, folder), runError); err != nil {
		return failure{err}
	}
	return nil
}

func (cmd *runCommand) report(c *console, run *interp.Run, result *interp.Result, folder *results.Folder) error {
	document, err := document(struct {
		stamp
		*interp.Result
	}{newStamp(), result})
	if err != nil {
		return err
	}
	// The files come first: a reader that closes the pipe must not cost them.
	if folder != nil {
		err = folder.Commit(document, run.Links())
	}
	if result.End < result.Warmup {
		c.warn("warning: the run ended during its warm-up, so its statistics are empty")
	}
	if cmd.JSON {
		return errors.Join(err, c.print(string(document)))
	}
	return errors.Join(err, c.print(summary.Text(result)))
}
