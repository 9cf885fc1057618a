// Package repl drives a session from typed, piped or saved input.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/source"
)

// A REPL is a session with its journal.
type REPL struct {
	Out, Err io.Writer
	// Options are those of each run, whose seed is the last :load's.
	Options interp.Options
	// OnSource, if set, is told of each script and Go file that is read.
	OnSource func(path string)
	// Warn is given all the warnings so far after each change. OnLoad, if set, is told when a new session starts.
	Warn   func([]interp.Warning)
	OnLoad func()
	// OnRun, if set, is told of each run that is made, before its first event.
	OnRun func(*interp.Run)
	// Draw returns the page for :report.
	Draw func(context.Context) ([]byte, error)
	// Faults are those of the typed or piped input so far.
	Faults Faults

	session  *interp.Session
	pending  string // the lines so far of an input that needs more
	folder   string // the working one, as the last :load found it
	begun    bool   // the run, so the model is complete
	script   string // the path that the last :load was given
	data     map[string]fileStamp
	newest   *interp.Run // that OnRun knows
	lastStop stop
	busy     sync.Mutex // for completion, which runs beside a reload
	journal
}

// Faults counts the inputs that gave an error or were interrupted.
type Faults struct {
	Count int
	// FirstRefused says that the first was refused, as opposed to failing in the run.
	FirstRefused bool
}

func (r *REPL) noteFault(err error, refused bool) {
	if err == nil || errors.Is(err, errQuit) {
		return
	}
	if r.Faults.Count == 0 {
		r.Faults.FirstRefused = refused && !errors.Is(err, context.Canceled)
	}
	r.Faults.Count++
}

var errQuit = errors.New("quit")

func (r *REPL) say(format string, args ...any) {
	_, _ = fmt.Fprintf(r.Out, format+"\n", args...) // a reader that has gone needs no more
}

func (r *REPL) complain(err error) {
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	if err != nil {
		_, _ = fmt.Fprintln(r.Err, err)
	}
}

// gather adds a line to the pending input, and returns that once it is whole.
func (r *REPL) gather(line string) (input string, whole bool) {
	input, r.pending = r.pending+line, ""
	trimmed := strings.TrimSpace(input)
	if strings.HasPrefix(trimmed, fileCommand) {
		whole = strings.TrimSpace(line) == endCommand
	} else {
		whole = strings.HasPrefix(trimmed, ":") || !lang.Unfinished(input)
	}

	if !whole {
		r.pending = input + "\n"
	}
	return input, whole
}

// do carries out one whole input, and notes it in the journal if it may have changed anything.
func (r *REPL) do(ctx context.Context, input string) (changed bool, err error) {
	trimmed := strings.TrimSpace(input)
	if trimmed == "" || strings.HasPrefix(trimmed, "//") && !strings.Contains(trimmed, "\n") {
		return false, nil
	}
	session, changes := r.session, 0
	if session != nil {
		changes = session.Changes()
	}
	r.entry, r.freshFiles = trimmed, nil
	data := maps.Clone(r.data)
	if strings.HasPrefix(trimmed, ":") {
		err = r.command(ctx, trimmed)
	} else {
		var shown string
		shown, err = r.session.Enter(ctx, input)
		if shown != "" {
			r.say("%s", source.Printable(shown))
		}
	}

	changed = r.session != session || session != nil && session.Changes() != changes
	if !changed {
		r.data = data
		return false, err
	}

	r.note(r.session != session)
	r.warn()
	if r.OnRun != nil && r.Run() != r.newest {
		r.newest = r.Run()
		r.OnRun(r.newest)
	}
	return true, err
}

// warn holds back what a typed declaration may lack only because the next has yet to be typed.
func (r *REPL) warn() {
	r.Warn(slices.DeleteFunc(r.session.Run().Diagnostics(), func(w interp.Warning) bool {
		typed := strings.HasPrefix(w.Place, "input ")
		switch w.Code {
		case warning.UnusedParam:
			return typed
		case warning.IgnoredKey, warning.IgnoredLoss, warning.Unreachable:
			return typed && !r.begun
		}
		return false
	}))
}

// Run returns the session's run as it stands.
func (r *REPL) Run() *interp.Run { return r.session.Run() }
