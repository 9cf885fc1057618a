package results

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"
)

const (
	stagingPrefix = ".gsl-writing-"
	ownerName     = "owner"
	ownerPulse    = time.Hour
	// abandonedAfter is for work whose process cannot be asked for.
	abandonedAfter = 7 * 24 * time.Hour
)

// clearLeftovers removes what killed commands have left in a locked folder. What it cannot remove does no harm.
func clearLeftovers(folder string) {
	staging := regexp.MustCompile(`^` + regexp.QuoteMeta(stagingPrefix) + `[0-9]+$`)
	temporary := regexp.MustCompile(`^` + regexp.QuoteMeta(temporaryPrefix) + `[A-Z2-7]{26}$`)
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch {
		case entry.IsDir() && staging.MatchString(entry.Name()) && isAbandoned(path):
			_ = os.RemoveAll(path)
		case entry.Type().IsRegular() && temporary.MatchString(entry.Name()) && !isRecent(entry):
			_ = os.Remove(path)
		}
	}
}

func isAbandoned(staging string) bool {
	entries, err := os.ReadDir(staging)
	if err != nil {
		return false
	}
	has := func(name string) bool {
		return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() == name })
	}

	var maker liveness
	switch {
	case has(ownerName):
		maker = reap(filepath.Join(staging, ownerName))
	case has("summary.json") || has("plans.json"):
		return false // whole results that could not be moved, and whose user was told to look here
	default:
		maker = writerOf(filepath.Join(staging, transfersSpool)) // release 0.1.0 makes no claim, but keeps this open
	}
	if maker != unknown {
		return maker == dead
	}

	info, err := os.Stat(staging)
	if err != nil {
		return false
	}
	return !slices.ContainsFunc(append(entries, fs.FileInfoToDirEntry(info)), isRecent)
}

func isRecent(entry fs.DirEntry) bool {
	info, err := entry.Info()
	return err != nil || time.Since(info.ModTime()) < abandonedAfter
}
