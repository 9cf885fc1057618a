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
	"github.com/gsl-sim/gsl/interp"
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
	given      map[string]string // texts that stand in for files, once each, by fileKey
	starting   bool
	replaying  bool
	superseded bool // a replay is in a run that a later :reset will discard
}

// read gives a script or a Go file. A saved session may know it by a longer path, whose start was cut off.
func (r *REPL) read(path, cut string, limit int) (file *source.File, err error) {
	if r.OnSource != nil {
		r.OnSource(path)
	}
	key := fileKey(cut + path)
	if _, given := r.given[key]; !given {
		key = fileKey(path)
	}
	if text, given := r.given[key]; given {
		file = &source.File{Path: path, Text: text}
		delete(r.given, key)
	} else {
		file, err = source.Read(path, limit)
		if err != nil {
			return nil, err
		}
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
		path := quote(filepath.ToSlash(file.Path))
		text := strings.ReplaceAll(file.Text, "\n", "\n| ")
		j.entries = append(j.entries, fmt.Sprintf("%s %s\n| %s\n%s", fileCommand, path, text, endCommand))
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
	key := fileKey(j.pathIn(name[0]))
	j.given[key] = strings.Join(text, "\n")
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

// pathsToWrite reads the arguments of a command that writes a file.
func (j *journal) pathsToWrite(argument string) (paths []string, force bool) {
	for _, word := range words(argument) {
		if unquote(word) == "--force" {
			force = true
		} else {
			paths = append(paths, j.pathIn(word))
		}
	}
	return paths, force
}

func unwritable(path string, cause error) error {
	return usage("cannot write %s: %v", path, cause).Mendf("choose a folder that exists and that you may write to")
}

func (j *journal) inputs() string { return strings.Join(j.entries, "\n") + "\n" }

func (r *REPL) save(_ context.Context, argument string) error {
	paths, force := r.pathsToWrite(argument)
	if len(paths) != 1 {
		return usage(":save needs one file").Mendf(`write it like :save "my session.gsl"`)
	}
	path := paths[0]
	if exists(path) && !force && !IsSaved(path) {
		return usage("%s exists, and is not a saved session", path).Mendf("choose another name, or add --force")
	}
	folder := workingFolderFrom(filepath.Dir(path))
	text := header + format + "\n" + folderPrefix + quote(folder) + "\n" + r.inputs()
	err := results.WriteFile(path, []byte(text))
	if err != nil {
		return unwritable(path, err)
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
	named := words(strings.TrimPrefix(lines[min(1, len(lines)-1)], folderPrefix))
	if len(named) == 1 {
		folder = workingFolderOf(path, unquote(named[0]))
	}

	err = os.Chdir(folder)
	if err != nil {
		return err
	}
	return r.replayText(ctx, file)
}

func (r *REPL) replayText(ctx context.Context, file *source.File) error {
	lines := strings.Split(file.Text, "\n")
	out := r.Out
	r.Out, r.replaying = io.Discard, true
	defer func() { r.Out, r.replaying, r.superseded, r.entry, r.pending = out, false, false, "", "" }()
	err := r.Start(ctx, "", nil, nil)
	if err != nil {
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
		r.superseded, offset = i < lastReset, offset+len(line)+1
		err := r.replayLine(ctx, line, i == len(lines)-1)
		if errors.Is(err, errQuit) {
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
	trimmed := strings.TrimSpace(input)
	if strings.HasPrefix(trimmed, ":save") || strings.HasPrefix(trimmed, reportCommand) {
		return usage("a saved session cannot write files").Mendf("remove this line")
	}
	if !whole && !last {
		return nil
	}

	changed, err := r.do(ctx, input)
	if !changed {
		return err
	}
	return ctx.Err()
}

// lastRunOnly keeps the runs that a replay discards out of the histories.
func (j *journal) lastRunOnly(options interp.Options) interp.Options {
	options.OnTransfer = unless(&j.superseded, options.OnTransfer)
	options.OnJob = unless(&j.superseded, options.OnJob)
	options.OnSample = unless(&j.superseded, options.OnSample)
	options.OnPoint = unless(&j.superseded, options.OnPoint)
	overview := options.OnOverview
	if overview != nil {
		options.OnOverview = func(p interp.Point) {
			if !j.superseded {
				overview(p)
			}
		}
	}
	return options
}

func unless[T any](skip *bool, write func(T) error) func(T) error {
	if write == nil {
		return nil
	}
	return func(row T) error {
		if *skip {
			return nil
		}
		return write(row)
	}
}
