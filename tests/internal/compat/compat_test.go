// Package compat builds each release from git, and holds the checkout to what that release promised.
package compat

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const promisesPage = "../../../spec/compatibility.md"

// A release is a row of the page's first table, with the rows of its corrections.
type release struct {
	version, commit string
	corrected       []string // the cases whose results may differ
}

func releases(t *testing.T) (all []release) {
	t.Helper()
	if os.Getenv("GSL_TEST_ALL") == "" {
		t.Skip("builds and runs every release; set GSL_TEST_ALL=1 in a clone with its history")
	}

	page := read(t, promisesPage)
	for _, row := range regexp.MustCompile("(?m)^\\| ([\\d.]+) \\| `([0-9a-f]+)` \\|").FindAllStringSubmatch(page, -1) {
		all = append(all, release{version: row[1], commit: row[2]})
	}
	if len(all) == 0 {
		t.Fatalf("%s lists no release", promisesPage)
	}

	for i, r := range all {
		cases := regexp.MustCompile("`" + regexp.QuoteMeta(r.version) + ": ([^`]+)`")
		for _, named := range cases.FindAllStringSubmatch(page, -1) {
			all[i].corrected = append(all[i].corrected, named[1])
		}
	}
	return all
}

func TestReleasesKeepWorking(t *testing.T) {
	all := releases(t)
	now := build(t, checkoutRoot(t))
	for _, r := range all {
		t.Run(r.version, func(t *testing.T) {
			old := build(t, extract(t, r.commit))
			t.Run("Go names", func(t *testing.T) { report(t, goNameBreaks(t, old, now)) })
			t.Run("vocabulary", func(t *testing.T) { report(t, vocabularyBreaks(t, old, now)) })
			t.Run("flags", func(t *testing.T) { report(t, flagBreaks(t, old, now)) })
			t.Run("exit statuses", func(t *testing.T) { holdToCommandScripts(t, old, now) })
			t.Run("stored", func(t *testing.T) { holdToStoredFiles(t, old, now) })
			t.Run("results", func(t *testing.T) {
				cases := append(scriptCases(t, old), commandCases()...)
				report(t, uncorrected(resultBreaks(t, old, now, cases), r.corrected))
			})
		})
	}
}

// uncorrected also finds the cases that are listed for nothing, since each would excuse a later break.
func uncorrected(differences map[string][]string, corrected []string) (breaks []string) {
	for _, name := range slices.Sorted(maps.Keys(differences)) {
		if !slices.Contains(corrected, name) {
			found := differences[name]
			breaks = append(breaks, name+": "+strings.Join(found[:min(len(found), 5)], "; "))
		}
	}
	for _, name := range corrected {
		if differences[name] == nil {
			breaks = append(breaks, name+" is listed as corrected, but gives what it gave")
		}
	}
	return breaks
}

func report(t *testing.T, breaks []string) {
	t.Helper()
	for _, text := range breaks {
		t.Error(text)
	}
}

func TestTheCheckFindsARenamedFunctionAndAChangedDefault(t *testing.T) {
	old := build(t, extract(t, releases(t)[0].commit))

	root := copyCheckout(t)
	replaceInGo(t, root, "FormatBits", "FormatBitRate")
	replaceInGo(t, root, `Default: "1Gflops"`, `Default: "2Gflops"`)
	replaceInGo(t, root, `default:"3"`, `default:"4"`)
	spoilt := build(t, root)

	script := filepath.Join(t.TempDir(), "compute.gsl")
	write(t, script, "host h\nactivity on h { compute(1Gflop) }")
	results := resultBreaks(t, old, spoilt, []testCase{{name: "compute", args: []string{"run", script}, out: true}})

	for want, breaks := range map[string][]string{
		"FormatBits: removed":                            goNameBreaks(t, old, spoilt),
		`kind host has speed with the default "1Gflops"`: vocabularyBreaks(t, old, spoilt),
		"gsl sweep --retries=3":                          flagBreaks(t, old, spoilt),
		"summary.json.end was 1, and is 0.5":             uncorrected(results, nil),
	} {
		if !strings.Contains(strings.Join(breaks, "\n"), want) {
			t.Errorf("want a break with %q, got %q", want, breaks)
		}
	}
}
