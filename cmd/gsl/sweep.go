package main

import (
	"errors"
	"fmt"
	"math"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/slurm"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
)

const (
	defaultRuns    = 10
	defaultMaxRuns = 1000
)

type sweepCommand struct {
	File string   `arg:"" help:"The script."`
	Vary []string `sep:"none" placeholder:"NAME=VALUES" help:"Give a param each of some values: a,b,c or 10..50:10 or 1MB..1GB:x10. May be repeated."`
	scriptFlags
	nativeFlags
	repeatFlags
	outputFlags
	placeFlags
	Shard string `placeholder:"I/N" group:"Beyond one machine" help:"Do only part I of N, from 1, for gsl merge to collect."`
}

// repeatFlags say how often each point is run, and what is read from the runs.
type repeatFlags struct {
	Runs       *int     `placeholder:"N" help:"Run N times with consecutive seeds, and give intervals. A study's default is 10."`
	Precision  string   `placeholder:"1%" help:"Add runs until each interval is within this share of its mean."`
	Confidence string   `placeholder:"LEVEL" help:"Give intervals and verdicts this confidence (95%)."`
	MaxRuns    *int     `placeholder:"N" help:"Stop adding runs to a point at N (1000)."`
	Measure    []string `sep:"none" placeholder:"[NAME=]EXPR" help:"Work out an expression after each run, such as 'p95=quantile(\"delay\", 95%)'. May be repeated."`
	Metric     []string `sep:"none" placeholder:"NAME" help:"Show, and hold to the precision, only this figure. May be repeated."`
	Workers    *int     `placeholder:"N" help:"Do N runs at once (one for each core)."`
}

func (f *repeatFlags) asked() bool {
	return f.Runs != nil || f.Precision != "" || f.Confidence != "" || f.MaxRuns != nil || f.Measure != nil || f.Metric != nil || f.Workers != nil
}

func (cmd *sweepCommand) Run(c *console) error { return cmd.run(c, study.Sweep) }

func (cmd *sweepCommand) run(c *console, kind string) error {
	design, err := cmd.design(kind)
	if err != nil {
		return err
	}
	r := &studyRunner{console: c, outputFlags: cmd.outputFlags, nativeFlags: cmd.nativeFlags}
	err = errors.Join(cmd.shard(&r.options), r.place(cmd.placeFlags, cmd.Workers))
	if err != nil {
		return err
	}

	if r.options.Shards > 1 && kind == study.Compare && design.Precision > 0 {
		return errors.New("--precision needs all sides of a comparison together, so it cannot go with --shard\n  give --runs in its place")
	}
	return r.openAndRun(design, cmd.Seed, r.complete)
}

func (cmd *sweepCommand) design(kind string) (d *study.Design, err error) {
	d = &study.Design{Kind: kind, Script: cmd.File, Metrics: cmd.Metric}
	d.Settings, err = cmd.settings(cmd.File)
	if err != nil {
		return nil, err
	}

	for _, text := range cmd.Vary {
		axis, err := study.ParseAxis(text)
		if err != nil {
			return nil, fmt.Errorf("--vary %.80s: %w", text, err)
		}
		d.Axes = append(d.Axes, axis)
	}
	if kind == study.Compare && (len(d.Axes) != 1 || len(d.Axes[0].Values) < 2) {
		return nil, errors.New("gsl compare takes one --vary, with two or more values\n  write it like --vary scheduler=fcfs,easy; gsl sweep varies several params")
	}
	for _, text := range cmd.Measure {
		d.Measures = append(d.Measures, study.ParseMeasure(text))
	}
	if cmd.Precision != "" {
		d.Precision = parseShare(cmd.Precision)
		if !(d.Precision > 0 && d.Precision < 1) {
			return nil, errors.New("--precision takes a share between 0 and 1\n  write it like --precision 1%")
		}
	} else if cmd.MaxRuns != nil {
		return nil, errors.New("--max-runs bounds what --precision adds\n  give --precision too, or use --runs")
	}
	return d, errors.Join(setConfidence(d, cmd.Confidence), setRuns(d, cmd.Runs, cmd.MaxRuns, defaultMaxRuns))
}

// parseShare reads 5% or 0.05, and gives NaN for what is no plain number.
func parseShare(text string) float64 {
	q, ok := study.ParseQuantity(text)
	if !ok || q.Unit.Dim.Base() != "" {
		return math.NaN()
	}
	return q.Base()
}

func setConfidence(d *study.Design, text string) error {
	if text == "" {
		return nil
	}
	level := math.Round(parseShare(text)*1e12) / 1e12 // so that 99.9% is 0.999
	if !(level >= 0.5 && level <= 0.999999) {
		return errors.New("--confidence takes a share from 50% to 99.9999%\n  write it like --confidence 99%")
	}
	d.Confidence = level
	return nil
}

func setRuns(d *study.Design, runs, maxRuns *int, usualMax int) error {
	d.Runs = defaultRuns
	if runs != nil {
		d.Runs = *runs
	} else if maxRuns != nil {
		d.Runs = min(d.Runs, *maxRuns)
	}

	d.MaxRuns = max(usualMax, d.Runs)
	if maxRuns != nil {
		d.MaxRuns = *maxRuns
	}

	if d.Runs < 1 || d.MaxRuns < d.Runs {
		return errors.New("--runs must be 1 or more, and no more than --max-runs\n  write it like --runs 30")
	}
	return nil
}

func (cmd *sweepCommand) shard(options *study.Options) error {
	if cmd.Shard == "" {
		return nil
	}
	var i, n int
	_, err := fmt.Sscanf(cmd.Shard+"\n", "%d/%d\n", &i, &n)
	if err != nil || i < 1 || i > n {
		return fmt.Errorf("--shard %s names no part\n  the parts of four are 1/4, 2/4, 3/4 and 4/4", cmd.Shard)
	} else if cmd.Out == "" || cmd.On == "slurm" {
		return errors.New("--shard needs --out, and does not go with --on slurm\n  give each shard a folder, or all the same one")
	}

	options.Shard, options.Shards = i-1, n
	return nil
}

type compareCommand struct{ sweepCommand }

func (cmd *compareCommand) Run(c *console) error { return cmd.run(c, study.Compare) }

type mergeCommand struct {
	Folders []string `arg:"" name:"dir" help:"The folders of a sweep's shards."`
	Out     string   `placeholder:"DIR" help:"Collect the runs in DIR, and not in the first folder."`
	JSON    bool     `help:"Print one JSON object in place of the summary."`
	Force   bool     `help:"Replace files that gsl did not write."`
	strictFlags
}

func (cmd *mergeCommand) Run(c *console) error {
	if cmd.Out == "" {
		cmd.Out = cmd.Folders[0]
	}
	r := &studyRunner{console: c, outputFlags: outputFlags{cmd.JSON, cmd.Out, cmd.Force}}
	s, err := study.Merge(cmd.Folders, r.studyOptions())
	if err != nil {
		return err
	}
	return r.run(s, r.complete)
}

// taskCommand is what Slurm runs on a node.
type taskCommand struct {
	Batch string `arg:""`
	Chunk int    `arg:""`
}

func (cmd *taskCommand) Run(c *console) error {
	c.catchInterrupt()
	return failed(slurm.RunChunk(c.ctx, cmd.Batch, cmd.Chunk, version))
}
