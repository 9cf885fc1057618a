package results

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/rogpeppe/go-internal/robustio"
)

const temporaryPrefix = ".gsl-"

// WriteFile replaces a file whole, or not at all.
func WriteFile(path string, content []byte) error { return replace(path, content, nil) }

// Rewrite is WriteFile for a user's file. It follows links and keeps the permissions, and refuses a file that is read-only.
func Rewrite(path string, content []byte) error {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err != nil {
		return err
	} else if info.Mode().Perm()&0o200 == 0 {
		return fs.ErrPermission
	}
	return replace(path, content, info)
}

func replace(path string, content []byte, like fs.FileInfo) error {
	temporary := filepath.Join(filepath.Dir(path), temporaryPrefix+rand.Text())
	err := writeSynced(temporary, content)
	if err == nil && like != nil {
		err = os.Chmod(temporary, like.Mode().Perm())
	}
	if err == nil {
		err = robustio.Rename(temporary, path) // which on Windows waits for readers
	}
	if err != nil {
		_ = os.Remove(temporary) // it may never have been made
	}

	var inner *fs.PathError
	if errors.As(err, &inner) {
		return inner.Err
	}
	return err
}
