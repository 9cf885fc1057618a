//go:build unix

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const longRun = 10 // seconds, after which once is enough

// A family gives the arguments of a workload at a multiple of its size, and writes any file that it needs.
type family struct {
	name string
	at   func(times int) (args string, err error)
}

func (b bench) families() []family {
	plain := func(format string, size int) func(int) (string, error) {
		return func(times int) (string, error) { return fmt.Sprintf(format, size*times), nil }
	}
	written := func(name, format string, write func(path string, times int) error) func(int) (string, error) {
		return func(times int) (string, error) {
			path := filepath.Join(b.folder, fmt.Sprint(times, name))
			return format + path, write(path, times)
		}
	}
	replay := func(platform string, write func(path string, times int) error) func(int) (string, error) {
		return written("flows.csv", scenarios+"replay.gsl --set platform="+platforms+platform+" --set trace=", write)
	}
	return []family{
		{"timers, 200 steps each", plain(scenarios+"timers.gsl --set steps=%d", 200)},
		{"timers, 10,000 processes", plain(scenarios+"timers.gsl --set actors=%d", 10_000)},
		{"master and workers, 500,000 jobs", plain(scenarios+"masterworkers.gsl --set jobs=%d", 500_000)},
		{"broadcast, 26,214 hosts", written("cluster.xml", scenarios+"broadcast.gsl --set platform=", func(path string, times int) error {
			model, err := os.ReadFile(platforms + "cluster_262144.xml")
			return errors.Join(err, os.WriteFile(path, []byte(strings.ReplaceAll(string(model), "262143", fmt.Sprint(26214*times-1))), 0o600))
		})},
		{"backbone, 20,000 flows in all", replay("cluster_1024.xml", func(path string, times int) error { return writeTransfers(path, 20_000*times, 600, 2_320_000) })},
		{"backbone, 1,000 flows at once", replay("cluster_1024.xml", func(path string, times int) error { return writeTransfers(path, 2000*times, 1000*times, 2_078_000) })},
		{"fat tree, 4,000 flows in all", replay("fattree_1024.xml", func(path string, times int) error { return writeTransfers(path, 4000*times, 1, 32_000_000) })},
		{"fat tree, 1,000 flows at once", replay("fattree_1024.xml", func(path string, times int) error { return writeTransfers(path, 1000*times, 1000*times, 32_000_000) })},
		{"1,000 flows with windows", plain(scenarios+"windows.gsl --set n=%d", 1000)},
		{"3,000 flows with windows", plain(scenarios+"windows.gsl --set n=%d", 3000)},
		{"all to all on a torus, 1,260 flows", plain(scenarios+"torus.gsl --set n=%d", 160)},
		{"TCP dumbbell, 100 s", plain(scenarios+"dumbbell.gsl --set bottleneck=100Mbps --set warmup=0s --set measure=%ds", 100)},
		{"a log of 100,000 jobs under EASY", written("jobs.swf", scenarios+"batch.gsl --set trace=", func(path string, times int) error { return writeJobs(path, 100_000*times) })},
		{"a Go scheduler that reads the head of 5,000 jobs", plain(scenarios+"go-scheduler.gsl --set n=%d", 5000)},
		{"a deep queue under EASY, 10,000 jobs", plain(scenarios+"deep-queue.gsl --set sched=easy --set n=%d", 10_000)},
		{"a deep queue, shortest first, 30,000 jobs", plain(scenarios+"deep-queue.gsl --set sched=shortest_first --set n=%d", 30_000)},
		{"a deep queue, conservative, 300 jobs", plain(scenarios+"deep-queue.gsl --set sched=conservative --set n=%d", 300)},
		{"killing 3,000 queued jobs", plain(scenarios+"kill-queued.gsl --set n=%d", 3000)},
		{"a farm of 2,000 hosts", plain(scenarios+"wide-farm.gsl --set n=%d", 2000)},
		{"a time-shared farm of 2,000 hosts", plain(scenarios+"wide-farm.gsl --set sh=time_shared --set n=%d", 2000)},
		{"the central broker, 200 sites", plain(scenarios+"central-broker.gsl --set n=%d", 200)},
		{"500 guarantees at once", plain(scenarios+"guarantees.gsl --set n=%d", 500)},
		{"500 guarantees, booked ahead", plain(scenarios+"guarantees.gsl --set adv=100s --set n=%d", 500)},
		{"replicas at 50 sites", plain(scenarios+"many-replicas.gsl --set n=%d", 50)},
		{"Chord, 1,000 nodes", plain("examples/chord/chord.gsl --set nodes=%d", 1000)},
		{"T0/T1, one day", plain("examples/t0t1/t0t1.gsl --set duration=%dd", 1)},
	}
}

func eventsInJSON(output string) (float64, error) {
	var result struct{ Events float64 }
	err := json.Unmarshal([]byte(output), &result)
	return result.Events, err
}

// measureGrowth runs each workload beside one of ten times the size.
func (b bench) measureGrowth() error {
	all := slices.DeleteFunc(b.families(), func(f family) bool { return !b.wants("growth of " + f.name) })
	if len(all) > 0 {
		header("Workload", "CPU", "Memory", "Times ten: events", "CPU", "Memory")
	}
	for _, f := range all {
		small, large := unmeasured(), unmeasured()
		for range b.repeats {
			for times, m := range map[int]*measurement{1: &small, 10: &large} {
				if m.cpu > longRun && !math.IsInf(m.cpu, 1) {
					continue
				}
				args, err := f.at(times)
				err = errors.Join(err, m.improve(b.gsl(), strings.Fields("run --json "+args), eventsInJSON))
				if err != nil {
					return fmt.Errorf("%s: %w", f.name, err)
				}
			}
		}
		fmt.Printf("| %s | %.2f s | %.0f MiB | %.1fx | %.1fx | %.0f MiB |\n", f.name, small.cpu, small.mebibytes, large.answer/small.answer, large.cpu/small.cpu, large.mebibytes)
	}
	return nil
}

// measureStart times the dogbone from start to exit, beside a program that does nothing.
func (b bench) measureStart() error {
	if !b.wants("start-up") {
		return nil
	}
	ours, least := unmeasured(), unmeasured()
	for range 10 * b.repeats {
		err := errors.Join(ours.improve(b.gsl(), []string{"run", scenarios + "dogbone.gsl"}, noAnswer), least.improve("true", nil, noAnswer))
		if err != nil {
			return err
		}
	}
	header("Start-up", "Wall time", "`true`")
	fmt.Printf("| gsl run on the dogbone | %.1f ms | %.1f ms |\n", 1000*ours.wall, 1000*least.wall)
	return nil
}
