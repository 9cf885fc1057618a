package toolchain

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func keyOf(i int) string { return fmt.Sprintf("%032x", i) }

func writeProgram(output string) error { return os.WriteFile(output, []byte("whole"), 0o600) }

func mustGet(t *testing.T, c cache, key string, build func(string) error) string {
	t.Helper()
	path, err := c.get(t.Context(), key, func() {}, build)
	content, _ := os.ReadFile(path)
	if err != nil || string(content) != "whole" {
		t.Errorf("got %q, %v", content, err)
	}
	return path
}

func namesIn(c cache) (names []string) {
	entries, _ := os.ReadDir(c.folder)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func age(t *testing.T, path string, by time.Duration) {
	t.Helper()
	err := os.Chtimes(path, time.Time{}, time.Now().Add(-by))
	if err != nil {
		t.Fatal(err)
	}
}

func TestManyThatStartAtOnceBuildOnce(t *testing.T) {
	c := cache{t.TempDir()}
	var builds atomic.Int32
	var all sync.WaitGroup
	for range 8 {
		all.Go(func() {
			mustGet(t, c, keyOf(1), func(output string) error {
				builds.Add(1)
				return writeProgram(output)
			})
		})
	}
	all.Wait()
	if builds.Load() != 1 {
		t.Errorf("%d builds", builds.Load())
	}
}

func TestAFailedBuildLeavesNothing(t *testing.T) {
	c, fault := cache{t.TempDir()}, errors.New("the source has changed")
	_, err := c.get(t.Context(), keyOf(1), func() {}, func(output string) error { return errors.Join(writeProgram(output), fault) })
	if !errors.Is(err, fault) || !slices.Equal(namesIn(c), []string{"lock"}) {
		t.Errorf("got %v, and %v is left", err, namesIn(c))
	}
}

func TestWaitingForAnotherBuildCanBeInterrupted(t *testing.T) {
	c := cache{t.TempDir()}
	unlock, err := c.lock(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	_, err = c.get(ctx, keyOf(1), interrupt, writeProgram)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	unlock()
	mustGet(t, c, keyOf(1), writeProgram)
}

func TestTheCacheDropsOnlyItsOwnOldestFiles(t *testing.T) {
	c := cache{t.TempDir()}
	for name, old := range map[string]time.Duration{"gsl-mine": 2 * abandoned, "build-1": 2 * abandoned, "build-2": time.Minute} {
		path := filepath.Join(c.folder, name)
		err := writeProgram(path)
		if err != nil {
			t.Fatal(err)
		}
		age(t, path, old)
	}
	want := []string{"build-2"}
	for i := range mostPrograms {
		age(t, mustGet(t, c, keyOf(i), writeProgram), time.Duration(100-i)*time.Minute)
		want = append(want, "gsl-"+keyOf(i)+suffix())
	}
	mustGet(t, c, keyOf(0), nil) // so the second is the oldest
	mustGet(t, c, keyOf(99), writeProgram)

	want = append(slices.Delete(want, 2, 3), "gsl-"+keyOf(99)+suffix(), "gsl-mine", "lock")
	if !slices.Equal(namesIn(c), want) {
		t.Errorf("got %v, want %v", namesIn(c), want)
	}
}
