package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/units"
)

const (
	progressDelay = 700 * time.Millisecond
	progressPace  = 100 * time.Millisecond
	barWidth      = 20
)

// progress shows a bar on a terminal once a run has taken a while. What the
// script prints passes through it, so that the two do not garble each other.
// It is drawn here because the usual library brings in net/http, which slows every start.
type progress struct {
	terminal *os.File // nil if standard error is not one
	began    time.Time
	printed  *bufio.Writer
	onLost   func() // if set, it is called when what is printed can no longer be written
	next     time.Time
	shown    int // characters
}

func newProgress(stderr io.Writer, printed *bufio.Writer) *progress {
	p := &progress{printed: printed, began: time.Now(), next: time.Now().Add(progressDelay)}
	if isTerminal(stderr) && os.Getenv("TERM") != "dumb" {
		p.terminal, _ = stderr.(*os.File)
	}
	return p
}

func isTerminal(w io.Writer) bool {
	file, isFile := w.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

// Write keeps its error for finish, since a reader that has left is no fault of the script.
func (p *progress) Write(text []byte) (int, error) {
	p.hide()
	_, err := p.printed.Write(text)
	p.noteLoss(err)
	return len(text), nil
}

func (p *progress) noteLoss(err error) {
	if err != nil && p.onLost != nil {
		p.onLost()
	}
}

func (p *progress) hide() {
	if p.shown > 0 {
		_, _ = fmt.Fprintf(p.terminal, "\r%*s\r", p.shown, "") // a bar that cannot be drawn is no reason to stop
		p.shown = 0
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
	p.noteLoss(p.printed.Flush())
	if p.terminal == nil {
		return
	}
	spent := time.Since(p.began)
	line := fmt.Sprintf("%c %s", `|/-\`[spent/progressPace%4], describe())
	if !math.IsNaN(done) {
		done = min(max(done, 0), 0.999)
		line = fmt.Sprintf("%2.0f%% |%-*s| %s", math.Floor(100*done), barWidth, strings.Repeat("#", int(done*barWidth)), describe())
	}
	if done > 0.001 {
		line += fmt.Sprintf(", %v left", time.Duration(float64(spent)*(1-done)/done).Round(time.Second))
	}

	width, _, err := term.GetSize(int(p.terminal.Fd()))
	if err == nil && width > 0 {
		line = fmt.Sprintf("%.*s", width-1, line)
	}

	p.shown = max(p.shown, utf8.RuneCountInString(line))
	_, _ = fmt.Fprintf(p.terminal, "\r%-*s", p.shown, line)
}

func (p *progress) finish() error {
	p.hide()
	return p.printed.Flush()
}
