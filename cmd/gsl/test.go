package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang"
)

type testCommand struct {
	Paths []string `arg:"" name:"path" default:"." help:"Scripts, or folders to search for them."`
	scriptFlags
}

type testCase struct {
	path     string
	scenario *interp.Scenario
	err      error
}

func (cmd *testCommand) Run(c *console) error {
	cases, err := cmd.collect(c)
	if err != nil {
		return err
	}
	passed, status := 0, succeeded
	for _, t := range cases {
		line, caseErr := cmd.runCase(c, t)
		err := c.print(line + "\n")
		if err != nil {
			return err
		}

		if caseErr == nil {
			passed++
		} else {
			c.warn(caseErr.Error())
			status = max(status, statusOf(caseErr))
		}
	}

	err = c.print(fmt.Sprintf("%d passed, %d failed\n", passed, len(cases)-passed))
	if err != nil || status == succeeded {
		return err
	}

	if status == refused {
		return errors.New("some scenarios were refused")
	}
	return failure{errors.New("some scenarios failed")}
}

func (cmd *testCommand) runCase(c *console, t testCase) (line string, err error) {
	var run *interp.Run
	err = t.err
	if err == nil {
		run, err = cmd.newRun(c, t.scenario, interp.Options{})
	}

	if err != nil {
		return "FAIL  " + t.path + ": refused", err
	}
	result, err := run.Execute(c.ctx)
	c.showWarnings(result.Warnings)
	switch {
	case result.Partial:
		return "FAIL  " + t.path + ": the run failed", failure{err}
	case err != nil:
		return "FAIL  " + t.path + ": " + summary.Expects(result.Expects), failure{err}
	case c.strict && len(result.Warnings) > 0:
		return "FAIL  " + t.path + ": " + summary.Count(len(result.Warnings), "warning"), failure{errors.New("--strict fails on a warning")}
	}
	return "ok    " + t.path + ": " + summary.Expects(result.Expects), nil
}

// collect loads the scripts under the paths. One that another imports, and that
// does not check alone, is a part of that one and no scenario.
func (cmd *testCommand) collect(c *console) ([]testCase, error) {
	var all, cases []testCase
	imported := map[string]bool{}
	for _, root := range cmd.Paths {
		paths, err := scriptsUnder(root)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			scenario, err := cmd.load(c, path)
			if errors.As(err, new(errSaved)) && path != root {
				continue
			}

			all = append(all, testCase{path, scenario, err})
			if err == nil {
				for _, part := range scenario.Scripts()[1:] {
					imported[filepath.Clean(part)] = true
				}
			}
		}
	}
	for _, t := range all {
		if t.err == nil || !imported[filepath.Clean(t.path)] {
			cases = append(cases, t)
		}
	}
	return cases, nil
}

func scriptsUnder(root string) (paths []string, err error) {
	info, err := os.Stat(root)
	if err != nil || !info.IsDir() {
		return []string{root}, nil //nolint:nilerr // loading it says what is wrong
	}

	err = fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return fmt.Errorf("cannot search %s: %w", root, err)
		case path != "." && strings.HasPrefix(entry.Name(), ".") && entry.IsDir():
			return fs.SkipDir
		case !entry.IsDir() && lang.IsScript(path) && !strings.HasPrefix(entry.Name(), "."):
			paths = append(paths, filepath.Join(root, path))
		}
		return nil
	})
	if err == nil && len(paths) == 0 {
		err = fmt.Errorf("there are no .gsl files under %s\n  name a script, or a folder that holds some", root)
	}
	return paths, err
}
