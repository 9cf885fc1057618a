package main

import (
	"errors"
	"fmt"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
)

const defaultMaxProbeRuns = 80

type findCommand struct {
	File     string `arg:"" help:"The script."`
	Least    string `xor:"goal" placeholder:"NAME=LOW..HIGH" help:"Find the least value of a param in a range. A step may follow, as in 1Gbps..100Gbps:1Gbps."`
	Most     string `xor:"goal" placeholder:"NAME=LOW..HIGH" help:"Find the greatest."`
	SuchThat string `placeholder:"CONDITION" help:"What must hold on average over the runs, such as 'quantile(\"delay\", 95%) < 2h'."`
	scriptFlags
	nativeFlags
	Runs       *int   `placeholder:"N" help:"Start with N runs at each value (10)."`
	MaxRuns    *int   `placeholder:"N" help:"Double them up to N where the verdict is in doubt, or decides the answer (80)."`
	Confidence string `placeholder:"LEVEL" help:"Call a verdict sure at this confidence (99%), and give the intervals the same (95%)."`
	Workers    *int   `placeholder:"N" help:"Do N runs at once (one for each core)."`
	outputFlags
	placeFlags
}

func (cmd *findCommand) Run(c *console) error {
	if cmd.Least+cmd.Most == "" || cmd.SuchThat == "" {
		return errors.New("gsl find needs --least or --most, and --such-that\n  write it like --least bandwidth=1Gbps..100Gbps --such-that 'mean(\"delay\") < 2h'")
	}
	ladder, err := study.ParseLadder(cmd.Least + cmd.Most)
	if err != nil {
		return fmt.Errorf("the range %.80s: %w", cmd.Least+cmd.Most, err)
	}
	d := &study.Design{
		Kind: study.Find, Script: cmd.File, Measures: []study.Measure{{Name: "condition", Expression: cmd.SuchThat}},
		Axes: []study.Axis{{Name: ladder.Name, Values: []string{ladder.At(0), ladder.At(ladder.Rungs - 1)}}},
	}
	r := &studyRunner{console: c, outputFlags: cmd.outputFlags, nativeFlags: cmd.nativeFlags}
	d.Settings, err = cmd.settings(cmd.File)
	err = errors.Join(err, setConfidence(d, cmd.Confidence))
	usualMax := max(defaultMaxProbeRuns, study.RunsToBeSure(d.Sureness()))
	err = errors.Join(err, setRuns(d, cmd.Runs, cmd.MaxRuns, usualMax), r.place(cmd.placeFlags, cmd.Workers))
	if err != nil {
		return err
	}
	return r.openAndRun(d, cmd.Seed, func(s *study.Study) (outcome, error) {
		finding, err := s.Search(c.ctx, ladder, cmd.Most != "")
		if err != nil {
			return outcome{}, err
		}
		return outcome{table: finding.Table, finding: finding}, nil
	})
}
