package main

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/traceevent"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/observers/recording"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/units"
)

const traceFile = "trace.json"

// traceFlags are those of gsl run and gsl repl. Each of the others implies the first.
type traceFlags struct {
	Trace      bool     `help:"Record what each process does and sends, for the report and, with --out, as trace.json, which Perfetto opens."`
	TraceFrom  *instant `placeholder:"TIME" help:"Trace from this simulated time, such as 90s."`
	TraceUntil *instant `placeholder:"TIME" help:"Trace until this simulated time."`
	TraceOnly  []string `sep:"none" placeholder:"PATTERN" help:"Trace only the processes, or the hosts, with such a name; * stands for any text. May be repeated."`
}

// An instant is a simulated time, in seconds.
type instant float64

// UnmarshalText reads the value of a flag.
func (i *instant) UnmarshalText(text []byte) error {
	q, isNumber := study.ParseQuantity(string(text))
	isTime := isNumber && (q.Unit.Dim == units.Dim{Time: 1} || q.Symbol == "" && q.Amount == 0)
	if !isTime || q.Amount < 0 {
		return fmt.Errorf("%q is not a time of the run; write it like 90s or 2.5h", text)
	}
	*i = instant(q.Base())
	return nil
}

func (f *traceFlags) traced() bool {
	return f.Trace || f.TraceFrom != nil || f.TraceUntil != nil || f.TraceOnly != nil
}

func (f *traceFlags) traceChoice() recording.Choice {
	choice := recording.Choice{Until: math.Inf(1), Only: f.TraceOnly}
	if f.TraceFrom != nil {
		choice.From = float64(*f.TraceFrom)
	}
	if f.TraceUntil != nil {
		choice.Until = float64(*f.TraceUntil)
	}
	return choice
}

func (cmd *runCommand) checkTrace() error {
	switch {
	case !cmd.traced():
		return nil
	case cmd.asked():
		return errors.New("a trace is of one run, but this asks for many\n  leave out --runs and its like, and choose the run with --seed")
	case cmd.Out == "":
		return errors.New("a trace needs a folder to go into\n  add --out DIR")
	}
	return cmd.checkWindow()
}

func (f *traceFlags) checkWindow() error {
	choice := f.traceChoice()
	if choice.Until <= choice.From {
		return errors.New("the trace would end no later than it begins\n  give --trace-until a time after that of --trace-from, which is 0s without it")
	}
	return nil
}

func (f *traceFlags) traceFiles() []string {
	if !f.traced() {
		return nil
	}
	return []string{traceFile}
}

// startTrace returns nil if none is asked for.
func (f *traceFlags) startTrace(run *interp.Run) *recording.Recording {
	if !f.traced() {
		return nil
	}
	return recording.Start((*kernel.Handle)(run).Run(), f.traceChoice())
}

func (a *archive) writeTrace() error {
	if a.recorder.Recording == nil {
		return nil
	}
	return a.Stream(traceFile, func(to io.Writer) error { return traceevent.Write(to, a.recorder.Recording) })
}
