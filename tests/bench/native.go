//go:build unix

package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

const (
	releaseCommit = "fca776a" // 0.1.0
	kthLog        = "../shared/data/swf/KTH-SP2-1996.swf"
)

// buildRelease returns a folder with the files of release 0.1.0, and its program gsl.
func (b bench) buildRelease() (string, error) {
	folder := filepath.Join(b.folder, "release")
	archive := folder + ".tar"
	err := os.MkdirAll(folder, 0o700)
	for _, command := range [][]string{
		{"git", "archive", "--output", archive, releaseCommit},
		{"tar", "-xf", archive, "-C", folder},
		{"go", "build", "-C", folder, "-buildvcs=false", "-o", "gsl", "./cmd/gsl"},
	} {
		if err == nil {
			err = prepare(command...)
		}
	}
	return folder, err
}

// measurePolicy replays a log under the release's backfill.go, and under the easy that it equals.
func (b bench) measurePolicy() error {
	const name = "a policy in Go"
	if !b.wants(name) {
		return nil
	}
	_, err := os.Stat(kthLog)
	if err != nil {
		fmt.Printf("\nThe row of %s needs %s.\n", name, kthLog)
		return nil //nolint:nilerr // the other tables do not need it
	}
	release, err := b.buildRelease()
	if err != nil {
		return err
	}
	checkout, err := os.Getwd()
	if err != nil {
		return err
	}
	replay := func(scheduler string, more ...string) []string {
		script := filepath.Join(release, scenarios, "backfill.gsl")
		return append([]string{"run", "--json", script, "--set", "trace=" + kthLog, "--set", "speedup=2.2", "--set", "scheduler=" + scheduler}, more...)
	}
	err = os.Setenv("GSL_SOURCE", checkout)
	if err == nil {
		err = prepare(append([]string{b.gsl()}, replay("Backfill", "--native")...)...)
	}

	old := filepath.Join(release, "gsl")
	easy, released, interpreted, native := unmeasured(), unmeasured(), unmeasured(), unmeasured()
	for i := 0; i < b.repeats && err == nil; i++ {
		err = errors.Join(
			easy.improve(old, replay("easy"), endInJSON),
			released.improve(old, replay("Backfill"), endInJSON),
			interpreted.improve(b.gsl(), replay("Backfill"), endInJSON),
			native.improve(b.gsl(), replay("Backfill", "--native"), endInJSON))
	}
	if err != nil {
		return err
	}
	if released.answer != easy.answer || interpreted.answer != easy.answer || native.answer != easy.answer {
		return fmt.Errorf("%s: the runs end at %v, %v, %v and %v", name, easy.answer, released.answer, interpreted.answer, native.answer)
	}

	header("Scheduler", "0.1.0, easy", "0.1.0, interpreted", "Interpreted", "Faster than 0.1.0", "Native", "Times 0.1.0's easy")
	fmt.Printf("| %s | %.2f s | %.2f s | %.2f s | %.1fx | %.2f s | %.1fx |\n",
		name, easy.cpu, released.cpu, interpreted.cpu, released.cpu/interpreted.cpu, native.cpu, native.cpu/easy.cpu)
	return nil
}
