package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/repl"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/report"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/internal/memory"
	"github.com/gsl-sim/gsl/interp"
)

type runCommand struct {
	File string `arg:"" help:"The script."`
	scriptFlags
	nativeFlags
	JSON        bool   `help:"Print one JSON object in place of the summary; print then writes to standard error."`
	Out         string `placeholder:"DIR" help:"Write summary.json, the CSV files and report.html into DIR."`
	Force       bool   `help:"Let --out replace files that gsl did not write."`
	Watch       bool   `help:"Run again whenever a file that the scenario reads is saved, until Ctrl-C."`
	traceFlags  `group:"A trace of what each process does"`
	repeatFlags `group:"Many runs, as a sweep of one point"`
}

func (cmd *runCommand) Run(c *console) error {
	err := cmd.checkTrace()
	if err != nil {
		return err
	}
	if cmd.Native && (cmd.Watch || repl.IsSaved(cmd.File)) {
		return errors.New("--native does not go with --watch or a saved session, whose Go may change as they go on\n  leave it out")
	}
	if cmd.Watch {
		return cmd.watch(c)
	}
	return cmd.runOnce(c, c.catchInterrupt)
}

func (cmd *runCommand) runOnce(c *console, loaded func()) error {
	if cmd.asked() {
		sweep := sweepCommand{File: cmd.File, scriptFlags: cmd.scriptFlags, nativeFlags: cmd.nativeFlags, repeatFlags: cmd.repeatFlags, outputFlags: outputFlags{cmd.JSON, cmd.Out, cmd.Force}}
		return sweep.run(c, study.Sweep)
	}
	err := cmd.chooseProgram(c, func(ctx context.Context) { _, _ = cmd.load(&console{ctx: ctx}, cmd.File) }) // an error comes again below
	if err != nil {
		return err
	}
	scenario, err := cmd.load(c, cmd.File)
	if err != nil && !errors.As(err, new(errSaved)) {
		return err
	}
	loaded()
	outlastPipes(cmd.Out)
	printed := bufio.NewWriter(c.stdout)
	if cmd.JSON {
		printed = bufio.NewWriter(c.stderr)
	}
	bar := newProgress(c.stderr, printed)
	ctx, stop := context.WithCancel(c.ctx)
	defer stop()
	bar.onLost = stop
	options := interp.Options{Print: bar, OnProgress: bar.update}
	var folder *archive
	watch := func(*interp.Run) {}
	if cmd.Out != "" {
		folder, err = openArchive(cmd.Out, cmd.Force, &options, cmd.traceFiles()...)
		if err != nil {
			return err
		}
		defer folder.Discard()
		watch = func(run *interp.Run) { folder.watch(run, &cmd.traceFlags) }
	}
	var run *interp.Run
	if scenario != nil {
		run, err = cmd.newRun(c, scenario, options)
	} else {
		run, err = cmd.replay(c, options, watch)
	}
	if err != nil {
		return interrupted(err, "interrupted before the run began")
	} else if scenario != nil {
		watch(run)
	}
	result, runError := run.Execute(ctx)
	if errors.Is(runError, context.Canceled) {
		runError = errors.New("interrupted: the results are partial")
	}

	if cmd.JSON || folder != nil {
		runError = errors.Join(runError, fitForJSON(memory.From(c.ctx), result))
	}

	unprinted := bar.finish()
	err = cmd.report(c, run, result, folder, runError)
	if unprinted != nil && cmd.JSON { // otherwise the summary has met the same fate, and said so
		err = errors.Join(err, lostOutput(unprinted))
	}
	return failed(joinOnce(err, runError))
}

// joinOnce is errors.Join, but a full disk that stops a run and then its files is told of once.
func joinOnce(first, second error) error {
	if first != nil && second != nil && strings.Contains(first.Error(), second.Error()) {
		return first
	}
	return errors.Join(first, second)
}

func (cmd *runCommand) report(c *console, run *interp.Run, result *interp.Result, folder *archive, runError error) (err error) {
	var content []byte
	if cmd.JSON || folder != nil {
		content, err = document(struct {
			stamp
			*interp.Result
		}{newStamp(), result})
		if err != nil {
			return err
		}
	}
	// The files come first: a reader that closes the pipe must not cost them.
	if folder != nil {
		err = folder.commit(subjectOf(cmd.File, run, runError), run, result, content)
	}
	c.showWarnings(result.Warnings)
	if cmd.JSON {
		return errors.Join(err, c.print(string(content)))
	}
	return errors.Join(err, c.print(summary.Text(result)))
}

// unsaved explains an error that came before any file was moved into place.
func unsaved(err error) error {
	return fmt.Errorf("%w\n  the new files were not kept, and any earlier results are as they were", err)
}

func subjectOf(script string, run *interp.Run, failure error) report.Subject {
	return report.Subject{Version: version, Script: script, Params: run.Params(), Units: run.ParamUnits(), Failure: failure, Warnings: run.Diagnostics()}
}

// An archive is a run's folder, with what its report needs.
type archive struct {
	*results.History
	*reporter
}

// openArchive sets the options that feed it.
func openArchive(path string, force bool, options *interp.Options, moreFiles ...string) (*archive, error) {
	history, err := results.OpenHistory(path, force, moreFiles...)
	if err != nil {
		return nil, err
	}
	options.OnPoint, options.OnTransfer = history.AddPoint, history.AddTransfer
	options.OnJob, options.OnSample = history.AddJob, history.AddSample
	return &archive{history, newReporter(options)}, nil
}

func (a *archive) commit(subject report.Subject, run *interp.Run, result *interp.Result, document []byte) error {
	page, err := a.recorder.Run(subject, result, run)
	err = cmp.Or(err, a.Complete(run.Links()), a.writeTrace(), a.Write("report.html", page), a.Write("summary.json", document))
	if err != nil {
		return unsaved(err)
	}
	return a.Commit()
}
