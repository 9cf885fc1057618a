//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"time"
)

type measurement struct {
	cpu, wall, mebibytes float64
	answer               float64 // what the program worked out, such as the end of a simulation
}

func unmeasured() measurement { return measurement{cpu: math.Inf(1), wall: math.Inf(1)} }

// improve runs a program once. It keeps the least wall time, and the other figures of the run with the least CPU time.
func (best *measurement) improve(program string, args []string, answer func(output string) (float64, error)) error {
	command, began := exec.Command(program, args...), time.Now()
	var complaints strings.Builder
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		return fmt.Errorf("%s: %w\n%s", program, err, complaints.String())
	}
	state := command.ProcessState
	usage, _ := state.SysUsage().(*syscall.Rusage)
	m := measurement{cpu: (state.UserTime() + state.SystemTime()).Seconds(), mebibytes: float64(usage.Maxrss) / 1024}
	wall := min(best.wall, time.Since(began).Seconds())
	m.answer, err = answer(string(output))
	if m.cpu < best.cpu {
		*best = m
	}

	best.wall = wall
	return err
}

// prepare runs a command that is not timed.
func prepare(command ...string) error {
	output, err := exec.Command(command[0], command[1:]...).CombinedOutput()
	if err != nil {
		return fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, output)
	}
	return nil
}

func header(columns ...string) {
	_, _ = fmt.Fprintf(os.Stdout, "\n| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat(" --- |", len(columns)))
}

func endInJSON(output string) (float64, error) {
	var result struct{ End float64 }
	err := json.Unmarshal([]byte(output), &result)
	return result.End, err
}

// latest returns the greatest number that ends a line of a driver's output.
func latest(output string) (end float64, err error) {
	for line := range strings.Lines(strings.TrimPrefix(output, "row,finish\n")) {
		finish, err := strconv.ParseFloat(strings.TrimSpace(line[strings.LastIndexByte(line, ',')+1:]), 64)
		if err != nil {
			return 0, err
		}
		end = max(end, finish)
	}
	return end, nil
}
