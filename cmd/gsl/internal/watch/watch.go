// Package watch tells when files are saved.
package watch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	// quiet is how long the files must rest, since one save can be several events.
	quiet = 100 * time.Millisecond
	// pollEvery is the time between looks at the files themselves.
	pollEvery = 250 * time.Millisecond
)

// A Watcher listens to folders, not files, so that it also sees an editor that saves by renaming.
//
// It polls the files too. Events stop when a folder is removed or moved, never come from another machine,
// and spell a name as the disk does, which on Windows and macOS need not be as it was typed.
type Watcher struct {
	// Saved gets a value after a change to any of the files.
	Saved chan struct{}

	folders *fsnotify.Watcher
	names   sync.Map // that events give for the files

	mutex sync.Mutex
	files map[string]fs.FileInfo // as last seen, by absolute path; nil for one that is missing
}

// New returns a watcher with no files.
func New() (*Watcher, error) {
	folders, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, fmt.Errorf("cannot watch files: %w\n  run without --watch", err)
	}
	w := &Watcher{Saved: make(chan struct{}, 1), folders: folders, files: map[string]fs.FileInfo{}}
	go w.listen()
	return w, nil
}

// Add watches one more file. Neither it nor its folder need exist yet. If it is a symbolic link, its target is watched too.
func (w *Watcher) Add(path string) {
	path, err := filepath.Abs(path)
	if err != nil {
		return // the working folder is gone
	}
	w.subscribe(path)

	w.mutex.Lock()
	defer w.mutex.Unlock()
	if _, known := w.files[path]; !known {
		w.files[path], _ = os.Stat(path)
	}
}

// subscribe asks for the events of the folders that hold a file at present. Where that fails, polling is left.
func (w *Watcher) subscribe(path string) {
	target, _ := filepath.EvalSymlinks(path)
	for _, name := range []string{path, target} {
		folder, err := filepath.EvalSymlinks(filepath.Dir(name))
		if name == "" || err != nil {
			continue
		}
		w.names.Store(filepath.Join(folder, filepath.Base(name)), true)
		_ = w.folders.Add(folder)
	}
}

// poll reports whether a file has been made or changed since the last poll.
func (w *Watcher) poll() (changed bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for path, before := range w.files {
		now, err := os.Stat(path)
		w.files[path] = now
		if err == nil && !now.IsDir() && !unchanged(before, now) {
			changed = true
		}
	}
	return changed
}

func unchanged(before, now fs.FileInfo) bool {
	return before != nil && before.Size() == now.Size() && before.ModTime().Equal(now.ModTime()) && os.SameFile(before, now)
}

func (w *Watcher) listen() {
	polls := time.NewTicker(pollEvery)
	defer polls.Stop()
	var rested <-chan time.Time
	for {
		select {
		case event, open := <-w.folders.Events:
			if !open {
				return
			}

			_, ours := w.names.Load(event.Name)
			if ours && event.Has(fsnotify.Write|fsnotify.Create) {
				rested = time.After(quiet)
			}
		case err := <-w.folders.Errors:
			if errors.Is(err, fsnotify.ErrEventOverflow) { // one of ours may have been lost
				rested = time.After(quiet)
			}
		case <-polls.C:
			changed := w.poll()
			if changed {
				rested = time.After(quiet)
			}
		case <-rested:
			changed := w.poll() // which also keeps a later poll from telling of the same save
			if changed {
				rested = time.After(quiet)
			} else {
				w.tell()
			}
		}
	}
}

func (w *Watcher) tell() {
	select {
	case w.Saved <- struct{}{}:
	default:
	}
}

// Close stops watching.
func (w *Watcher) Close() { _ = w.folders.Close() } // nothing was written
