package main

import (
	"errors"
	"fmt"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
)

type fitCommand struct {
	File string   `arg:"" help:"The script."`
	Free []string `sep:"none" placeholder:"NAME=LOW..HIGH" help:"Fit a param within a range. A step may follow, as in 1..64:1. May be repeated."`
	Data string   `placeholder:"TABLE" help:"The measurements: each row sets the params that its columns name, and gives the observed means of the metrics that they name."`
	scriptFlags
	nativeFlags
	Runs    *int     `placeholder:"N" help:"Take the mean of N runs for each row, with the same seeds throughout (10)."`
	Measure []string `sep:"none" placeholder:"NAME=EXPR" help:"Work out an expression after each run, for a column to name. May be repeated."`
	Workers *int     `placeholder:"N" help:"Do N runs at once (one for each core)."`
	outputFlags
	placeFlags
}

func (cmd *fitCommand) Run(c *console) error {
	if cmd.Free == nil || cmd.Data == "" {
		return errors.New("gsl fit needs --free and --data\n  write it like --free latency=0s..1s --data measured.csv")
	}
	var free []study.Free
	for _, text := range cmd.Free {
		param, err := study.ParseFree(text)
		if err != nil {
			return fmt.Errorf("--free %.80s: %w", text, err)
		}
		free = append(free, param)
	}

	sweep := sweepCommand{File: cmd.File, scriptFlags: cmd.scriptFlags, repeatFlags: repeatFlags{Runs: cmd.Runs, Measure: cmd.Measure}}
	d, err := sweep.design(study.Fit)
	if err != nil {
		return err
	}
	r := &studyRunner{console: c, outputFlags: cmd.outputFlags, nativeFlags: cmd.nativeFlags}
	err = r.place(cmd.placeFlags, cmd.Workers)
	if err != nil {
		return err
	}
	problem, err := study.Pose(c.ctx, d, free, cmd.Data)
	if err != nil {
		return err
	}

	return r.openAndRun(d, cmd.Seed, func(s *study.Study) (outcome, error) {
		fitting, err := s.Fit(c.ctx, problem)
		if err != nil {
			return outcome{}, err
		}
		return outcome{table: fitting.Table, fitting: fitting}, nil
	})
}
