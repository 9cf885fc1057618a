package watch

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func save(t *testing.T, path, text string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o700))
	must(t, os.WriteFile(path, []byte(text), 0o600))
}

func watching(t *testing.T, path string) *Watcher {
	t.Helper()
	w, err := New()
	must(t, err)
	t.Cleanup(w.Close)
	w.Add(path)
	return w
}

func await(t *testing.T, w *Watcher) {
	t.Helper()
	select {
	case <-w.Saved:
	case <-time.After(30 * time.Second):
		t.Fatal("the save was not seen")
	}
}

func TestAFolderIsMadeAnew(t *testing.T) {
	t.Parallel()
	for name, discard := range map[string]func(top string) error{
		"removed":        func(top string) error { return os.RemoveAll(filepath.Join(top, "lab")) },
		"parent removed": os.RemoveAll,
		"parent moved":   func(top string) error { return os.Rename(top, top+".old") },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			top := filepath.Join(t.TempDir(), "top")
			path := filepath.Join(top, "lab", "a.gsl")
			save(t, path, "first")
			w := watching(t, path)

			must(t, discard(top))
			save(t, path, "made anew")
			await(t, w)
			save(t, path, "and saved after")
			await(t, w)
		})
	}
}

func TestAFolderComesLater(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "lab", "a.gsl")
	w := watching(t, path)
	save(t, path, "first")
	await(t, w)
}

// A hard link gives a file two spellings, as a file system that ignores case does.
func TestAFileIsTypedInAnotherCase(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	onDisk := filepath.Join(folder, "Model.gsl")
	typed := filepath.Join(folder, "model.gsl")
	save(t, onDisk, "first")
	err := os.Link(onDisk, typed)
	if !os.IsExist(err) {
		must(t, err)
	}

	w := watching(t, typed)
	save(t, onDisk, "the second")
	await(t, w)
}

func TestOnlyASaveIsAChange(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "a.gsl")
	save(t, path, "first")
	w := watching(t, path)
	w.Close()

	save(t, path+".bak", "another file")
	must(t, os.Chmod(path, 0o644))
	if w.poll() {
		t.Error("a neighbour or a new mode counts as a save")
	}
	must(t, os.Remove(path))
	if w.poll() {
		t.Error("a removal counts as a save")
	}
}
