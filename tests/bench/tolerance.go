//go:build unix

package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// measureTolerance runs the wide fat tree exactly and within 1%, beside the timers.
func (b bench) measureTolerance() error {
	const name = "10,000 flows at once in a fat tree, with a tolerance"
	if !b.wants(name) {
		return nil
	}
	trace, out := filepath.Join(b.folder, "wide.csv"), filepath.Join(b.folder, "wide")
	err := writeTransfers(trace, 10_000, 10_000, 32_000_000)
	if err != nil {
		return err
	}
	replay := func(m *measurement, tolerance string) error {
		args := []string{
			"run", scenarios + "contention.gsl", "--out", out,
			"--set", "platform=" + platforms + "fattree_1024.xml", "--set", "trace=" + trace, "--set", "tolerance=" + tolerance,
		}
		err := m.improve(b.gsl(), args, func(string) (float64, error) { return meanDuration(out) })
		return errors.Join(err, os.RemoveAll(out))
	}

	exact, loose, timers := unmeasured(), unmeasured(), unmeasured()
	err = replay(&exact, "0")
	for range b.repeats {
		err = errors.Join(err, replay(&loose, "1%"), timers.improve(b.gsl(), []string{"run", scenarios + "timers.gsl"}, noAnswer))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	header("Workload", "Exact CPU", "CPU at 1%", "Times the timers'", "Error of the mean duration")
	fmt.Printf("| %s | %.2f s | %.2f s | %.1fx | %.2f%% |\n", name, exact.cpu, loose.cpu, loose.cpu/timers.cpu, 100*(loose.answer/exact.answer-1))
	return nil
}

// meanDuration is that of the transfers in a results folder.
func meanDuration(folder string) (float64, error) {
	file, err := os.Open(filepath.Join(folder, "transfers.csv"))
	if err != nil {
		return 0, err
	}
	rows, err := csv.NewReader(file).ReadAll()
	err = errors.Join(err, file.Close())
	if err != nil {
		return 0, err
	}

	startColumn, finishColumn := slices.Index(rows[0], "start"), slices.Index(rows[0], "finish")
	total := 0.0
	for _, row := range rows[1:] {
		start, startErr := strconv.ParseFloat(row[startColumn], 64)
		finish, finishErr := strconv.ParseFloat(row[finishColumn], 64)
		err = errors.Join(err, startErr, finishErr)
		total += finish - start
	}
	return total / float64(len(rows)-1), err
}
