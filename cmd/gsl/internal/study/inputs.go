package study

import (
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
)

// digests are those of the files that a run read, by their paths from the script's folder. One that could not be read has "".
type digests map[string]string

// inputs remembers each file as it was when this process first looked.
type inputs struct {
	folder string // of the script
	onRead func(path string)
	mutex  sync.Mutex
	files  map[string]*input
}

type input struct {
	name, digest string
	info         os.FileInfo
}

func newInputs(script string) *inputs {
	folder, _ := filepath.Abs(filepath.Dir(script)) // without a working folder nothing can be read anyway
	return &inputs{folder: folder, files: map[string]*input{}}
}

func (in *inputs) name(path string) string {
	path, _ = filepath.Abs(path)
	relative, err := filepath.Rel(in.folder, path)
	if err == nil {
		path = relative
	}
	return filepath.ToSlash(path)
}

func (in *inputs) path(name string) string {
	name = filepath.FromSlash(name)
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(in.folder, name)
}

func (in *inputs) look(path string) *input {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	if in.files[path] == nil {
		if in.onRead != nil {
			in.onRead(path)
		}
		in.files[path] = &input{name: in.name(path)}
		in.files[path].info, in.files[path].digest = inspect(path)
	}
	return in.files[path]
}

func inspect(path string) (os.FileInfo, string) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil, ""
	}
	digest, _ := results.Digest(path) // whoever reads it says what is wrong
	return info, digest
}

func (in *inputs) current(name string) string { return in.look(in.path(name)).digest }

// verify makes sure that a file is still what it was.
func (in *inputs) verify(path string) error {
	file := in.look(path)
	now, err := os.Stat(path)
	if err == nil && file.info != nil && now.Size() == file.info.Size() && now.ModTime().Equal(file.info.ModTime()) {
		return nil
	}

	_, digest := inspect(path)
	if digest != file.digest {
		return fmt.Errorf("%s changed while the study was running\n  put it back and go on, or run again with --force", path)
	}
	return nil
}
