package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
	"github.com/gsl-sim/gsl/lang/source"
)

// A saved session is the inputs that had an effect, each after the texts of the scripts and Go files that it read.
const (
	header       = "// gsl session, format "
	format       = "1"
	folderPrefix = "// folder: "
	fileCommand  = ":file"
	endCommand   = ":end"
	maxSaved     = 256 << 20 // bytes
)

type journal struct {
	entries    []string
	entry      string // for the input under way
	freshFiles []*source.File
	given      map[string]string // texts that stand in for files, once each
	replaying  bool
	// Superseded is set while a replay is in a run that a later :reset will discard.
	Superseded bool
}

func (r *REPL) read(path string, limit int) (file *source.File, err error) {
	if r.OnSource != nil {
		r.OnSource(path)
	}
	if text, given := r.given[path]; given {
		file = &source.File{Path: path, Text: text}
		delete(r.given, path)
	} else if file, err = source.Read(path, limit); err != nil {
		return nil, err
	}
	r.freshFiles = append(r.freshFiles, file)
	return file, nil
}

func (j *journal) note(afresh bool) {
	if j.entry == "" {
		return // a replay has noted its own inputs
	}
	if afresh {
		j.entries = nil
	}
	for _, file := range j.freshFiles {
		j.entries = append(j.entries, fmt.Sprintf("%s %s\n| %s\n%s", fileCommand, quote(file.Path), strings.ReplaceAll(file.Text, "\n", "\n| "), endCommand))
	}
	j.entries = append(j.entries, j.entry)
}

func (j *journal) takeFile(argument string) error {
	lines := strings.Split(argument, "\n")
	name, text := words(lines[0]), lines[1:max(1, len(lines)-1)]
	if len(name) != 1 || lines[len(lines)-1] != endCommand || slices.ContainsFunc(text, func(line string) bool { return !strings.HasPrefix(line, "|") }) {
		return usage("this is not how %s is written", fileCommand).Mendf("give a path, then lines that start with |, then %s", endCommand)
	}
	for i, line := range text {
		text[i] = strings.TrimPrefix(line[1:], " ")
	}
	if j.given == nil {
		j.given = map[string]string{}
	}
	j.given[name[0]] = strings.Join(text, "\n")
	return nil
}

// IsSaved reports whether a file is a saved session.
func IsSaved(path string) bool {
	file, err := source.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // nothing was written
	start, _ := io.ReadAll(io.LimitReader(file, int64(len(header))))
	return string(start) == header
}

func (r *REPL) save(_ context.Context, argument string) error {
	all := words(argument)
	force := slices.Contains(all, "--force")
	if all = slices.DeleteFunc(all, func(word string) bool { return word == "--force" }); len(all) != 1 {
		return usage(":save needs one file").Mendf(`write it like :save "my session.gsl"`)
	}
	path := all[0]
	if _, err := os.Lstat(path); err == nil && !force && !IsSaved(path) {
		return usage("%s exists, and is not a saved session", path).Mendf("choose another name, or add --force")
	}
	here, _ := filepath.Abs(".")
	there, _ := filepath.Abs(filepath.Dir(path))
	folder, _ := filepath.Rel(there, here)
	text := header + format + "\n" + folderPrefix + quote(filepath.ToSlash(folder)) + "\n" + strings.Join(r.entries, "\n") + "\n"
	if err := results.WriteFile(path, []byte(text)); err != nil {
		return usage("cannot write %s: %v", path, err).Mendf("choose a folder that exists and that you may write to")
	}
	r.say("Saved to %s.", path)
	return nil
}

// replay carries out a saved session in the working folder that it had, if that is still there.
func (r *REPL) replay(ctx context.Context, path string) error {
	file, err := source.Read(path, maxSaved)
	if err != nil {
		return err
	}
	lines := strings.Split(file.Text, "\n")
	if strings.TrimSpace(lines[0]) != header+format {
		return source.Errorf(file.At(0, len(lines[0])), "this version of gsl reads sessions of format %s", format).Mendf("use the version that saved it, or a later one")
	}
	folder := filepath.Dir(path)
	if named := words(strings.TrimPrefix(lines[min(1, len(lines)-1)], folderPrefix)); len(named) == 1 && isFolder(filepath.Join(folder, named[0])) {
		folder = filepath.Join(folder, named[0])
	}
	if err := os.Chdir(folder); err != nil {
		return err
	}
	out := r.Out
	r.Out, r.replaying = io.Discard, true
	defer func() { r.Out, r.replaying, r.Superseded, r.entry, r.pending = out, false, false, "", "" }()
	if err := r.Start(ctx, "", nil, nil); err != nil {
		return err
	}
	lastReset, offset := -1, 0
	for i, line := range lines {
		if strings.TrimSpace(line) == ":reset" {
			lastReset = i
		}
	}
	for i, line := range lines {
		at := file.At(offset, offset+len(line))
		r.Superseded, offset = i < lastReset, offset+len(line)+1
		if err := r.replayLine(ctx, line, i == len(lines)-1); errors.Is(err, errQuit) {
			break
		} else if err != nil {
			return errors.Join(source.Errorf(at, "the session cannot be replayed from here on"), err)
		}
	}
	return nil
}

// replayLine fails only if an input is refused. One that fails while it runs has done so before.
func (r *REPL) replayLine(ctx context.Context, line string, last bool) error {
	input, whole := r.gather(line)
	if strings.HasPrefix(strings.TrimSpace(input), ":save") {
		return usage("a saved session cannot write files").Mendf("remove this line")
	}
	if !whole && !last {
		return nil
	}
	if changed, err := r.do(ctx, input); !changed {
		return err
	}
	return ctx.Err()
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
