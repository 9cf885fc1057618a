//go:build unix

package main

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
)

func (b bench) chosen(all []workload, err error) ([]workload, error) {
	return slices.DeleteFunc(all, func(w workload) bool { return !b.wants(w.name) }), err
}

// compareFlows races SimGrid.
func (b bench) compareFlows() error {
	all, err := b.chosen(workloads(b.folder))
	if err != nil || len(all) == 0 {
		return err
	}

	err = prepare("sh", "tests/peers/simgrid/build.sh", b.folder)
	if err != nil {
		return err
	}

	header("Workload", "Ends at", "gsl CPU", "SimGrid CPU", "Ratio", "gsl memory", "SimGrid memory", "Ratio")
	for _, w := range all {
		ours, theirs, err := b.race(w)
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		fmt.Printf("| %s | %.9g s | %.2f s | %.2f s | %.1fx | %.0f MiB | %.0f MiB | %.1fx |\n", w.name, ours.answer,
			ours.cpu, theirs.cpu, theirs.cpu/ours.cpu, ours.mebibytes, theirs.mebibytes, theirs.mebibytes/ours.mebibytes)
	}
	return nil
}

func (b bench) race(w workload) (ours, theirs measurement, err error) {
	ours, theirs = unmeasured(), unmeasured()
	for range b.repeats {
		err := ours.improve(b.gsl(), append([]string{"run", "--json"}, w.gsl...), endInJSON)
		if err != nil {
			return ours, theirs, err
		}

		err = theirs.improve(filepath.Join(b.folder, w.peer[0]), w.peer[1:], w.peerEnd)
		if err != nil {
			return ours, theirs, err
		}
	}
	if !(math.Abs(ours.answer-theirs.answer) <= 1e-6*theirs.answer) {
		err = fmt.Errorf("gsl ends at %v, but SimGrid at %v", ours.answer, theirs.answer)
	}
	return ours, theirs, err
}

// measureAlone times the workloads that have no twin.
func (b bench) measureAlone() error {
	all, err := b.chosen(solos(b.long), nil)
	if err != nil || len(all) == 0 {
		return err
	}
	header("Workload", "Ends at", "gsl CPU", "gsl memory")
	for _, w := range all {
		ours, err := b.measure(w)
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %.9g s | %.2f s | %.0f MiB |\n", w.name, ours.answer, ours.cpu, ours.mebibytes)
	}
	return nil
}

func (b bench) measure(w workload) (measurement, error) {
	ours := unmeasured()
	for run := 0; run == 0 || run < b.repeats && ours.cpu < 60; run++ {
		err := ours.improve(b.gsl(), append([]string{"run", "--json"}, w.gsl...), endInJSON)
		if err != nil {
			return ours, fmt.Errorf("%s: %w", w.name, err)
		}
	}
	return ours, nil
}
