package main

import (
	"errors"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/interp"
)

type checkCommand struct {
	Files []string `arg:"" name:"file" help:"The scripts."`
	scriptFlags
	mapFlags
	JSON bool `help:"Print one JSON object, with the warnings."`
}

func (cmd *checkCommand) Run(c *console) error {
	var faults []error
	all := []interp.Warning{}
	for _, path := range cmd.Files {
		warnings, err := cmd.check(c, path)
		all = append(all, warnings...)
		faults = append(faults, err)
	}

	err := errors.Join(faults...)
	if err != nil || !cmd.JSON {
		return err
	}
	return c.printJSON(struct {
		stamp
		warned
	}{newStamp(), warned{all}})
}

func (cmd *checkCommand) check(c *console, path string) ([]interp.Warning, error) {
	flags, err := cmd.appliedTo(cmd.scriptFlags, path)
	if err != nil {
		return nil, err
	}
	scenario, err := flags.load(c, path)
	if err != nil {
		return nil, err
	}
	run, err := cmd.newRun(c, scenario, interp.Options{})
	if err != nil {
		return nil, err
	}
	run.Close()

	warnings := run.Diagnostics()
	if cmd.JSON {
		return warnings, nil
	}
	return warnings, c.print(path + ": ok" + withWarnings(warnings) + "\n")
}

func withWarnings(all []interp.Warning) string {
	if len(all) == 0 {
		return ""
	}
	return ", with " + summary.Count(len(all), "warning")
}
