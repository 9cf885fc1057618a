package toolchain

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"time"

	"github.com/rogpeppe/go-internal/lockedfile"
)

const (
	keyBytes     = 16
	mostPrograms = 10
	// abandoned is the age at which the folder of a build is taken for that of a gsl that was killed.
	abandoned = 24 * time.Hour
)

// A cache is a folder of programs, each named by its key. A program's time is that of its last use.
type cache struct{ folder string }

func openCache() (cache, error) {
	folder, err := os.UserCacheDir()
	if err == nil {
		folder = filepath.Join(folder, "gsl", "native")
		err = os.MkdirAll(folder, 0o700)
	}
	return cache{folder}, unusable(err)
}

func unusable(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("--native cannot keep its programs: %w\n  give gsl a cache folder that it may write, which on Linux XDG_CACHE_HOME names", err)
}

func suffix() string {
	if runtime.GOOS == "windows" {
		return ".exe"
	}
	return ""
}

// get returns the path of a program, which build writes if there is none. It appears whole or not at all.
func (c cache) get(ctx context.Context, key string, onBuild func(), build func(output string) error) (string, error) {
	path := filepath.Join(c.folder, "gsl-"+key+suffix())
	if use(path) {
		return path, nil
	}
	onBuild()
	unlock, err := c.lock(ctx)
	if err != nil {
		return "", err
	}
	defer unlock()
	if use(path) {
		return path, nil
	}

	scratch, err := os.MkdirTemp(c.folder, "build-")
	if err != nil {
		return "", unusable(err)
	}
	defer func() { _ = os.RemoveAll(scratch) }() // or else a later trim does
	output := filepath.Join(scratch, filepath.Base(path))
	err = build(output)
	if err != nil {
		return "", err
	}
	c.trim(mostPrograms - 1)
	return path, unusable(moveIn(output, path))
}

// use reports whether a program is there, and marks it as used.
func use(path string) bool {
	_ = os.Chtimes(path, time.Time{}, time.Now()) // a cache that is read-only still serves
	_, err := os.Stat(path)
	return err == nil
}

// lock saves several gsl that start at once from building the same. Nothing else depends on it, so a disk with no locks does no harm.
func (c cache) lock(ctx context.Context) (unlock func(), err error) {
	locked := make(chan func())
	go func() {
		release, err := lockedfile.MutexAt(filepath.Join(c.folder, "lock")).Lock()
		if err != nil {
			release = func() {}
		}
		select {
		case locked <- release:
		case <-ctx.Done():
			release()
		}
	}()
	select {
	case unlock = <-locked:
		return unlock, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// trim keeps the programs that were used last, and whatever gsl did not write. What it cannot remove waits for the next time.
func (c cache) trim(keep int) {
	isProgram := regexp.MustCompile(fmt.Sprintf(`^gsl-[0-9a-f]{%d}(\.exe)?$`, 2*keyBytes)).MatchString
	isScratch := regexp.MustCompile(`^build-\d+$`).MatchString
	entries, _ := os.ReadDir(c.folder)
	var programs []fs.FileInfo
	for _, entry := range entries {
		info, err := entry.Info()
		switch {
		case err != nil:
		case isProgram(info.Name()):
			programs = append(programs, info)
		case isScratch(info.Name()) && time.Since(info.ModTime()) > abandoned:
			_ = os.RemoveAll(filepath.Join(c.folder, info.Name()))
		}
	}
	slices.SortFunc(programs, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, old := range programs[min(keep, len(programs)):] {
		_ = os.Remove(filepath.Join(c.folder, old.Name()))
	}
}

// moveIn renames a program once it is on the disk. Windows cannot replace one that is running, which is then just as good.
func moveIn(from, to string) error {
	file, err := os.OpenFile(from, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	err = errors.Join(file.Sync(), file.Close())
	if err == nil {
		err = os.Rename(from, to)
	}
	if use(to) {
		return nil
	}
	return err
}

// CopyProgram copies one whole or not at all, unless the copy is there.
func CopyProgram(from, to string) error {
	if use(to) {
		return nil
	}
	content, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	err = os.MkdirAll(filepath.Dir(to), 0o777)
	if err != nil {
		return err
	}

	temporary := to + "." + rand.Text()
	defer func() { _ = os.Remove(temporary) }() // it is gone if all went well
	err = os.WriteFile(temporary, content, 0o777)
	if err != nil {
		return err
	}
	return moveIn(temporary, to)
}
