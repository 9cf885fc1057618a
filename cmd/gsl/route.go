package main

import (
	"encoding/json"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/interp"
)

type routeCommand struct {
	File string `arg:"" help:"A script, or a platform file."`
	From string `arg:"" help:"The name of a host or a router."`
	To   string `arg:"" help:"The name of another."`
	scriptFlags
	mapFlags
	JSON bool `help:"Print one JSON object."`
}

func (cmd *routeCommand) Run(c *console) error {
	flags, err := cmd.appliedTo(cmd.scriptFlags, cmd.File)
	if err != nil {
		return err
	}
	scenario, err := flags.load(c, cmd.File)
	if err != nil {
		return err
	}
	run, err := cmd.newRun(c, scenario, interp.Options{})
	if err != nil {
		return err
	}
	defer run.Close()
	route, err := run.Route(cmd.From, cmd.To)
	if err != nil {
		return err
	}
	if !cmd.JSON {
		return c.print(summary.Route(route))
	}
	document, err := json.MarshalIndent(struct {
		Format int `json:"format"`
		*interp.Route
		warned
	}{jsonFormat, route, warned{run.Diagnostics()}}, "", "  ")
	if err != nil {
		return err
	}
	return c.print(string(document) + "\n")
}
