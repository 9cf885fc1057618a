//go:build unix

// Bench runs gsl beside SimGrid on the same workloads, checks that they agree,
// and prints their ratios of CPU time and peak memory. Run it from the root of
// the checkout, on Debian: it installs SimGrid if that is missing.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

type measurement struct {
	cpu, mebibytes float64
	end            float64 // of the simulation
}

func main() {
	only := flag.String("only", "", "run the workloads whose name contains this")
	repeats := flag.Int("repeats", 3, "runs of each side, taken in turn; the least CPU time counts")
	long := flag.Bool("long", false, "also run the workloads that take minutes")
	flag.Parse()
	log.SetFlags(0)
	if err := compare(*only, max(1, *repeats), *long); err != nil {
		log.Fatal(err)
	}
}

func compare(only string, repeats int, long bool) error {
	cache, err := os.UserCacheDir()
	if err != nil {
		return err
	}
	bin := filepath.Join(cache, "gsl-bench")
	for _, build := range [][]string{{"sh", "tests/peers/simgrid/build.sh", bin}, {"go", "build", "-o", bin, "./cmd/gsl"}} {
		if output, err := exec.Command(build[0], build[1:]...).CombinedOutput(); err != nil {
			return fmt.Errorf("%s: %w\n%s", strings.Join(build, " "), err, output)
		}
	}
	all, err := workloads(bin)
	if err != nil {
		return err
	}
	fmt.Println("| Workload | Ends at | gsl CPU | SimGrid CPU | Ratio | gsl memory | SimGrid memory | Ratio |\n|" + strings.Repeat(" --- |", 8))
	for _, w := range all {
		if !strings.Contains(w.name, only) {
			continue
		}
		ours, theirs, err := w.race(bin, repeats)
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		fmt.Printf("| %s | %.9g s | %.2f s | %.2f s | %.1fx | %.0f MiB | %.0f MiB | %.1fx |\n", w.name, ours.end,
			ours.cpu, theirs.cpu, theirs.cpu/ours.cpu, ours.mebibytes, theirs.mebibytes, theirs.mebibytes/ours.mebibytes)
	}
	return measureAlone(bin, only, repeats, long)
}

// measureAlone times the workloads that have no twin.
func measureAlone(bin, only string, repeats int, long bool) error {
	all, err := solos(bin, long)
	if err != nil {
		return err
	}
	fmt.Println("\n| Workload | Ends at | gsl CPU | gsl memory |\n|" + strings.Repeat(" --- |", 4))
	for _, w := range all {
		if !strings.Contains(w.name, only) {
			continue
		}
		ours := measurement{cpu: math.Inf(1)}
		for run := 0; run == 0 || run < repeats && ours.cpu < 60; run++ {
			if err := ours.improve(filepath.Join(bin, "gsl"), append([]string{"run", "--json"}, w.gsl...), endInJSON); err != nil {
				return fmt.Errorf("%s: %w", w.name, err)
			}
		}
		fmt.Printf("| %s | %.9g s | %.2f s | %.0f MiB |\n", w.name, ours.end, ours.cpu, ours.mebibytes)
	}
	return nil
}

func (w workload) race(bin string, repeats int) (ours, theirs measurement, err error) {
	ours.cpu, theirs.cpu = math.Inf(1), math.Inf(1)
	for range repeats {
		if err := ours.improve(filepath.Join(bin, "gsl"), append([]string{"run", "--json"}, w.gsl...), endInJSON); err != nil {
			return ours, theirs, err
		}
		if err := theirs.improve(filepath.Join(bin, w.peer[0]), w.peer[1:], w.peerEnd); err != nil {
			return ours, theirs, err
		}
	}
	if !(math.Abs(ours.end-theirs.end) <= 1e-6*theirs.end) {
		err = fmt.Errorf("gsl ends at %v, but SimGrid at %v", ours.end, theirs.end)
	}
	return ours, theirs, err
}

// improve runs a program once, and keeps its figures if it took less CPU time than before.
func (best *measurement) improve(program string, args []string, end func(output string) (float64, error)) error {
	command := exec.Command(program, args...)
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return fmt.Errorf("%s: %w", program, err)
	}
	state := command.ProcessState
	usage, _ := state.SysUsage().(*syscall.Rusage)
	m := measurement{cpu: (state.UserTime() + state.SystemTime()).Seconds(), mebibytes: float64(usage.Maxrss) / 1024}
	if m.end, err = end(string(output)); m.cpu < best.cpu {
		*best = m
	}
	return err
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
