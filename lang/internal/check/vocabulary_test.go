package check_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// waterworks is a whole vocabulary, and none of gsl's: the checker knows only what it is handed.
func waterworks() *vocab.Vocabulary {
	type params = []vocab.Param
	return &vocab.Vocabulary{
		Kinds: []*vocab.Entry{
			{Name: "tank", Form: vocab.Named, Result: "tank", Effects: vocab.AddsNames, Params: params{
				{Name: "volume", Type: "data", Default: "1kB", Bound: vocab.Positive},
				{Name: "lid", Type: "choice", Default: "shut", Choices: []string{"shut", "ajar"}},
				{Name: "overflow", Type: "tank", Optional: true},
			}},
			{Name: "pipe", Form: vocab.Between, Result: "pipe", Params: params{{Name: "rate", Type: "bandwidth"}}},
		},
		Verbs: []*vocab.Entry{
			{Name: "now", Form: vocab.Bare, Result: "time", Effects: vocab.NeedsRun},
			{Name: "wait", Effects: vocab.NeedsProcess, Params: params{{Name: "time", Type: "time"}}},
			{Name: "pour", Effects: vocab.NeedsProcess | vocab.Alters, Params: params{
				{Name: "amount", Type: "data"},
				{Name: "into", Type: "tank", Help: "where it goes"},
				{Name: "rate", Type: "bandwidth", Default: "10B/s"},
				{Name: "label", Type: "string", Optional: true},
			}},
			{Name: "tanks", Result: "list of tank", Effects: vocab.ReadsNames},
			{Name: "about", Result: "quantity", Effects: vocab.Draws, Params: params{{Name: "mean", Type: "quantity"}}},
			{Name: "sqrt", Result: "root of quantity", Params: params{{Name: "x", Type: "quantity"}}},
			{Name: "first", Result: "T", Params: params{{Name: "items", Type: "sequence of T"}}},
		},
		Fields:  []*vocab.Entry{{Name: "level", Result: "data", Params: params{{Name: "tank", Type: "tank"}}}},
		Choices: []*vocab.Entry{{Name: "shut"}, {Name: "ajar"}},
		Runs:    "tank",
		Ends:    "tank",
	}
}

func load(script string, settings map[string]string) (*ir.Program, error) {
	return lang.Load("s.gsl", lang.Options{Vocabulary: waterworks(), Text: script, Settings: settings})
}

func accepted(t *testing.T, script string) *ir.Program {
	t.Helper()
	program, err := load(script, nil)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func refused(t *testing.T, script string) (found source.Errors) {
	t.Helper()
	_, err := load(script, nil)
	isErrors := errors.As(err, &found)
	if !isErrors {
		t.Fatalf("want errors, got %v", err)
	}
	return found
}

// checkText compares two texts, less the space around them.
func checkText(t *testing.T, got, want string) {
	t.Helper()
	got = strings.TrimSpace(got)
	want = strings.TrimSpace(want)
	if got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}
