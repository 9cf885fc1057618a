// Package results writes the folder that --out names.
package results

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
)

// A Folder collects files in a hidden folder of its own, and moves them into place at the end.
type Folder struct {
	path, staging string
	names         []string // in the order in which they are moved
	moved         []string
	owner         *claim // of the staging folder
	force         bool
	created       bool // by this command
	keep          bool // the staging folder holds results that could not be moved
}

// Open prepares to write some files into a folder, making it if need be. Unless
// forced, it refuses one where that would replace a file that gsl did not write.
func Open(path string, force bool, names ...string) (*Folder, error) {
	_, err := os.Stat(path)
	f := &Folder{path: path, names: names, force: force, created: errors.Is(err, fs.ErrNotExist)}
	lock, err := lockFolder(path, lockPatience)
	if err != nil {
		return nil, err
	}
	defer lock.release()

	_, err = f.checkOwnership()
	if err != nil {
		return nil, err
	}
	clearLeftovers(path)

	f.staging, err = os.MkdirTemp(path, stagingPrefix)
	if err != nil {
		return nil, f.unwritable(err)
	}
	f.owner, err = newClaim(f.staged(ownerName), ownerPulse)
	if err != nil {
		_ = os.Remove(f.staging)
		return nil, f.unwritable(err)
	}
	return f, nil
}

func (f *Folder) staged(name string) string { return filepath.Join(f.staging, name) }

func (f *Folder) unwritable(err error) error { return Unwritable(f.path, err) }

// Unwritable explains an error, if there is one, that came from writing into a folder.
func Unwritable(folder string, err error) error {
	if err == nil {
		return nil
	}

	var cause *fs.PathError
	if errors.As(err, &cause) {
		err = cause.Err
	}
	return fmt.Errorf("cannot write into %s: %w\n  give --out a folder that you may write to, on a disk with room", folder, err)
}

// Write gives a file its content.
func (f *Folder) Write(name string, content []byte) error {
	return f.unwritable(writeSynced(f.staged(name), content))
}

// Stream gives a file a content that is too large to hold.
func (f *Folder) Stream(name string, write func(io.Writer) error) error {
	file, err := os.Create(f.staged(name))
	if err != nil {
		return f.unwritable(err)
	}
	return f.unwritable(cmp.Or(write(file), file.Sync(), file.Close()))
}

// WriteTable gives a CSV file its rows, whose cells have been through Number or Text.
func (f *Folder) WriteTable(name string, rows iter.Seq[[]string]) error {
	t, err := newTable(f.staged(name))
	if err != nil {
		return f.unwritable(err)
	}
	for row := range rows {
		_ = t.row(row...) // the table keeps its first error for close
	}
	return f.unwritable(t.close())
}

// Discard removes what Commit has not put into place. Failures leave at worst a hidden folder behind.
func (f *Folder) Discard() {
	f.owner.release()
	if !f.keep {
		_ = os.RemoveAll(f.staging)
	}
	if f.created {
		_ = os.Remove(f.path) // only if it is empty
	}
}
