package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/docs/tutorial"
	"github.com/gsl-sim/gsl/examples"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/source"
)

type examplesCommand struct {
	Names    []string `arg:"" optional:"" name:"name" help:"The folders to list or copy; without it, all but the tutorial's solutions."`
	Out      string   `placeholder:"DIR" help:"Copy them into DIR."`
	Tutorial bool     `help:"Take the tutorial's lessons and exercises in their place."`
	Force    bool     `help:"Replace files that differ."`
}

type builtIn struct {
	path    string
	content []byte
}

func (cmd *examplesCommand) Run(c *console) error {
	files, err := cmd.chosen()
	if err != nil {
		return err
	} else if cmd.Out == "" {
		return c.print(listing(files) + "\nCopy them with gsl examples --out DIR, or the tutorial with gsl examples --tutorial --out DIR.\n")
	}
	for _, f := range files {
		target := filepath.Join(cmd.Out, f.path)
		_, err := os.Lstat(target)
		if err == nil && !cmd.Force {
			there, _ := os.ReadFile(target)
			if !bytes.Equal(there, f.content) {
				return results.Foreign(target, "is there already, with other content")
			}
		}
	}
	for _, f := range files {
		target := filepath.Join(cmd.Out, f.path)
		err := os.MkdirAll(filepath.Dir(target), 0o777)
		if err != nil {
			return results.Unwritable(cmd.Out, err)
		}
		err = results.WriteFile(target, f.content)
		if err != nil {
			return failure{results.Unwritable(cmd.Out, err)}
		}
	}
	next := "gsl test runs them"
	if cmd.Tutorial {
		next = "start with README.md"
	}
	return c.print(fmt.Sprintf("Copied %s into %s; %s.\n", summary.Count(len(files), "file"), cmd.Out, next))
}

func (cmd *examplesCommand) chosen() (files []builtIn, err error) {
	tree := examples.Files()
	if cmd.Tutorial {
		tree = tutorial.Files()
	}
	for i, name := range cmd.Names {
		cmd.Names[i], _, _ = strings.Cut(name, "/") // a script needs what lies beside it
	}
	var folders []string
	err = fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if entry.IsDir() {
			folders = append(folders, name)
		} else if len(cmd.Names) == 0 && path.Dir(name) != "solutions" || slices.Contains(cmd.Names, path.Dir(name)) {
			files = append(files, builtIn{path: name})
			files[len(files)-1].content, err = fs.ReadFile(tree, name)
		}
		return err
	})
	for _, name := range cmd.Names {
		if !slices.Contains(folders[1:], name) {
			err = errors.Join(err, source.Errorf(source.Span{}, "there is no example called %s", name).Mendf("gsl examples lists them; name a folder").Suggest(name, folders))
		}
	}
	return files, err
}

// listing describes each script by its first line.
func listing(files []builtIn) string {
	const width = 84
	var rows [][]string
	for _, f := range files {
		if lang.IsScript(f.path) {
			line, _, _ := strings.Cut(string(f.content), "\n")
			line = strings.TrimPrefix(line, "// ")
			if len(line) > width {
				line = strings.TrimRight(line[:strings.LastIndexByte(line[:width], ' ')], ",.:") + " ..."
			}
			rows = append(rows, []string{f.path, line})
		}
	}
	return summary.Columns(rows)
}
