package results

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

const (
	manifestName   = ".gsl-results.json"
	manifestFormat = 1
)

// A manifest tells the files that gsl wrote from all others, edited ones included.
type manifest struct {
	Format int                 `json:"format"`
	SHA256 map[string][]string `json:"sha256"` // two for a file while it is being replaced
}

// checkOwnership returns the folder's manifest. Of the files to be written, it has only the digests of those that are there.
func (f *Folder) checkOwnership() (manifest, error) {
	var stored manifest
	present := manifest{manifestFormat, map[string][]string{}}
	content, err := os.ReadFile(filepath.Join(f.path, manifestName))
	if err == nil {
		err = json.Unmarshal(content, &stored)
		if (err != nil || stored.Format != manifestFormat) && !f.force {
			return present, f.foreign(manifestName, "is damaged, or comes from a later gsl")
		}
	}

	maps.Copy(present.SHA256, stored.SHA256)
	for _, name := range f.names {
		delete(present.SHA256, name)
		path := filepath.Join(f.path, name)
		info, err := os.Lstat(path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			continue
		case err != nil:
			return present, f.unwritable(err)
		case info.IsDir():
			return present, fmt.Errorf("%s is a folder\n  choose another folder for --out", path)
		case f.force:
			continue
		case !info.Mode().IsRegular() || stored.SHA256[name] == nil:
			return present, f.foreign(name, "was not written by gsl")
		}
		sum, err := Digest(path)
		if err != nil {
			return present, f.unwritable(err)
		}
		if !slices.Contains(stored.SHA256[name], sum) {
			return present, f.foreign(name, "has been changed since gsl wrote it")
		}
		present.SHA256[name] = []string{sum}
	}
	return present, nil
}

func (f *Folder) foreign(name, reason string) error {
	return Foreign(filepath.Join(f.path, name), reason)
}

// Foreign refuses to replace a file.
func Foreign(path, reason string) error {
	return fmt.Errorf("%s %s\n  move it, choose another folder for --out, or replace it with --force", path, reason)
}

func writeSynced(path string, content []byte) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return cmp.Or(err, file.Sync(), file.Close())
}

// Digest returns the SHA-256 of a file.
func Digest(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return fmt.Sprintf("%x", hash.Sum(nil)), errors.Join(err, file.Close())
}
