package repl

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
)

const (
	reportCommand = ":report"
	defaultReport = "report.html"
	maxReport     = 1 << 30 // bytes
)

func (r *REPL) report(ctx context.Context, argument string) error {
	paths, force := r.pathsToWrite(argument)
	if len(paths) > 1 {
		return usage("%s takes one file", reportCommand).Mendf(`write it like :report "my run.html"`)
	}
	path := append(paths, defaultReport)[0]
	err := mayHoldReport(path, force)
	if err != nil {
		return err
	}

	page, err := r.Draw(ctx)
	if err == nil {
		err = mayHoldReport(path, force) // drawing can take long
	}
	if err != nil {
		return err
	}
	err = results.WriteFile(path, append(page, sealOf(page)...))
	if err != nil {
		return unwritable(path, err)
	}
	r.say("Wrote %s.", path)
	return nil
}

// sealOf returns the last line of a report, which tells it from all other files, and from an edited one.
func sealOf(page []byte) []byte {
	return fmt.Appendf(nil, "<!-- written by gsl repl, sha256 %x -->\n", sha256.Sum256(page))
}

func mayHoldReport(path string, force bool) error {
	info, err := os.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return unwritable(path, err)
	case !info.Mode().IsRegular():
		return usage("%s is not a plain file", path).Mendf("name one, as in :report run.html")
	case force || info.Size() <= maxReport && isSealed(path):
		return nil
	}
	return usage("%s exists, and is not a report as :report wrote it", path).Mendf("choose another name, or add --force")
}

func isSealed(path string) bool {
	content, _ := os.ReadFile(path) // what cannot be read has no seal
	end := len(content) - len(sealOf(nil))
	return end >= 0 && bytes.Equal(content[end:], sealOf(content[:end]))
}
