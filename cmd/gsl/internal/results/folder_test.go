package results

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func exists(path ...string) bool {
	_, err := os.Stat(filepath.Join(path...))
	return err == nil
}

func contentOf(path ...string) string {
	content, _ := os.ReadFile(filepath.Join(path...))
	return string(content)
}

// stage prepares two files with one content.
func stage(t *testing.T, path, content string) *Folder {
	t.Helper()
	f, err := Open(path, false, "a.csv", "summary.json")
	must(t, err)
	must(t, f.Write("a.csv", []byte(content)))
	must(t, f.Write("summary.json", []byte(content)))
	return f
}

func TestCommitsTakeTurns(t *testing.T) {
	path := t.TempDir()
	var folders []*Folder
	for i := range 12 {
		folders = append(folders, stage(t, path, fmt.Sprint(i)))
	}

	var all sync.WaitGroup
	for _, f := range folders {
		all.Go(func() {
			defer f.Discard()
			err := f.CommitWith(func() error {
				if contentOf(path, "a.csv") != contentOf(path, "summary.json") {
					t.Error("the folder is mixed")
				}
				return nil
			})
			if err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
}

func TestAFileThatWillNotMoveLeavesTheNewResultsTogether(t *testing.T) {
	path := t.TempDir()
	f := stage(t, path, "new")
	err := f.CommitWith(func() error { return os.MkdirAll(filepath.Join(path, "summary.json", "in the way"), 0o777) })
	f.Discard()
	if err == nil || !strings.HasSuffix(err.Error(), "the new results are in "+f.staging) {
		t.Fatal(err)
	}

	clearLeftovers(path)
	if exists(path, "a.csv") || contentOf(f.staging, "a.csv") != "new" || contentOf(f.staging, "summary.json") != "new" {
		t.Error("they are not")
	}
}

func TestSpoolsAreGoneBeforeTheCommit(t *testing.T) {
	h, err := OpenHistory(t.TempDir(), false)
	must(t, err)
	defer h.Discard()
	must(t, h.transfers.writeTable(h.staged("transfers.csv")))
	if exists(h.staged(transfersSpool)) {
		t.Error("the spool is left")
	}
}

func TestALockIsNeverLeftStuck(t *testing.T) {
	host, _ := os.Hostname()
	for signature, patience := range map[string]time.Duration{
		host:           time.Hour,             // known to be dead
		"another host": 30 * time.Millisecond, // whose lock may not be seen here
		"":             30 * time.Millisecond, // on a file system with no locks
	} {
		path := t.TempDir()
		must(t, os.WriteFile(filepath.Join(path, lockName), []byte(signature), 0o600))
		lock, err := lockFolder(path, patience)
		must(t, err)
		lock.release()
		if exists(path, lockName) {
			t.Error("the lock is left")
		}
	}
}

func TestASuspendedHolderKeepsItsLock(t *testing.T) {
	path := t.TempDir()
	holder, err := lockFolder(path, time.Hour)
	must(t, err)
	defer holder.release()
	_, err = lockFolder(path, 30*time.Millisecond)
	if err == nil || !strings.Contains(err.Error(), "suspended") {
		t.Error(err)
	}
}

func TestWorkThatCannotBeAskedForIsClearedByAge(t *testing.T) {
	path := t.TempDir()
	long := time.Now().Add(-abandonedAfter - time.Hour)
	cleared := map[string]bool{".gsl-writing-1": true, ".gsl-writing-2": false, ".gsl-writing-mine": false}
	for name := range cleared {
		staging := filepath.Join(path, name)
		must(t, os.Mkdir(staging, 0o777))
		must(t, os.WriteFile(filepath.Join(staging, "metrics.csv"), nil, 0o600))
		must(t, os.Chtimes(staging, long, long))
		if name != ".gsl-writing-2" {
			must(t, os.Chtimes(filepath.Join(staging, "metrics.csv"), long, long))
		}
	}

	clearLeftovers(path)
	for name, want := range cleared {
		if exists(path, name) == want {
			t.Errorf("%s: cleared should be %v", name, want)
		}
	}
}

func TestTheFirstReleasesWorkIsClearedOnceItsSpoolIsClosed(t *testing.T) {
	path := t.TempDir()
	staging := filepath.Join(path, ".gsl-writing-1")
	must(t, os.Mkdir(staging, 0o777))
	spool, err := os.Create(filepath.Join(staging, transfersSpool))
	must(t, err)
	clearLeftovers(path)
	if !exists(staging) {
		t.Fatal("a live run's work is gone")
	}
	if writerOf(spool.Name()) == unknown {
		t.Skipf("this file system of %s cannot tell who has a file open", runtime.GOOS)
	}

	must(t, spool.Close())
	clearLeftovers(path)
	if exists(staging) {
		t.Error("a dead run's work is left")
	}
}

func TestAFileIsCreatedThoughAnotherCommandRemovesItsEmptyFolder(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "out")
	other, err := Open(folder, false, "summary.json")
	if err != nil {
		t.Fatal(err)
	}

	path, tries := filepath.Join(folder, "sweep.json"), 0
	err = CreateIn(folder, func() error {
		tries++
		if tries == 1 {
			other.Discard()
		}
		return WriteFile(path, []byte("{}"))
	})
	content, _ := os.ReadFile(path)
	if err != nil || tries != 2 || string(content) != "{}" {
		t.Errorf("got %q after %d tries, and the error %v", content, tries, err)
	}
}
