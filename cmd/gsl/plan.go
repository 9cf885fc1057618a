package main

import (
	"bufio"
	"cmp"
	"fmt"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/plans"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/report"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/netmodels/planner"
)

type planCommand struct {
	File string `arg:"" help:"The script."`
	scriptFlags
	JSON         bool   `help:"Print one JSON object in place of the tables."`
	TCP          bool   `help:"Allow for the capacity that a few TCP connections leave unused, in every plan."`
	Distribution bool   `help:"List each state with its probability."`
	Out          string `placeholder:"DIR" help:"Write plans.json and report.html, with blocking against capacity, into DIR."`
	Force        bool   `help:"Let --out replace files that gsl did not write."`
}

func (cmd *planCommand) Run(c *console) error {
	scenario, err := cmd.load(c, cmd.File)
	if err != nil {
		return err
	}
	c.catchInterrupt()
	outlastPipes(cmd.Out)
	var folder *results.Folder
	if cmd.Out != "" {
		folder, err = results.Open(cmd.Out, cmd.Force, "report.html", "plans.json")
		if err != nil {
			return err
		}
		defer folder.Discard()
	}
	answers, subject, err := cmd.solve(c, scenario)
	if err != nil {
		return interrupted(err, "interrupted")
	}
	c.showWarnings(subject.Warnings)
	var texts []string
	byName := map[string]*plans.Answer{}
	for _, a := range answers {
		byName[a.Name] = a
		if !cmd.JSON {
			texts = append(texts, summary.Plan(a))
		}
	}
	document, err := document(struct {
		stamp
		Params map[string]any           `json:"params"`
		Plans  map[string]*plans.Answer `json:"plans"`
		warned
	}{newStamp(), subject.Params, byName, warned{subject.Warnings}})
	if err == nil && folder != nil {
		page, undrawn := report.Plans(subject, answers)
		err = cmp.Or(undrawn, folder.Write("report.html", page), folder.Write("plans.json", document))
		if err == nil {
			err = folder.Commit()
		} else {
			err = unsaved(err)
		}
	}
	if err != nil {
		return failure{err}
	}
	if cmd.JSON {
		return c.print(string(document))
	}
	return c.print(strings.Join(texts, "\n"))
}

func (cmd *planCommand) solve(c *console, scenario *interp.Scenario) (answers []*plans.Answer, subject report.Subject, err error) {
	bar := newProgress(c.stderr, bufio.NewWriter(c.stderr))
	defer func() { _ = bar.finish() }() // a closed standard error must not cost the answers
	run, err := cmd.newRun(c, scenario, interp.Options{Print: bar})
	if err != nil {
		return nil, subject, err
	}
	defer run.Close()
	if len(run.Plans()) == 0 {
		return nil, subject, fmt.Errorf("%s declares no plan\n  add one; gsl doc plan shows how", cmd.File)
	}
	for _, plan := range run.Plans() {
		if cmd.TCP {
			plan.CorrectForTCP()
		}
		plan.Path.Progress = func(p planner.Progress) {
			bar.show(p.Done, func() string {
				return fmt.Sprintf("%s at %s, %d states", plan.Name, units.FormatBits(p.Capacity), p.States)
			})
		}
		answer, err := plans.Solve(c.ctx, plan, cmd.Distribution)
		if err == nil && cmd.Out != "" && len(answers) < plans.MostCurves {
			err = answer.Trace(c.ctx, plan.Path)
		}
		if err != nil {
			return nil, subject, err
		}
		answers = append(answers, answer)
	}

	subject = subjectOf(cmd.File, run, nil)
	for _, answer := range answers {
		doubts := warning.Sift(answer.Warnings(), (*kernel.Handle)(run).Run().Warnings.Allowed)
		subject.Warnings = append(subject.Warnings, warning.Convert[interp.Warning](doubts)...)
	}
	return answers, subject, nil
}
