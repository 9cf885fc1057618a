package kernel_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A tally is a feature for these tests, in a language that has nothing else but activities.
type tally struct {
	run   *kernel.Run
	names []string
	ticks []int
}

func startTally(run *kernel.Run) *tally {
	t := &tally{run: run}
	run.Hooks.WarmedUp.Add(func() { clear(t.ticks) })
	run.Hooks.Figures.Add(func() (figures []kernel.Figure) {
		for i, name := range t.names {
			figures = append(figures, kernel.Figure{Kind: "tally", Object: name, Name: "ticks", Value: float64(t.ticks[i])})
		}
		return figures
	})
	return t
}

func tallyEntries(set *entry.Set[tally]) {
	kind := set.Kind(vocab.Entry{Name: "tally", Form: vocab.Named, Result: "tally", Help: "Counts."})
	from := kind.Default("from", "number", "0", vocab.Whole, "")
	kind.Declares(func(t *tally, d entry.Declaration) (value.Value, error) {
		t.names = append(t.names, d.Name)
		t.ticks = append(t.ticks, d.Int(from))
		return value.Number(len(t.names) - 1), nil
	})
	entry.ObjectsOf(set, "tally", func(t *tally, v value.Value) string { return t.names[int(v.Num)] }).Shown(strings.Clone)

	tick := set.Verb("Tallies", vocab.Entry{Name: "tick", Effects: vocab.NeedsProcess, Help: "Counts one more, and pauses."})
	counted := tick.Takes("tally", "tally")
	pause := tick.Duration("pause", "")
	tick.Does(func(t *tally, call entry.Call) (value.Value, error) {
		t.ticks[call.Int(counted)]++
		t.run.Processes.Sleep(call.Number(pause))
		return value.Value{}, vm.ErrBlocked
	})

	set.Operation(ir.Activity, func(t *tally, n *ir.Node) vm.Native {
		return func(site *vm.Site, _ []value.Value) (value.Value, error) {
			p, err := t.run.Processes.NewOrigin("", n, site.Code).Start(value.Absent(), process.NoHost, nil)
			return p.Handle(), err
		}
	})
}

func newRun(t *testing.T, text string) *kernel.Run {
	t.Helper()
	registry := kernel.NewRegistry(vocab.Vocabulary{}, kernel.NewFeature(startTally, tallyEntries))
	program, err := lang.Load("s.gsl", lang.Options{Vocabulary: registry.Vocabulary, Text: text})
	if err != nil {
		t.Fatal(err)
	}
	run, err := (&kernel.Script{Registry: registry, Program: program}).NewRun(t.Context(), kernel.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return run
}

const fiveTicks = "tally t { from = 10 }\nactivity a { for _ in 1..5 { tick(pause = 2s, tally = t) } }"

func TestAFeatureRunsOnTheBareKernel(t *testing.T) {
	run := newRun(t, fiveTicks)
	run.Finish(t.Context())

	want := []kernel.Figure{{Kind: "tally", Object: "t", Name: "ticks", Value: 15}}
	got := kernel.Gather(run.Hooks.Figures)
	if run.Failure() != nil || run.Clock.Now() != 10 || !slices.Equal(got, want) {
		t.Errorf("got %v at %v s, and the error %v", got, run.Clock.Now(), run.Failure())
	}
}

// The ticks come at 0, 2, 4, 6 and 8 s.
func TestTheLoopStopsAtEachKindOfGoal(t *testing.T) {
	run := newRun(t, fiveTicks)
	ticks := func() int { return kernel.State[tally](run).ticks[0] - 10 }
	never := math.Inf(1)
	for i, step := range []struct {
		goal  kernel.Goal
		stop  kernel.Stop
		now   float64
		ticks int
	}{
		{kernel.Goal{Limit: never, AfterEvent: func() bool { return true }}, kernel.Paused, 0, 1},
		{kernel.Goal{Limit: 3}, kernel.AtLimit, 3, 2},
		{kernel.Goal{Limit: never, AfterInstant: func() (bool, error) { return ticks() == 4, nil }}, kernel.Paused, 6, 4},
		{kernel.Goal{Limit: never}, kernel.Over, 10, 5},
	} {
		stop, err := run.Advance(step.goal)
		if err != nil || stop != step.stop || run.Clock.Now() != step.now || ticks() != step.ticks {
			t.Errorf("goal %d: stop %d at %v s with %d ticks, and the error %v", i, stop, run.Clock.Now(), ticks(), err)
		}
	}
}

func TestUnfinishedEntriesAreFaults(t *testing.T) {
	unfinished := func(set *entry.Set[tally]) {
		set.Kind(vocab.Entry{Name: "box", Form: vocab.Named, Result: "box", Help: "Holds."}).Choice("lid", "", "", "hinged")
		set.Verb("Boxes", vocab.Entry{Name: "shut"}).Acts(func(*tally, entry.Call) error { return nil })
	}
	got := kernel.NewRegistry(vocab.Vocabulary{}, kernel.NewFeature(startTally, unfinished)).Faults()
	want := []string{"a box cannot be printed: give its objects Named or Shown", "box has no code", "shut has no help", "the choice hinged is not entered"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
