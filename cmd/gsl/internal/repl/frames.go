package repl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

const (
	shownFrames = 10 // the body, and the innermost calls
	shownLength = 200
	pending     = "(about to be assigned)"
)

// A frame is the body of a process, or a call in it, in words that stay as they are while the run goes on.
type frame struct {
	place     string
	variables []variable
}

type variable struct {
	declared *ir.Var
	value    string
}

func (v variable) String() string { return v.declared.Name + " = " + clip(v.value) }

// framesOf returns those of a live process, the outermost first. The calls that there is no room for become one frame.
func framesOf(run *kernel.Run, p *process.Process) (frames []frame) {
	all := p.Frames()
	for depth, f := range all {
		if depth == 0 || len(all)-depth < shownFrames {
			frames = append(frames, frame{placeOf(f, depth), variablesOf(run, f)})
		} else if depth == 1 {
			frames = append(frames, frame{place: fmt.Sprintf("... %d calls ...", len(all)-shownFrames)})
		}
	}
	if p.InRoutine() {
		verb := all[len(all)-1].At.Entry
		frames = append(frames, frame{place: "in the Go function " + verb.Name + ", whose line and variables cannot be seen"})
	}
	return frames
}

func placeOf(f vm.Frame, depth int) string {
	switch {
	case f.At == nil:
		return "before " + lineOf(f.Code.Func.Span)
	case depth == 0:
		return "at " + lineOf(f.At.Span)
	}
	return "in " + f.Code.Func.Name + ", at " + lineOf(f.At.Span)
}

// lineOf returns a place, with the text of its line.
func lineOf(at source.Span) string {
	text := at.File.Text
	start := strings.LastIndexByte(text[:at.Start], '\n') + 1
	line, _, _ := strings.Cut(text[start:], "\n")
	return at.String() + ": " + clip(strings.TrimSpace(line))
}

func variablesOf(run *kernel.Run, f vm.Frame) (variables []variable) {
	for _, local := range f.Locals {
		v := local.Var
		madeUp := v.Name == "_" || v.Span.File == nil || v.Span.Text() != v.Name // by the checker
		switch {
		case madeUp:
		case local.Pending:
			variables = append(variables, variable{v, pending})
		default:
			variables = append(variables, variable{v, run.ShowQuoted(local.Value, v.Type)})
		}
	}
	return variables
}

func clip(text string) string {
	short := fmt.Sprintf("%.*s", shownLength, text)
	if len(short) < len(text) {
		return short + "..."
	}
	return text
}

// showFrames leaves out the variables that are described as "".
func (r *REPL) showFrames(frames []frame, describe func(depth int, v variable) string) {
	for depth, f := range frames {
		r.tell("%s", f.place)
		for _, v := range f.variables {
			text := describe(depth, v)
			if text != "" {
				r.tell("    %s", text)
			}
		}
	}
}

// changeOf describes a variable that is new or differs from what some earlier frames had, and any other as "".
func changeOf(before []frame, depth int, v variable) string {
	if depth >= len(before) {
		return v.String()
	}
	earlier := before[depth].variables
	i := slices.IndexFunc(earlier, func(old variable) bool { return old.declared == v.declared })
	switch {
	case i >= 0 && earlier[i].value == v.value:
		return ""
	case i < 0 || earlier[i].value == pending:
		return v.String()
	}
	return v.String() + " (was " + clip(earlier[i].value) + ")"
}
