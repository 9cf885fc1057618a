package interp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gsl-sim/gsl/lang/source"
)

// The files in testdata hold small scripts, each after a line "--- title". A
// script must run and meet its expects, of which it has at least one, unless
// comments name its errors on their lines: "// refused: text" for those before
// the run and "// fails: text" for those in it. The text is part of the message
// or of the mend, and "..." in it matches anything. Likewise each warning must
// be named on its line, as "// warns: code: text", and several with "; " between.

type chunk struct{ title, text string }

// chunks finds the scripts beside each internal package. In them, a string that starts with "testdata/" names a file of their folder.
func chunks(tb testing.TB) (all []chunk) {
	tb.Helper()
	var paths []string
	for _, parent := range []string{"../internal/features", "../internal", "internal", "../lang/internal"} {
		found, _ := filepath.Glob(parent + "/*/testdata/*.gsl")
		if len(found) == 0 {
			tb.Fatalf("no package in %s has scripts", parent)
		}
		paths = append(paths, found...)
	}

	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			tb.Fatal(err)
		}
		testdata, err := filepath.Abs(filepath.Dir(path))
		if err != nil {
			tb.Fatal(err)
		}
		folder := filepath.Base(filepath.Dir(testdata))
		file := strings.TrimSuffix(filepath.Base(path), ".gsl")

		scripts := strings.ReplaceAll(string(content), `"testdata/`, `"`+filepath.ToSlash(testdata)+"/")
		for _, part := range strings.Split("\n"+scripts, "\n--- ")[1:] {
			title, text, _ := strings.Cut(part, "\n")
			all = append(all, chunk{folder + "/" + file + "/" + title, text})
		}
	}
	return all
}

func scriptFile(tb testing.TB, text string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "s.gsl")
	err := os.WriteFile(path, []byte(text), 0o600)
	if err != nil {
		tb.Fatal(err)
	}
	return path
}

// loadMemories spare the tests a new parser and registry for each of thousands of loads.
var loadMemories = sync.Pool{New: func() any { return new(LoadMemory) }}

func loadScript(ctx context.Context, path string, settings map[string]string) (*Scenario, error) {
	memory := loadMemories.Get().(*LoadMemory)
	defer loadMemories.Put(memory)
	return Loader{Settings: settings, Memory: memory}.Load(ctx, path)
}

// attempt runs a script. There is no result if it is refused.
func attempt(ctx context.Context, path string, settings map[string]string, options Options) (*Result, error) {
	scenario, err := loadScript(ctx, path, settings)
	if err != nil {
		return nil, err
	}
	run, err := scenario.NewRun(ctx, options)
	if err != nil {
		return nil, err
	}
	return run.Execute(ctx)
}

// outcomes has, by its text, what each script of testdata gives when it is simply run.
var outcomes sync.Map

// outcome runs a script only for the first test that asks.
func outcome(t *testing.T, text string) (*Result, error) {
	once, _ := outcomes.LoadOrStore(text, sync.OnceValues(func() (*Result, error) {
		return attempt(t.Context(), scriptFile(t, text), nil, Options{})
	}))
	return once.(func() (*Result, error))()
}

func mustRun(t *testing.T, text string, settings map[string]string) *Result {
	t.Helper()
	result, err := attempt(t.Context(), scriptFile(t, text), settings, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// placeless returns a result as JSON, less the places of its warnings, which differ between two copies of a script.
func placeless(result *Result) string {
	text, _ := json.Marshal(result)
	return regexp.MustCompile(`"place":"[^"]*"`).ReplaceAllString(string(text), "")
}

func diagnostics(err error) source.Errors {
	var all source.Errors
	one := (*source.Diagnostic)(nil)
	if !errors.As(err, &all) && errors.As(err, &one) {
		return source.Errors{one}
	}
	return all
}

func TestScripts(t *testing.T) {
	marker := regexp.MustCompile(`// (refused|fails): (.*)`)
	for _, c := range chunks(t) {
		t.Run(c.title, func(t *testing.T) {
			t.Parallel()
			wanted := map[int]string{}
			for i, line := range strings.Split(c.text, "\n") {
				m := marker.FindStringSubmatch(line)
				if m != nil {
					wanted[i+1] = "(?s)^" + m[1] + ": .*" + strings.ReplaceAll(regexp.QuoteMeta(m[2]), `\.\.\.`, ".*")
				}
			}
			result, err := outcome(t, c.text)
			if len(wanted) == 0 && (err != nil || result.Expects.Passed == 0) {
				t.Fatalf("want some expects and no error, got %v", err)
			}
			if len(wanted) == 0 {
				holdToWarnings(t, c.text, result.Warnings)
			}
			stage := map[bool]string{true: "refused", false: "fails"}[result == nil]
			for _, d := range diagnostics(err) {
				line, _ := d.Span.Position()
				got := fmt.Sprintf("%s: %s; %s", stage, d.Message, d.Mend)
				if pattern, found := wanted[line]; !found || !regexp.MustCompile(pattern).MatchString(got) || d.Mend == "" {
					t.Errorf("%s: %v\nwant %q, with a mend", stage, d, pattern)
				}
				delete(wanted, line)
			}
			if len(wanted) > 0 {
				t.Errorf("missing errors %v; got %v", wanted, err)
			}
		})
	}
}

func holdToWarnings(t *testing.T, script string, given []Warning) {
	t.Helper()
	wanted := map[int][]string{}
	for i, line := range strings.Split(script, "\n") {
		_, list, found := strings.Cut(line, "// warns: ")
		if found {
			wanted[i+1] = strings.Split(list, "; ")
		}
	}

	for _, w := range given {
		line, _ := w.Span.Position()
		at := slices.IndexFunc(wanted[line], func(text string) bool {
			code, part, _ := strings.Cut(text, ": ")
			return code == w.Code && regexp.MustCompile(strings.ReplaceAll(regexp.QuoteMeta(part), `\.\.\.`, ".*")).MatchString(w.Message+"; "+w.Mend)
		})
		if at < 0 || w.Mend == "" {
			t.Errorf("%v\nwant one of %q, with a mend", w, wanted[line])
			continue
		}
		wanted[line] = slices.Delete(wanted[line], at, at+1)
	}
	for line, missing := range wanted {
		if len(missing) > 0 {
			t.Errorf("line %d lacks the warnings %q", line, missing)
		}
	}
}
