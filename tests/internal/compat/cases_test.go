package compat

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A testCase is a command that both versions carry out in the release's tree.
type testCase struct {
	name string
	args []string
	out  bool // it takes --out
}

// scriptCases runs all the scripts of a release: whole files, the parts of test files, and the examples in its pages.
func scriptCases(t *testing.T, old tree) (cases []testCase) {
	t.Helper()
	add := func(name, path string) {
		cases = append(cases, testCase{name: name, args: []string{"run", path}, out: true})
	}
	addText := func(name, text string) {
		path := filepath.Join(t.TempDir(), "s.gsl")
		write(t, path, text)
		add(name, path)
	}

	for _, name := range filesUnder(t, old.root, ".gsl") {
		parts := strings.Split("\n"+read(t, filepath.Join(old.root, name)), "\n--- ")
		if len(parts) == 1 {
			add(name, name)
		}
		for _, part := range parts[1:] {
			title, text, _ := strings.Cut(part, "\n")
			addText(filepath.Base(name)+", "+title, text)
		}
	}

	block := regexp.MustCompile("(?ms)^```gsl\n(.*?)^```")
	for _, name := range filesUnder(t, old.root, ".md") {
		for i, found := range block.FindAllStringSubmatch(read(t, filepath.Join(old.root, name)), -1) {
			addText(fmt.Sprintf("%s, script %d", name, i+1), found[1])
		}
	}
	return cases
}

// commandCases has every other command that gives results, mostly with its defaults.
func commandCases() []testCase {
	const (
		queue   = "examples/queue/queue.gsl"
		dogbone = "examples/dogbone/dogbone.gsl"
	)
	command := func(name string, out bool, args ...string) testCase {
		return testCase{name: name, args: append(args, "--json"), out: out}
	}
	return []testCase{
		command("repeated runs", true, "run", queue, "--runs", "3", "--seed", "7"),
		command("sweep", true, "sweep", queue, "--vary", "load=30%,60%", "--measure", `p95=quantile("response", 95%)`),
		command("sweep to a precision", true, "sweep", queue, "--vary", "load=70%", "--precision", "1%"),
		command("sweep with no draws", true, "sweep", dogbone, "--vary", "size=1MB..1GB:x10"),
		command("sweep of packets", true, "sweep", "examples/buffers/blue.gsl", "--runs", "2"),
		command("compare", true, "compare", queue, "--vary", "load=50%,55%"),
		command("compare with no draws", true, "compare", dogbone, "--vary", "sharing=maxmin,equal"),
		command("find", true, "find", queue, "--most", "load=10%,90%", "--such-that", `mean("response") < 3s`, "--max-runs", "20"),
		command("find with no draws", true, "find", dogbone, "--most", "size=1MB..1GB", "--such-that", "now < 100s"),
		command("plan", true, "plan", "examples/deadlines/blocking.gsl"),
		command("plan with TCP", false, "plan", "examples/deadlines/blocking.gsl", "--tcp", "--distribution"),
		command("explain", false, "explain", "examples/recall/recall.gsl"),
		command("explain a transfer", false, "explain", dogbone, "--transfer", "2"),
		command("route", false, "route", dogbone, "user[1]", "store[1]"),
	}
}
