package repl

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"time"

	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/source"
)

// To end a run changes it, and to record one slows it. So a report is that of a twin, which a replay of the session brings to the same place.

// A Twin is a copy of the session's run, ended where that stands.
type Twin struct {
	Script string
	Run    *interp.Run
	Result *interp.Result
	// Failure is nil for one that is only paused.
	Failure error
}

// A stop is how a run last came to stand.
type stop struct {
	run           *interp.Run
	ended, failed bool
}

// A fileStamp changes when a file does.
type fileStamp struct {
	size    int64
	changed time.Time
}

func stampOf(path string) fileStamp {
	info, err := os.Stat(path)
	if err != nil {
		return fileStamp{}
	}
	return fileStamp{info.Size(), info.ModTime()}
}

// noteData keeps what a platform, a log or a profile was like when it was last read. The journal has no copy of those.
func (r *REPL) noteData(path string) {
	if r.data == nil {
		r.data = map[string]fileStamp{}
	}
	r.data[path] = stampOf(path)
}

// Twin makes one, with the options and the OnRun of whoever wants to watch it.
func (r *REPL) Twin(ctx context.Context, options interp.Options, onRun func(*interp.Run)) (*Twin, error) {
	for path, stamp := range r.data {
		if stampOf(path) != stamp {
			return nil, usage("%s has changed since the run read it, so the run cannot be repeated for its report", path).Mendf("start again with :reset")
		}
	}

	other := &REPL{Out: io.Discard, Err: io.Discard, Options: options, OnRun: onRun, Warn: func([]interp.Warning) {}}
	defer other.close()
	err := other.replayText(ctx, &source.File{Path: "the session", Text: r.inputs()})
	if err != nil {
		return nil, err
	}
	own, repeated := r.core().Clock, other.core().Clock
	if own.Now() != repeated.Now() || own.Events() != repeated.Events() {
		return nil, usage("the run went another way when it was repeated for its report").Mendf("start again with :reset")
	}
	return other.conclude(ctx), ctx.Err()
}

// conclude ends the run with no further event. One that could go on ends as Ctrl-C would end it.
func (r *REPL) conclude(ctx context.Context) *Twin {
	run := r.core()
	last := r.lastStop
	switch {
	case last.run != r.Run():
	case last.ended && (!run.Awaits() || run.Clock.Now() >= run.Until):
		return r.execute(ctx)
	case last.failed && run.Awaits():
		run.Fail(cmp.Or(run.Deadlocks.Cycle(), run.Deadlocks.Look()))
	}
	if !run.Halted() {
		run.Fail(context.Canceled)
	}
	return r.execute(ctx)
}

func (r *REPL) execute(ctx context.Context) *Twin {
	result, failure := r.Run().Execute(ctx)
	if errors.Is(failure, context.Canceled) {
		failure = nil
	}
	return &Twin{Script: cmp.Or(r.script, "the session"), Run: r.Run(), Result: result, Failure: failure}
}
