//go:build unix

// Bench runs gsl beside its peers on the same workloads, checks that they agree,
// and prints their ratios of time and peak memory. Run it from the root of the
// checkout, on Debian: it installs the peers that are missing.
package main

import (
	"flag"
	"log"
	"os"
	"path/filepath"
	"strings"
)

type bench struct {
	only    string
	repeats int
	long    bool
	folder  string // for programs and generated inputs
}

func main() {
	var b bench
	flag.StringVar(&b.only, "only", "", "run the workloads whose name contains this")
	flag.IntVar(&b.repeats, "repeats", 3, "runs of each side, taken in turn; the quickest counts")
	flag.BoolVar(&b.long, "long", false, "also run the workloads that take minutes")
	flag.Parse()
	log.SetFlags(0)
	err := b.run()
	if err != nil {
		log.Fatal(err)
	}
}

func (b bench) run() error {
	cache, err := os.UserCacheDir()
	if err != nil {
		return err
	}
	b.folder, b.repeats = filepath.Join(cache, "gsl-bench"), max(1, b.repeats)
	err = prepare("go", "build", "-o", b.gsl(), "./cmd/gsl")
	if err != nil {
		return err
	}

	// The viewer comes last: its page makes this program large, and a child's peak memory starts from that.
	for _, table := range []func() error{b.compareFlows, b.compareControls, b.comparePackets, b.comparePlans, b.measureStart, b.measureSweeps, b.measureGrowth, b.measurePolicy, b.measureTolerance, b.measureREPL, b.measureCluster, b.measureWorkflow, b.measureAlone, b.measureViewer} {
		err := table()
		if err != nil {
			return err
		}
	}
	return nil
}

func (b bench) gsl() string { return filepath.Join(b.folder, "gsl") }

func (b bench) wants(name string) bool { return strings.Contains(name, b.only) }
