package main

import (
	"errors"
	"math"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
)

// longWait is the seconds of packets from which on a user is told of them beforehand.
const longWait = 10

type gapCommand struct {
	File       string  `arg:"" help:"The script."`
	Tolerance  string  `default:"10%" placeholder:"SHARE" help:"Call flows good enough if they are within this share of packets (10%)."`
	Congestion *string `enum:"reno,cubic,bbr" placeholder:"NAME" help:"Give both models this congestion control, whatever the network has: reno, cubic or bbr."`
	scriptFlags
	nativeFlags
	repeatFlags
	outputFlags
}

func (cmd *gapCommand) Run(c *console) error {
	sweep := sweepCommand{File: cmd.File, scriptFlags: cmd.scriptFlags, repeatFlags: cmd.repeatFlags}
	d, err := sweep.design(study.Gap)
	if err != nil {
		return err
	}
	d.Axes = []study.Axis{study.Models()}
	if cmd.Congestion != nil {
		d.Congestion = *cmd.Congestion
	}
	d.Tolerance = parseShare(cmd.Tolerance)
	lacksPercent := d.Tolerance >= 1 && !strings.Contains(cmd.Tolerance, "%") // 5 is hardly meant as 500%
	if !(d.Tolerance > 0) || math.IsInf(d.Tolerance, 1) || lacksPercent {
		return errors.New("--tolerance takes a share above 0, with its percent sign\n  write it like --tolerance 5%")
	}

	r := &studyRunner{console: c, outputFlags: cmd.outputFlags, nativeFlags: cmd.nativeFlags}
	err = r.place(placeFlags{}, cmd.Workers)
	if err != nil {
		return err
	}
	r.options.OnForecast = func(f study.Forecast) {
		if f.Seconds >= longWait {
			r.say(summary.Forecast(f))
		}
	}
	r.options.OnShare = func(share float64) { r.bar.show(share, func() string { return "as packets" }) }
	return r.openAndRun(d, cmd.Seed, r.complete)
}
