package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/units"
)

const (
	progressDelay = 700 * time.Millisecond
	progressPace  = 100 * time.Millisecond
	progressSteps = 1000
)

// progress shows a bar on a terminal once a run has taken a while. What the
// script prints passes through it, so that the two do not garble each other.
type progress struct {
	terminal io.Writer // nil if standard error is not one
	printed  *bufio.Writer
	next     time.Time
	bar      *progressbar.ProgressBar
	visible  bool
}

func newProgress(stderr io.Writer, printed *bufio.Writer) *progress {
	p := &progress{printed: printed, next: time.Now().Add(progressDelay)}
	if file, isFile := stderr.(*os.File); isFile && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		p.terminal = stderr
	}
	return p
}

func (p *progress) Write(text []byte) (int, error) {
	p.hide()
	return p.printed.Write(text)
}

func (p *progress) hide() {
	if p.visible {
		p.visible = false
		_ = p.bar.Clear() // a bar that cannot be drawn is no reason to stop
	}
}

func (p *progress) update(state interp.Progress) {
	done := math.NaN()
	if state.Until > 0 && !math.IsInf(state.Until, 1) {
		done = state.Now / state.Until
	}
	p.show(done, func() string {
		return fmt.Sprintf("at %s, %.1f million events", units.Format(state.Now, units.Dim{Time: 1}, 5), float64(state.Events)/1e6)
	})
}

// show draws the share that is done, or a spinner if that is NaN.
func (p *progress) show(done float64, describe func() string) {
	if time.Now().Before(p.next) {
		return
	}
	p.next = time.Now().Add(progressPace)
	_ = p.printed.Flush() // the writer keeps its error for finish
	if p.terminal == nil {
		return
	}
	bounded := !math.IsNaN(done)
	if p.bar == nil {
		steps := -1
		if bounded {
			steps = progressSteps
		}
		p.bar = progressbar.NewOptions(steps, progressbar.OptionSetWriter(p.terminal), progressbar.OptionSetWidth(20),
			progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionSetPredictTime(bounded))
	}
	p.visible = true
	p.bar.Describe(describe())
	if bounded {
		_ = p.bar.Set(min(progressSteps-1, int(progressSteps*done)))
	} else {
		_ = p.bar.Add(1)
	}
}

func (p *progress) finish() error {
	p.hide()
	return p.printed.Flush()
}
