//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// measureSweeps compares one worker with two, and times runs that do next to nothing, with their storing and their tables.
func (b bench) measureSweeps() error {
	const tinyRuns = 10_000
	if !b.wants("sweeps") {
		return nil
	}
	one, two, tiny, out := unmeasured(), unmeasured(), unmeasured(), filepath.Join(b.folder, "sweep")
	const long = "--vary load=0.1..0.8:0.1 --set duration=1000000s --runs 4 --workers "
	for range b.repeats {
		for m, flags := range map[*measurement]string{&one: long + "1", &two: long + "2", &tiny: fmt.Sprint("--set duration=1s --workers 1 --runs ", tinyRuns)} {
			err := os.RemoveAll(out)
			if err != nil {
				return err
			}

			err = m.improve(b.gsl(), append(strings.Fields("sweep "+scenarios+"mm1.gsl "+flags), "--out", out), noAnswer)
			if err != nil {
				return err
			}
		}
	}
	header("Sweep", "Wall time", "")
	fmt.Printf("| 32 long runs, one worker | %.2f s | |\n| the same, two workers | %.2f s | %.2fx |\n", one.wall, two.wall, one.wall/two.wall)
	fmt.Printf("| 10,000 tiny runs, one worker | %.2f s | %.2f ms each |\n", tiny.wall, 1000*tiny.wall/tinyRuns)
	return nil
}

func noAnswer(string) (float64, error) { return 0, nil }
