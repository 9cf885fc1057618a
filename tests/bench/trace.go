//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// measureViewer opens the report of a large trace in a browser.
func (b bench) measureViewer() error {
	const name = "a trace of 100,000 messages"
	if !b.wants(name) {
		return nil
	}
	out := filepath.Join(b.folder, "trace")
	err := prepare("sh", "tests/peers/install.sh", "chromium")
	if err != nil {
		return err
	}
	err = prepare(b.gsl(), "run", scenarios+"gossip.gsl", "--trace", "--out", out)
	if err != nil {
		return err
	}

	viewer := exec.Command("go", "run", "./tests/bench/viewer", filepath.Join(out, "report.html"))
	viewer.Stderr = os.Stderr
	cells, err := viewer.Output()
	if err != nil {
		return err
	}
	header("Report", "Size", "Time to open", "CPU to open", "CPU for a frame of the first view", "Of half the run")
	fmt.Printf("| %s | %s |\n", name, cells)
	return nil
}
