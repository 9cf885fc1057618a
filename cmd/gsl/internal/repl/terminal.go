package repl

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"

	"github.com/peterh/liner"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
)

const (
	firstPrompt = "gsl> "
	morePrompt  = "...  "
	maxLine     = 16 << 20 // bytes
)

type typed struct {
	line string
	err  error
}

// serve carries out lines as they come, and reloads whenever a source is saved. Only one of the two happens at a time.
func (r *REPL) serve(ctx context.Context, next func(prompt string) (string, error), saved <-chan struct{}, showsPrompt bool) error {
	lines, interrupts := make(chan typed, 1), make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	for {
		prompt := firstPrompt
		if r.pending != "" {
			prompt = morePrompt
		}
		go func() {
			line, err := next(prompt)
			lines <- typed{line, err}
		}()
		var got typed
		for waiting := true; waiting; {
			select {
			case got = <-lines:
				waiting = false
			case <-interrupts:
				if !showsPrompt {
					r.noteFault(context.Canceled, false)
					return nil
				}
			case <-saved:
				r.reloadUnasked(ctx, prompt, showsPrompt)
			}
		}

		input, whole := r.gather(got.line)
		switch {
		case errors.Is(got.err, liner.ErrPromptAborted):
			r.pending = ""
		case got.err != nil && !errors.Is(got.err, io.EOF):
			return got.err
		case whole || got.err != nil:
			err := r.interruptibly(ctx, interrupts, input)
			if errors.Is(err, errQuit) {
				return nil
			}

			r.complain(err)
			if got.err != nil {
				return nil
			}
		}
	}
}

func (r *REPL) interruptibly(ctx context.Context, interrupts <-chan os.Signal, input string) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		select {
		case <-interrupts:
			cancel()
		case <-ctx.Done():
		}
	}()
	changed, err := r.do(ctx, input)
	r.noteFault(err, !changed)
	return err
}

func (r *REPL) reloadUnasked(ctx context.Context, prompt string, showsPrompt bool) {
	r.busy.Lock()
	defer r.busy.Unlock()
	if showsPrompt {
		r.say("")
		defer func() { _, _ = io.WriteString(r.Out, prompt) }()
	}
	_ = os.Chdir(r.folder) // it may have been made anew; if it is gone, the reload says so
	_, err := r.do(ctx, ":reload")
	r.complain(err)
}

// ServePipe reads lines with no prompts, and carries out each as it arrives.
func (r *REPL) ServePipe(ctx context.Context, in io.Reader, saved <-chan struct{}) error {
	scanner := bufio.NewScanner(in)
	scanner.Buffer(nil, maxLine)
	return r.serve(ctx, func(string) (string, error) {
		more := scanner.Scan()
		switch {
		case more && bytes.IndexByte(scanner.Bytes(), 0) >= 0:
			return "", usage("the input is not UTF-8 text").Mendf("name a file as in gsl repl FILE, which reads UTF-16 too")
		case more:
			return strings.TrimPrefix(scanner.Text(), "\ufeff"), nil
		case scanner.Err() != nil:
			return "", usage("cannot read the input: %v", scanner.Err()).Mendf("a line holds at most 16 MiB")
		}
		return "", io.EOF
	}, saved, false)
}

// ServeTerminal reads lines with editing, completion and a history that lasts.
func (r *REPL) ServeTerminal(ctx context.Context, saved <-chan struct{}) error {
	editor := liner.NewLiner()
	defer func() { _ = editor.Close() }() // it only restores the terminal
	editor.SetCtrlCAborts(true)
	editor.SetMultiLineMode(true)
	editor.SetTabCompletionStyle(liner.TabPrints)
	defer keepHistory(editor)()
	r.say("Type :help for help, and :quit to leave.")
	editor.SetWordCompleter(func(line string, at int) (string, []string, string) {
		r.busy.Lock()
		defer r.busy.Unlock()
		return complete(string([]rune(line)[:at]), string([]rune(line)[at:]), r.session.Names(), r.picks)
	})
	return r.serve(ctx, func(prompt string) (string, error) {
		line, err := editor.Prompt(prompt)
		if strings.TrimSpace(line) != "" {
			editor.AppendHistory(line)
		} else if errors.Is(err, io.EOF) {
			r.say("")
		}
		return line, err
	}, saved, true)
}

// keepHistory reads the history, and returns the way to write it. A history that cannot be kept is no error.
func keepHistory(editor *liner.State) func() {
	cache, err := os.UserCacheDir()
	if err != nil {
		return func() {}
	}
	path := filepath.Join(cache, "gsl", "history")
	earlier, _ := os.ReadFile(path)
	_, _ = editor.ReadHistory(bytes.NewReader(earlier))
	return func() {
		var history bytes.Buffer
		_, err := editor.WriteHistory(&history)
		if err == nil {
			err = os.MkdirAll(filepath.Dir(path), 0o700)
		}
		if err == nil {
			_ = results.WriteFile(path, history.Bytes())
		}
	}
}
