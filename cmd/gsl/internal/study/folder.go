package study

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"

	"github.com/rogpeppe/go-internal/robustio"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
)

const (
	headerName   = "sweep.json"
	folderFormat = 1
)

// A header says what a folder's latest study is.
type header struct {
	Format  int               `json:"format"`
	Version string            `json:"version"`
	Design  *Design           `json:"design"`
	Inputs  digests           `json:"inputs"` // those that were known before any run
	Params  map[string]any    `json:"params"`
	Units   map[string]string `json:"units"`
	Allow   []string          `json:"allow,omitempty"`
}

var errNoHeader = errors.New("holds no sweep")

func readHeader(folder string, force bool) (h header, err error) {
	path := filepath.Join(folder, headerName)
	content, err := robustio.ReadFile(path) // on Windows, a shard that is replacing it bars the way for a moment
	if errors.Is(err, fs.ErrNotExist) {
		return h, fmt.Errorf("%s %w\n  name a folder that gsl sweep --out has written", folder, errNoHeader)
	} else if err != nil {
		return h, fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
	}
	err = json.Unmarshal(content, &h)
	switch {
	case h.Format > folderFormat && h.Version != "":
		return h, fmt.Errorf("%s has format %d, and this gsl knows formats up to %d\n  use a later gsl, or another folder", path, h.Format, folderFormat)
	case err == nil && h.Format == folderFormat && h.Design != nil && h.Design.check() == nil:
		return h, nil
	case force:
		return h, errNoHeader
	}
	return h, results.Foreign(path, "is damaged, or was not written by gsl")
}

// useFolder takes in the runs that a folder has.
func (s *Study) useFolder(folder string) error {
	before, err := readHeader(folder, s.Force)
	if err != nil && !errors.Is(err, errNoHeader) {
		return err
	}
	if err == nil && filepath.Base(before.Design.Script) != filepath.Base(s.Script) && !s.Force {
		return fmt.Errorf("%s holds a study of %s\n  choose another folder for --out, or replace its tables with --force", folder, before.Design.Script)
	}
	s.journal = newJournal(folder)
	return s.journal.readNew(s.admit)
}

func (s *Study) writeHeader() error {
	if s.journal == nil || s.announced {
		return nil
	}
	s.announced = true
	return s.Announce()
}

// Announce makes this the folder's latest study, as it must be when its tables are written.
func (s *Study) Announce() error {
	content, err := json.MarshalIndent(header{folderFormat, s.version, s.Design, s.known, s.Params, s.Units, s.allowed}, "", "  ")
	if err != nil {
		return results.Unwritable(s.Folder, err)
	}

	// Shards have the same header, and need not replace it under each other's eyes.
	path := filepath.Join(s.Folder, headerName)
	content = append(content, '\n')
	present, _ := os.ReadFile(path)
	if bytes.Equal(present, content) {
		return nil
	}
	err = results.CreateIn(s.Folder, func() error { return results.WriteFile(path, content) })
	return results.Unwritable(s.Folder, err)
}

// Merge gathers the runs of one sweep from some folders. It needs none of the sweep's files. Save then copies them to Options.Folder.
func Merge(folders []string, options Options) (*Study, error) {
	var first header
	var all []*Record
	for i, folder := range folders {
		h, err := readHeader(folder, false)
		if i == 0 {
			first = h
		}
		if err == nil {
			err = first.agrees(h, folders[0], folder)
		}
		if err == nil {
			err = newJournal(folder).readNew(func(r *Record) { all = append(all, r) })
		}
		if err != nil {
			return nil, err
		}
	}
	s := newStudy(first.Design, options)
	s.known, s.Params, s.Units = first.Inputs, first.Params, first.Units
	s.allowed = first.Allow
	s.current = s.consensus(all)
	err := s.useFolder(options.Folder)
	if err != nil {
		return nil, err
	}

	for _, r := range all {
		if s.staleInput(r) != "" || s.records[runKey{r.Point, r.Seed}] == nil {
			s.admit(r)
			if s.records[runKey{r.Point, r.Seed}] == r {
				s.gathered = append(s.gathered, r)
			}
		}
	}
	return s, nil
}

func (h header) agrees(other header, folder, otherFolder string) error {
	if h.Design.Kind == Find {
		return fmt.Errorf("%s holds a search, which has no shards\n  run gsl find again to go on with it", folder)
	}
	if h.Design.Kind == Fit {
		return fmt.Errorf("%s holds a fit, which has no shards\n  run gsl fit again to go on with it", folder)
	}
	a, b := *h.Design, *other.Design
	a.Script, b.Script = filepath.Base(a.Script), filepath.Base(b.Script)
	if !reflect.DeepEqual(a, b) {
		return fmt.Errorf("%s and %s hold different sweeps\n  give every shard the same flags, but for --shard and --out", folder, otherFolder)
	}

	for name, digest := range h.Inputs {
		if other.Inputs[name] != digest {
			return fmt.Errorf("%s and %s were run with different versions of %s\n  run one of them again, with --force", folder, otherFolder, name)
		}
	}
	return nil
}

// consensus returns the digests to hold records to: the header's, or those that all agree on, or else those of the files as they are.
func (s *Study) consensus(all []*Record) func(name string) string {
	seen, disputed := digests{}, map[string]bool{}
	for _, r := range all {
		for name, digest := range r.Inputs {
			if before, known := seen[name]; known && before != digest {
				disputed[name] = true
			}
			seen[name] = digest
		}
	}
	return func(name string) string {
		if digest, known := s.known[name]; known {
			return digest
		}
		if digest, known := seen[name]; known && !disputed[name] {
			return digest
		}
		return s.inputs.current(name)
	}
}

// Save completes the folder's journal and header.
func (s *Study) Save() error {
	if s.journal == nil {
		return nil
	}
	err := s.writeHeader()
	for i := 0; i < len(s.gathered) && err == nil; i++ {
		err = s.store(s.gathered[i])
	}
	s.gathered = nil
	return err
}

// Close makes sure that what was stored is on the disk.
func (s *Study) Close() error {
	if s.journal == nil {
		return nil
	}
	return s.journal.close()
}
