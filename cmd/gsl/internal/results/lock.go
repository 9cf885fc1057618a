package results

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"time"
)

const (
	lockName     = ".gsl-lock"
	lockPatience = 20 * time.Second // with a holder that shows no sign of life
	lockPulses   = 10               // in that time
	lockRetry    = 5 * time.Millisecond
	mostStumbles = 100
)

// lockFolder makes a folder if need be, and waits for its turn in it.
func lockFolder(folder string, patience time.Duration) (*claim, error) {
	path := filepath.Join(folder, lockName)
	var pulse time.Time // the holder's last, by its own clock
	pulseSeen := time.Now()
	for stumbles := 0; ; time.Sleep(lockRetry) {
		lock, err := tryFolder(folder, patience/lockPulses)
		switch {
		case err == nil:
			return lock, nil
		case isPassing(err) && stumbles < mostStumbles:
			stumbles++
			continue
		case !errors.Is(err, fs.ErrExist):
			return nil, Unwritable(folder, err)
		}

		holder := reap(path)
		info, err := freshStat(path)
		if err == nil && !info.ModTime().Equal(pulse) {
			pulse = info.ModTime()
			pulseSeen = time.Now()
		}
		if holder == dead || time.Since(pulseSeen) < patience {
			continue
		}
		if holder == alive {
			return nil, fmt.Errorf("%s is locked by another gsl, which seems to be suspended\n  resume or end that one, or choose another folder for --out", folder)
		}

		err = os.Remove(path)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, Unwritable(folder, err)
		}
		pulseSeen = time.Now()
	}
}

// makeFolder never fails with fs.ErrExist, as MkdirAll does for a dangling link or a folder that has just gone. That must not pass for a lock.
func makeFolder(folder string) error {
	err := os.MkdirAll(folder, 0o777)
	if errors.Is(err, fs.ErrExist) {
		return fs.ErrNotExist
	}
	return err
}

func tryFolder(folder string, pulse time.Duration) (*claim, error) {
	err := makeFolder(folder)
	if err != nil {
		return nil, err
	}
	return newClaim(filepath.Join(folder, lockName), pulse)
}

// CreateIn makes a folder if need be, and has create put a file there. It starts again if the folder has gone in between,
// since another gsl removes an empty one that it has made.
func CreateIn(folder string, create func() error) (err error) {
	for range mostStumbles {
		err = makeFolder(folder)
		if err == nil {
			err = create()
		}
		if !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	return err
}

// isPassing reports whether another gsl may just be removing the empty folder, or on Windows its lock.
func isPassing(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || runtime.GOOS == "windows" && errors.Is(err, fs.ErrPermission)
}
