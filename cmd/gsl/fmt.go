package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/repl"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/source"
)

type fmtCommand struct {
	Paths []string `arg:"" name:"path" default:"." help:"Scripts, or folders to search for them. - formats standard input to standard output."`
	Check bool     `help:"Change nothing, but list the scripts that would change, and fail if there are any."`

	memory    lang.Memory
	different int
}

func (cmd *fmtCommand) Run(c *console) error {
	var faults []error
	for _, root := range cmd.Paths {
		paths, err := scriptsUnder(root)
		faults = append(faults, err)
		for _, path := range paths {
			if path == "-" {
				faults = append(faults, cmd.filter(c))
			} else if path == root || !repl.IsSaved(path) && !isPacked(path) {
				faults = append(faults, cmd.format(c, path))
			}
		}
	}

	err := errors.Join(faults...)
	if err != nil || !cmd.Check || cmd.different == 0 {
		return err
	}
	return failure{errors.New("some scripts are not formatted\n  run gsl fmt without --check")}
}

func isPacked(path string) bool { return strings.EqualFold(filepath.Ext(path), ".gz") }

func (cmd *fmtCommand) filter(c *console) error {
	file, err := source.ReadFrom(os.Stdin, "standard input", lang.MaxScript)
	if err != nil {
		return err
	}
	text, err := lang.Format(file, &cmd.memory)
	if text != file.Text {
		cmd.different++
	}
	if err != nil || cmd.Check {
		return err
	}
	return c.print(text)
}

func (cmd *fmtCommand) format(c *console, path string) error {
	if repl.IsSaved(path) {
		return errSaved{path}
	}
	file, err := source.Read(path, lang.MaxScript)
	if err != nil {
		return err
	} else if isPacked(path) || !lang.IsScript(path) {
		return fmt.Errorf("%s is not a plain .gsl file\n  format it with gsl fmt - < FILE; for Go files, use gofmt", path)
	}
	text, err := lang.Format(file, &cmd.memory)
	stored, _ := os.ReadFile(path) // it has just been read
	if err == nil {
		text, err = inCodePageOf(stored, file, text)
	}
	if err != nil || string(stored) == text {
		return err
	}

	cmd.different++
	if !cmd.Check {
		err := results.Rewrite(path, []byte(text))
		if err != nil {
			return failure{fmt.Errorf("cannot write %s: %w", path, err)}
		}
	}
	return c.print(path + "\n")
}

// inCodePageOf writes a text as an old file was written. That was read as Windows-1252, but may be in any code page, whose bytes then come back as they were.
func inCodePageOf(stored []byte, read *source.File, text string) (string, error) {
	if utf8.Valid(stored) || bytes.IndexByte(stored, 0) >= 0 {
		return text, nil
	}
	encoder := charmap.Windows1252.NewEncoder()
	again, err := encoder.String(read.Text)
	if err != nil || again != strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(stored)) {
		return "", fmt.Errorf("%s is not UTF-8, and formatting it could spoil its letters\n  save it as UTF-8 first", read.Path)
	}
	return encoder.String(text)
}
