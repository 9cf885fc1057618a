package recording_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/observers/recording"
	"github.com/gsl-sim/gsl/interp"
)

func whole() recording.Choice { return recording.Choice{Until: math.Inf(1)} }

// execute records unless the choice is nil.
func execute(t *testing.T, script string, choice *recording.Choice) (recorded *recording.Recording, result *interp.Result) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "s.gsl")
	err := os.WriteFile(path, []byte(script), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	scenario, err := interp.Loader{}.Load(context.Background(), path)
	if err != nil {
		t.Fatal(err)
	}
	run, err := scenario.NewRun(context.Background(), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}

	if choice != nil {
		recorded = recording.Start((*kernel.Handle)(run).Run(), *choice)
	}
	result, _ = run.Execute(context.Background()) // some are meant to fail
	return recorded, result
}

func describe(r *recording.Recording) string {
	var text strings.Builder
	say := func(format string, args ...any) {
		text.WriteString(strings.Join(strings.Fields(fmt.Sprintf(format, args...)), " ") + "\n")
	}
	rowName := func(row int) string {
		if row == recording.None {
			return "nobody"
		}
		return r.Rows[row].Name
	}

	say("window %.6g-%.6g", r.From, r.Until)
	for _, row := range r.Rows {
		host := ""
		if row.Host != recording.None {
			host = "on " + r.Hosts[row.Host]
		}
		say("# %s %s, lane %d", row.Name, host, row.Lane)
		for _, s := range row.Spans {
			say("%.6g-%.6g %s %s %s %s @%d", s.Start, s.End, s.Who, s.Kind, s.Detail, s.Outcome, r.Lines[s.Line].Number)
		}
		for _, s := range row.States {
			say("%.6g-%.6g is %s", s.Start, s.End, s.Name)
		}
	}
	for _, m := range r.Messages {
		say("%.6g-%.6g %s > %s %s: %s %s @%d", m.Sent, m.Ended, rowName(m.From), rowName(m.To), m.Value, m.Fate, m.Why, r.Lines[m.Line].Number)
	}
	for _, o := range r.Outages {
		say("%.6g-%.6g %s is down", o.Start, o.End, o.Name)
	}
	for _, p := range r.Partitions {
		say("%.6g-%.6g %s is parted from %s", p.Start, p.End, r.Hosts[p.Groups[0][0]], r.Hosts[p.Groups[1][0]])
	}
	return text.String()
}

// Each script is followed by its recording, worked out by pencil.
func TestRecordings(t *testing.T) {
	cases, err := txtar.ParseFile("testdata/recordings.txtar")
	if err != nil {
		t.Fatal(err)
	}
	choices := map[string]recording.Choice{
		"a window":             {From: 2.5, Until: 4.5},
		"uses before a window": {From: 2.5, Until: 4.5},
		"some processes":       {Until: math.Inf(1), Only: []string{"node[1]", "c*"}},
	}
	for _, c := range cases.Files {
		t.Run(c.Name, func(t *testing.T) {
			script, want, _ := strings.Cut(string(c.Data), "gives\n")
			choice, isChosen := choices[c.Name]
			if !isChosen {
				choice = whole()
			}
			recorded, traced := execute(t, script, &choice)
			differences := diff.Diff("want", []byte(strings.TrimSpace(want)+"\n"), "got", []byte(describe(recorded)))
			if differences != nil {
				t.Errorf("%s", differences)
			}
			if (recorded.Cut != "") != isChosen {
				t.Errorf("the cut is %q", recorded.Cut)
			}

			_, plain := execute(t, script, nil)
			if traced.Events != plain.Events || traced.End != plain.End || !reflect.DeepEqual(traced.Processes, plain.Processes) {
				t.Errorf("traced: %+v\nplain: %+v", traced, plain)
			}
		})
	}
}

func hasWarning(result *interp.Result, code string) bool {
	return len(result.Warnings) == 1 && result.Warnings[0].Code == code
}

func TestALongRunIsCutToAWindow(t *testing.T) {
	r, result := execute(t, "activity { for i in 1..700000 { wait(1s) } }", new(whole()))
	if r.Until != 600_000 || len(r.Rows[0].Spans) != 600_000 || result.End != 700_000 {
		t.Errorf("%d spans until %v, of a run until %v", len(r.Rows[0].Spans), r.Until, result.End)
	}
	if !hasWarning(result, "cut-trace") || !strings.Contains(r.Cut, "--trace-from") {
		t.Errorf("%v\n%s", result.Warnings, r.Cut)
	}
}

func TestACrowdIsCutToItsFirstRows(t *testing.T) {
	r, result := execute(t, "activity { for i in 1..10050 { spawn { wait(1s) } } }", new(whole()))
	if len(r.Rows) != 10_000 || r.Until != 1 || !hasWarning(result, "cut-trace") || !strings.Contains(r.Cut, "--trace-only") {
		t.Errorf("%d rows until %v\n%v\n%s", len(r.Rows), r.Until, result.Warnings, r.Cut)
	}
}
