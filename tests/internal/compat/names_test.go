package compat

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/gsl-sim/gsl"

// goNameBreaks asks apidiff, which leaves out the packages under internal.
func goNameBreaks(t *testing.T, old, now tree) []string {
	t.Helper()
	apidiff := strings.TrimSpace(must(t, checkoutRoot(t), "go", "tool", "-n", "apidiff"))
	export := func(of tree) string {
		path := filepath.Join(t.TempDir(), "api")
		must(t, of.root, apidiff, "-m", "-w", path, module)
		return path
	}
	return lines(must(t, now.root, apidiff, "-m", "-incompatible", export(old), export(now)))
}

// vocabularyBreaks finds a changed default also where no script of the release leans on it.
func vocabularyBreaks(t *testing.T, old, now tree) []string {
	t.Helper()
	probe, err := filepath.Abs("testdata/vocabulary/main.go")
	check(t, err)
	before := lines(must(t, old.root, "go", "run", "-trimpath", probe))
	after := lines(must(t, now.root, "go", "run", "-trimpath", probe))
	return lost(before, after)
}

func flagBreaks(t *testing.T, old, now tree) []string {
	t.Helper()
	return lost(flagsOf(t, old), flagsOf(t, now))
}

// flagsOf reads the help pages. A flag has its default after it, where the page shows one.
func flagsOf(t *testing.T, of tree) (flags []string) {
	t.Helper()
	command := regexp.MustCompile(`(?m)^  ([a-z]+)\b`)
	flag := regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[a-z-]+)(=(?:[\d"]\S*)?)?`)
	for _, name := range command.FindAllStringSubmatch(must(t, of.root, of.gsl, "--help"), -1) {
		flags = append(flags, "gsl "+name[1])
		for _, found := range flag.FindAllStringSubmatch(must(t, of.root, of.gsl, name[1], "--help"), -1) {
			flags = append(flags, "gsl "+name[1]+" "+found[1]+found[2])
		}
	}
	return flags
}

func lost(before, after []string) (breaks []string) {
	if len(before) == 0 {
		return []string{"nothing was found in the release"}
	}
	for _, fact := range before {
		if !slices.Contains(after, fact) {
			breaks = append(breaks, "this no longer holds: "+fact)
		}
	}
	return breaks
}

func lines(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
}
