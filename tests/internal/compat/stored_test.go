package compat

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const storedScript = `param load = 50%
go "order.go"
site lab { farm nodes { hosts = 2, scheduler = Newest } }
activity users {
  for _ in 1..50 {
    wait(exponential(1s / load))
    spawn { record("wait", submit(exponential(2Gflop)).queued) }
  }
}
`

const storedPolicy = `package main

import "github.com/gsl-sim/gsl/stdlib/sim"

func Newest(farm *sim.Farm, queue []*sim.Job) {
	for i := len(queue) - 1; i >= 0; i-- {
		farm.Start(queue[i])
	}
}
`

const typedSession = `:load s.gsl --set load=90% --seed 3
let notes = []
:run 10s
append(notes, lab.nodes.queued)
lab.nodes.scheduler = fcfs
:step 20
activity late { record("late", submit(5Gflop).duration + 1s * notes[0]) }
:reload
:save session.gsl
`

// holdToStoredFiles has the release store each kind of thing, and today's command open it.
func holdToStoredFiles(t *testing.T, old, now tree) {
	t.Helper()
	folder := t.TempDir()
	write(t, filepath.Join(folder, "s.gsl"), storedScript)
	write(t, filepath.Join(folder, "order.go"), storedPolicy)
	in := func(name string) string { return filepath.Join(folder, name) }

	t.Run("results folder", func(t *testing.T) {
		must(t, folder, old.gsl, "run", "s.gsl", "--out", "results")
		check(t, os.CopyFS(in("results as stored"), os.DirFS(in("results"))))
		must(t, folder, now.gsl, "run", "s.gsl", "--out", "results") // which it refuses unless it knows the files for its own
		report(t, folderDifferences(t, in("results as stored"), in("results")))
	})

	for _, kind := range []string{"sweep", "compare"} {
		t.Run(kind+" folder", func(t *testing.T) {
			study := []string{kind, "s.gsl", "--vary", "load=50%,80%", "--measure", `worst=max("wait")`, "--out", kind}
			must(t, folder, old.gsl, study...)
			check(t, os.CopyFS(in(kind+" as stored"), os.DirFS(in(kind))))

			again := execute(t, folder, "", now.gsl, study...)
			if again.status != 0 || !strings.Contains(again.stderr, "Found 20 runs in "+kind+", and did 0 more") {
				t.Errorf("not all runs were found: %+v", again)
			}
			report(t, folderDifferences(t, in(kind+" as stored"), in(kind)))
		})
	}

	t.Run("shards of two versions", func(t *testing.T) {
		sweep := []string{"sweep", "s.gsl", "--vary", "load=50%,80%"}
		must(t, folder, old.gsl, slices.Concat(sweep, []string{"--out", "whole"})...)
		must(t, folder, old.gsl, slices.Concat(sweep, []string{"--shard", "1/2", "--out", "first"})...)
		must(t, folder, now.gsl, slices.Concat(sweep, []string{"--shard", "2/2", "--out", "second"})...)

		merged := execute(t, folder, "", now.gsl, "merge", "first", "second", "--out", "merged")
		oldVersion := strings.TrimSpace(must(t, folder, old.gsl, "version"))
		if merged.status != 0 || !strings.Contains(merged.stderr, oldVersion) {
			t.Errorf("want a merge that says that some runs are from %s, got %+v", oldVersion, merged)
		}
		report(t, folderDifferences(t, in("whole"), in("merged")))
	})

	t.Run("saved session", func(t *testing.T) {
		typed := execute(t, folder, typedSession, old.gsl, "repl")
		if !strings.Contains(typed.stdout, "Saved to") {
			t.Fatalf("%+v", typed)
		}
		before := must(t, folder, old.gsl, "run", "session.gsl", "--json")
		after := must(t, folder, now.gsl, "run", "session.gsl", "--json")
		report(t, jsonDifferences(t, "the summary", before, after))
		must(t, folder, now.gsl, "repl", "session.gsl")
	})
}
