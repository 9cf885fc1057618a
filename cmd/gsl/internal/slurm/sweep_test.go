package slurm

import (
	"bytes"
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
	"github.com/gsl-sim/gsl/interp"
)

// A sweep is a user's command, with the cluster that it runs on.
type sweep struct {
	*mock
	Cluster
	script, out    string
	runs           int
	interruptAfter time.Duration

	said string
	took time.Duration
}

// testSweep runs a test on a fake clock. No test may cancel a job that is not the sweep's.
func testSweep(t *testing.T, name string, test func(*testing.T, *sweep)) {
	t.Run(name, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			s := newSweep(t)
			test(t, s)
			for _, a := range s.strangers {
				if a.isCancelled {
					t.Errorf("job %s on %q was cancelled, and is not the sweep's", a.id, a.cluster)
				}
			}
		})
	})
}

func newSweep(t *testing.T) *sweep {
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "")
	folder := t.TempDir()
	s := &sweep{script: filepath.Join(folder, "s.gsl"), out: filepath.Join(folder, "out"), runs: 4, interruptAfter: 3 * time.Hour}
	s.mock = &mock{
		t: t, maxTasks: math.MaxInt, maxSubmit: math.MaxInt, busy: time.Minute, calls: map[string]int{},
		onAccept: func(int, *array) error { return nil },
		fails:    func(string) error { return nil },
	}
	s.Cluster = Cluster{
		Retries: 3, DiskLag: UsualDiskLag,
		Say:     func(message string) { s.said += message + "\n" },
		OnQueue: func(int, int, string) { s.showFiles() },
	}
	s.write(s.script, `activity { record("draw", uniform(1s, 2s)) }`)
	return s
}

func (s *sweep) write(path, content string) {
	err := os.WriteFile(path, []byte(content), 0o600)
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *sweep) command() error {
	ctx, interrupt := context.WithCancel(s.t.Context())
	defer interrupt()
	timer := time.AfterFunc(s.interruptAfter, interrupt)
	defer timer.Stop()

	s.showFiles()
	design := &study.Design{Kind: study.Sweep, Script: s.script, Runs: s.runs, MaxRuns: s.runs}
	options := study.Options{Version: "test", Folder: s.out, Workers: 1, Redo: true, Warn: func([]interp.Warning) {}}
	options.Remote = func(ctx context.Context, opened *study.Study, tasks []study.Task) error {
		return s.run(ctx, s.call, opened, tasks)
	}
	opened, err := study.Open(ctx, design, nil, options)
	if err != nil {
		s.t.Fatal(err)
	}

	start := time.Now()
	_, err = opened.Complete(ctx)
	s.took = time.Since(start)
	return errors.Join(err, opened.Close())
}

func (s *sweep) stored() (runs int) {
	files, _ := filepath.Glob(filepath.Join(s.out, "journal", "*"))
	for _, file := range files {
		content, _ := os.ReadFile(file)
		runs += bytes.Count(content, []byte("\n"))
	}
	return runs
}

// succeeds wants each run stored once, by arrays of some sizes.
func (s *sweep) succeeds(sizes ...int) {
	s.t.Helper()
	err := s.command()
	var got []int
	for _, a := range s.arrays {
		got = append(got, a.tasks)
	}
	if err != nil || s.stored() != s.runs || !slices.Equal(got, sizes) {
		s.t.Fatalf("%v, with %d of %d runs stored, by arrays of %v and not %v\n%s", err, s.stored(), s.runs, got, sizes, s.said)
	}
}

// ends wants an error with some words in it.
func (s *sweep) ends(words string) {
	s.t.Helper()
	err := s.command()
	if err == nil || !strings.Contains(err.Error(), words) {
		s.t.Fatalf("got %v, and not %q\n%s", err, words, s.said)
	}
}

// endsCleanly also wants none of the sweep's jobs in the queue.
func (s *sweep) endsCleanly(words string) {
	s.t.Helper()
	s.ends(words)
	if slices.ContainsFunc(s.arrays, (*array).isQueued) {
		s.t.Fatalf("jobs are left in the queue\n%s", s.said)
	}
}

func (s *sweep) detaches() {
	s.t.Helper()
	s.Detach = true
	s.ends(ErrDetached.Error())
	s.Detach = false
}

func (s *sweep) isInterrupted() {
	s.t.Helper()
	s.interruptAfter = 20 * time.Second
	s.endsCleanly(context.Canceled.Error())
	s.interruptAfter = 3 * time.Hour
}

// onFirst does something to the first array only.
func (s *sweep) onFirst(change func(*array) error) {
	s.onAccept = func(n int, a *array) error {
		if n > 0 {
			return nil
		}
		return change(a)
	}
}

// breakFor makes some commands fail from now on, for a while.
func (s *sweep) breakFor(while time.Duration, names ...string) {
	end := time.Now().Add(while)
	s.fails = func(name string) error {
		if slices.Contains(names, name) && time.Now().Before(end) {
			return errors.New(name + ": Unable to contact slurm controller (connect failure)")
		}
		return nil
	}
}
