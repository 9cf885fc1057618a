package compat

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

// resultBreaks returns, for each case that gives anything else than it gave, what differs.
func resultBreaks(t *testing.T, old, now tree, cases []testCase) map[string][]string {
	t.Helper()
	var mutex sync.Mutex
	breaks := map[string][]string{}
	t.Run("cases", func(t *testing.T) {
		for _, c := range cases {
			t.Run(c.name, func(t *testing.T) {
				t.Parallel()
				found := caseDifferences(t, old, now, c)

				mutex.Lock()
				defer mutex.Unlock()
				if len(found) > 0 {
					breaks[c.name] = found
				}
			})
		}
	})
	return breaks
}

func caseDifferences(t *testing.T, old, now tree, c testCase) (found []string) {
	t.Helper()
	attempt := func(with tree) (outcome, string) {
		folder := t.TempDir()
		args := c.args
		if c.out {
			args = slices.Concat(args, []string{"--out", folder})
		}
		return execute(t, old.root, "", with.gsl, args...), folder
	}
	before, oldFolder := attempt(old)
	after, newFolder := attempt(now)

	wantsJSON := slices.Contains(c.args, "--json")
	switch {
	case before.status != 0 && wantsJSON:
		t.Errorf("the release cannot do this case: %s", before.stderr)
	case before.status != after.status:
		return []string{fmt.Sprintf("the exit status was %d, and is %d: %s", before.status, after.status, after.stderr)}
	case wantsJSON:
		found = jsonDifferences(t, "output", before.stdout, after.stdout)
	case printed(before.stdout) != printed(after.stdout):
		found = []string{"the script prints something else"}
	}
	return append(found, folderDifferences(t, oldFolder, newFolder)...)
}

// printed leaves out the summary, whose wording is for people.
func printed(stdout string) string {
	return regexp.MustCompile(`(?m)^(Ended|PARTIAL RESULTS: stopped) at `).Split(stdout, 2)[0]
}

func folderDifferences(t *testing.T, oldFolder, newFolder string) (found []string) {
	t.Helper()
	entries, err := os.ReadDir(oldFolder)
	check(t, err)
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() || strings.HasPrefix(name, ".") {
			continue
		}

		before := read(t, filepath.Join(oldFolder, name))
		after, err := os.ReadFile(filepath.Join(newFolder, name))
		switch {
		case err != nil:
			found = append(found, name+" is not written")
		case before == string(after):
		case filepath.Ext(name) == ".json":
			found = append(found, jsonDifferences(t, name, before, string(after))...)
		case filepath.Ext(name) == ".csv":
			found = append(found, csvDifferences(t, name, before, string(after))...)
		}
	}
	return found
}

// jsonDifferences allows new keys, and another version.
func jsonDifferences(t *testing.T, name, oldText, newText string) []string {
	t.Helper()
	var before, after map[string]any
	check(t, json.Unmarshal([]byte(oldText), &before))
	check(t, json.Unmarshal([]byte(newText), &after))
	before["version"], after["version"] = "", ""
	return valueDifferences(name, before, after)
}

func valueDifferences(path string, before, after any) (found []string) {
	switch before := before.(type) {
	case map[string]any:
		object, _ := after.(map[string]any)
		for _, key := range slices.Sorted(maps.Keys(before)) {
			value, kept := object[key]
			if !kept {
				found = append(found, path+"."+key+" is gone")
				continue
			}
			found = append(found, valueDifferences(path+"."+key, before[key], value)...)
		}
	case []any:
		list, isList := after.([]any)
		if !isList || len(list) != len(before) {
			return []string{fmt.Sprintf("%s had %d items, and has %d", path, len(before), len(list))}
		}
		for i := range before {
			found = append(found, valueDifferences(fmt.Sprintf("%s[%d]", path, i), before[i], list[i])...)
		}
	default:
		if before != after {
			found = append(found, fmt.Sprintf("%s was %v, and is %v", path, before, after))
		}
	}
	return found
}

// csvDifferences allows new columns on the right, where they move no other.
func csvDifferences(t *testing.T, name, oldText, newText string) []string {
	t.Helper()
	before, err := csv.NewReader(strings.NewReader(oldText)).ReadAll()
	check(t, err)
	after, err := csv.NewReader(strings.NewReader(newText)).ReadAll()
	check(t, err)

	if len(before) != len(after) {
		return []string{fmt.Sprintf("%s had %d lines, and has %d", name, len(before), len(after))}
	}
	for i, row := range before {
		if !slices.Equal(row, after[i][:min(len(row), len(after[i]))]) {
			return []string{fmt.Sprintf("line %d of %s was %v, and is %v", i+1, name, row, after[i])}
		}
	}
	return nil
}
