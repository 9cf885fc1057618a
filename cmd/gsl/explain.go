package main

import (
	"bufio"
	"context"
	"errors"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/interp"
)

type explainCommand struct {
	File string `arg:"" help:"The script."`
	scriptFlags
	Job      *int64 `xor:"subject" placeholder:"ID" help:"Explain the job with this id in jobs.csv."`
	Transfer *int64 `xor:"subject" placeholder:"ID" help:"Explain the transfer with this id in transfers.csv."`
	JSON     bool   `help:"Print one JSON object in place of the tables."`
}

func (cmd *explainCommand) Run(c *console) error {
	scenario, err := cmd.load(c, cmd.File)
	if err != nil {
		return err
	}
	c.catchInterrupt()
	bar := newProgress(c.stderr, bufio.NewWriter(c.stderr))
	run, err := cmd.newRun(c, scenario, interp.Options{OnProgress: bar.update})
	if err != nil {
		return interrupted(err, "interrupted before the run began")
	}
	explanation, err := run.Explain(c.ctx, interp.Question{Job: cmd.Job, Transfer: cmd.Transfer})
	bar.hide()
	if errors.Is(err, interp.ErrNoSubject) {
		return err
	} else if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted: the explanation is partial")
	}

	c.showWarnings(run.Diagnostics())
	if explanation != nil && cmd.JSON {
		err = errors.Join(err, c.printJSON(struct {
			stamp
			*interp.Explanation
			warned
		}{newStamp(), explanation, warned{run.Diagnostics()}}))
	} else if explanation != nil {
		err = errors.Join(err, c.print(summary.Explanation(explanation)))
	}
	return failed(err)
}
