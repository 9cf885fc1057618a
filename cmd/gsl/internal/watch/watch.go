// Package watch tells when files are saved.
package watch

import (
	"errors"
	"fmt"
	"path/filepath"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

// quiet is how long the files must rest, since one save can be several events.
const quiet = 100 * time.Millisecond

// A Watcher watches folders, not files, so that it also sees an editor that saves by renaming.
type Watcher struct {
	// Saved gets a value after a change to any of the files.
	Saved chan struct{}

	folders *fsnotify.Watcher
	files   sync.Map
}

// New returns a watcher with no files.
func New() (*Watcher, error) {
	folders, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, fmt.Errorf("cannot watch files: %w\n  run without --watch", err)
	}
	w := &Watcher{Saved: make(chan struct{}, 1), folders: folders}
	go w.listen()
	return w, nil
}

// Add watches one more file, which need not exist yet. If it is a symbolic link, its target is watched too.
func (w *Watcher) Add(path string) {
	path, _ = filepath.Abs(path)
	target, _ := filepath.EvalSymlinks(path)
	for _, name := range []string{path, target} {
		if folder, err := filepath.EvalSymlinks(filepath.Dir(name)); name != "" && err == nil && w.folders.Add(folder) == nil {
			w.files.Store(filepath.Join(folder, filepath.Base(name)), true)
		}
	}
}

func (w *Watcher) listen() {
	var rested <-chan time.Time
	for {
		select {
		case event, open := <-w.folders.Events:
			if !open {
				return
			}
			if _, ours := w.files.Load(event.Name); ours && event.Has(fsnotify.Write|fsnotify.Create) {
				rested = time.After(quiet)
			}
		case err := <-w.folders.Errors:
			if errors.Is(err, fsnotify.ErrEventOverflow) { // one of ours may have been lost
				rested = time.After(quiet)
			}
		case <-rested:
			select {
			case w.Saved <- struct{}{}:
			default:
			}
		}
	}
}

// Close stops watching.
func (w *Watcher) Close() { _ = w.folders.Close() } // nothing was written
