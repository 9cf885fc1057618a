package features

import (
	"go/build"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/gsl-sim/gsl/"

// arrows are the imports among the module's packages, by their folders. Those of tests are left out.
type arrows map[string][]string

func readArrows(t *testing.T) arrows {
	t.Helper()
	all := arrows{}
	var read func(folder string)
	read = func(folder string) {
		if _, known := all[folder]; known {
			return
		}
		all[folder] = nil
		found, err := build.ImportDir(filepath.Join("..", "..", folder), 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range found.Imports {
			imported, own := strings.CutPrefix(path, module)
			if own {
				all[folder] = append(all[folder], imported)
				read(imported)
			}
		}
	}
	read("interp")
	return all
}

// way returns a chain of imports from one package to another that is wanted, or nil.
func (a arrows) way(from string, wanted func(string) bool, seen map[string]bool) []string {
	for _, next := range a[from] {
		if wanted(next) {
			return []string{from, next}
		}
		if seen[next] {
			continue
		}
		seen[next] = true
		rest := a.way(next, wanted, seen)
		if rest != nil {
			return append([]string{from}, rest...)
		}
	}
	return nil
}

func within(folders ...string) func(string) bool {
	return func(path string) bool {
		return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(path+"/", folder+"/") })
	}
}

// breaches returns the chains of imports that go against docs/architecture.md.
func (a arrows) breaches() []string {
	var found []string
	forbid := func(from string, wanted func(string) bool) {
		way := a.way(from, wanted, map[string]bool{})
		if way != nil {
			found = append(found, strings.Join(way, " -> "))
		}
	}
	for _, from := range slices.Sorted(maps.Keys(a)) {
		switch {
		case within("internal/kernel", "internal/vm", "internal/value")(from):
			forbid(from, within("internal/features", "internal/observers", "netmodels", "stdlib", "interp"))
		case within("internal/features")(from):
			forbid(from, within("internal/observers", "interp"))
			forbid(from, func(path string) bool { return path == from })
		case within("lang", "engine")(from):
			forbid(from, within("internal/kernel", "netmodels", "stdlib"))
		}
	}
	return found
}

func TestImportsPointDown(t *testing.T) {
	all := readArrows(t)
	if all["internal/kernel"] == nil || all["internal/features/transfers"] == nil {
		t.Fatal("the kernel or the features were not found")
	}
	for _, breach := range all.breaches() {
		t.Error(breach)
	}
}

func TestWrongArrowsAreSeen(t *testing.T) {
	got := arrows{
		"internal/kernel":     {"internal/usage"},
		"internal/usage":      {"internal/features/a"},
		"internal/features/a": {"internal/features/b"},
		"internal/features/b": {"internal/features/a"},
		"internal/features/c": {"internal/features/a"},
	}.breaches()
	want := []string{
		"internal/features/a -> internal/features/b -> internal/features/a",
		"internal/features/b -> internal/features/a -> internal/features/b",
		"internal/kernel -> internal/usage -> internal/features/a",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestEachFolderIsAListedFeatureWithScripts(t *testing.T) {
	listed := readArrows(t)["internal/features"]
	folders, err := os.ReadDir(".")
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range folders {
		if !folder.IsDir() {
			continue
		}
		if !slices.Contains(listed, "internal/features/"+folder.Name()) {
			t.Errorf("add %s.Feature() to List, in features.go", folder.Name())
		}
		scripts, _ := filepath.Glob(filepath.Join(folder.Name(), "testdata", "*.gsl"))
		if len(scripts) == 0 {
			t.Errorf("%s has no scripts in a folder testdata", folder.Name())
		}
	}
}

func TestEveryEntryIsComplete(t *testing.T) {
	for _, fault := range Registry(List()).Faults() {
		t.Error(fault)
	}
}
