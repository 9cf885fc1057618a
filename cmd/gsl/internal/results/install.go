package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/robustio"
)

// Commit moves each file into place, while no other gsl can. Until then the folder's earlier results are untouched.
func (f *Folder) Commit() error { return f.CommitWith(func() error { return nil }) }

// CommitWith is Commit with a first step, for another file that must be of the same command as these.
func (f *Folder) CommitWith(prepare func() error) error {
	err := f.install(prepare)
	if err == nil {
		return nil
	}

	f.keep = true
	_ = os.Remove(f.staged(manifestName)) // it may never have been made
	if len(f.moved) > 0 {
		return fmt.Errorf("%w\n  of the new results, %s are in %s, and the rest in %s", err, strings.Join(f.moved, ", "), f.path, f.staging)
	}
	return fmt.Errorf("%w\n  the new results are in %s", err, f.staging)
}

// install moves the staged files into place. The manifest vouches for old and
// new while it does, so a run that is killed midway does not block the next.
func (f *Folder) install(prepare func() error) error {
	fresh := manifest{manifestFormat, map[string][]string{}}
	for _, name := range f.names {
		sum, err := Digest(f.staged(name))
		if err != nil {
			return f.unwritable(err)
		}
		fresh.SHA256[name] = []string{sum}
	}

	lock, err := lockFolder(f.path, lockPatience)
	if err != nil {
		return err
	}
	defer lock.release()

	both, err := f.checkOwnership()
	if err != nil {
		return err
	}
	for name, sums := range fresh.SHA256 {
		both.SHA256[name] = append(both.SHA256[name], sums...)
	}
	err = prepare()
	if err != nil {
		return err
	}
	err = f.writeManifest(both)
	if err != nil {
		return err
	}
	err = f.moveAll()
	if err != nil {
		return err
	}

	f.removeOthers(both)
	_ = f.writeManifest(fresh) // the results are in place, and the first manifest vouches for them too
	return nil
}

// moveAll takes back what it has moved if a file will not move, so that the folder never holds the files of two runs.
func (f *Folder) moveAll() error {
	for _, name := range f.names {
		err := f.move(name)
		if err != nil {
			f.moved = slices.DeleteFunc(f.moved, f.takeBack)
			return err
		}
		f.moved = append(f.moved, name)
	}
	return nil
}

func (f *Folder) takeBack(name string) bool {
	return robustio.Rename(filepath.Join(f.path, name), f.staged(name)) == nil
}

// removeOthers removes what another command wrote here, which would pass for a part of these results.
func (f *Folder) removeOthers(known manifest) {
	for name, sums := range known.SHA256 {
		if slices.Contains(f.names, name) {
			continue
		}
		path := filepath.Join(f.path, filepath.Base(name))
		sum, err := Digest(path)
		if err == nil && slices.Contains(sums, sum) {
			_ = os.Remove(path) // it does no other harm
		}
	}
}

// move tries for a while on Windows, where a file cannot be replaced while it is being read.
func (f *Folder) move(name string) error {
	path := filepath.Join(f.path, name)
	err := robustio.Rename(f.staged(name), path)
	if err != nil {
		return fmt.Errorf("cannot replace %s: %w\n  close any program that has it open, and see that its disk has room", path, errors.Unwrap(err))
	}
	return nil
}

func (f *Folder) writeManifest(m manifest) error {
	content, err := json.Marshal(m)
	if err == nil {
		err = writeSynced(f.staged(manifestName), append(content, '\n'))
	}
	if err != nil {
		return f.unwritable(err)
	}
	return f.move(manifestName)
}
