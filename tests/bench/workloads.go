//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
)

// A workload is a scenario and its twin among SimGrid's drivers.
type workload struct {
	name    string
	gsl     []string // the arguments of gsl run
	peer    []string // a driver and its arguments
	peerEnd func(output string) (float64, error)
}

const (
	scenarios = "tests/scenarios/"
	platforms = "tests/peers/simgrid/platforms/"
	grid5000  = "../shared/data/simgrid/g5k.xml"
)

func masterWorkers(name, platform string) workload {
	return workload{
		"master and workers, 500,000 jobs, " + name,
		[]string{scenarios + "masterworkers.gsl", "--set", "platform=" + platform}, []string{"masterworkers", platform, "500000", "2000"}, latest,
	}
}

func broadcast(name, platform string) workload {
	return workload{"broadcast, " + name, []string{scenarios + "broadcast.gsl", "--set", "platform=" + platform}, []string{"broadcast", platform}, latest}
}

// contention runs SimGrid with its plain solver, which is its faster one here.
func contention(name, platform, trace string) workload {
	return workload{
		name, []string{scenarios + "replay.gsl", "--set", "platform=" + platform, "--set", "trace=" + trace},
		[]string{"transfers", platform, trace, "--cfg=network/optim:Full"}, latest,
	}
}

// workloads writes the traces that they need into a folder.
func workloads(folder string) ([]workload, error) {
	backbone, fatTree, large := filepath.Join(folder, "backbone.csv"), filepath.Join(folder, "fattree.csv"), platforms+"cluster_262144.xml"
	for path, rows := range map[string]string{backbone: transfers(20_000, 600, 2_078_000), fatTree: transfers(4000, 1000, 32_000_000)} {
		if err := os.WriteFile(path, []byte(rows), 0o600); err != nil {
			return nil, err
		}
	}
	all := []workload{
		{"timers, 10,000 x 200", []string{scenarios + "timers.gsl"}, []string{"timers", "10000", "200"}, latest},
		{"loading 262,144 hosts", []string{large}, []string{"hosts", large, "--count"}, noAnswer},
		masterWorkers("on a cluster", platforms+"cluster_2048.xml"),
	}
	if _, err := os.Stat(grid5000); err == nil {
		all = append(all, masterWorkers("on Grid'5000", grid5000))
	} else {
		log.Printf("leaving out Grid'5000, for want of %s", grid5000)
	}
	return append(all,
		broadcast("65,536 hosts", platforms+"cluster_65536.xml"), broadcast("262,144 hosts", large),
		contention("1,100 flows at once behind one backbone", platforms+"cluster_1024.xml", backbone),
		contention("900 flows at once in a fat tree", platforms+"fattree_1024.xml", fatTree),
	), nil
}

// solos are workloads for gsl alone. It writes the log that one needs into a folder.
func solos(folder string, long bool) ([]workload, error) {
	jobs := filepath.Join(folder, "million.swf")
	all := []workload{
		{name: "T0/T1, one day", gsl: []string{"examples/t0t1/t0t1.gsl"}},
		{name: "the dogbone as flows", gsl: []string{"examples/dogbone/models.gsl", "--set", "size=500MB", "--set", "model=flow"}},
		{name: "the dogbone as packets", gsl: []string{"examples/dogbone/models.gsl", "--set", "size=500MB"}},
		{name: "DataGrid at full scale", gsl: []string{"examples/datagrid/datagrid.gsl", "--set", "scale=full"}},
		{name: "a log of a million jobs under EASY, 80% load", gsl: []string{scenarios + "batch.gsl", "--set", "trace=" + jobs}},
		{name: "broadcast, 1,048,576 hosts", gsl: broadcast("", platforms+"cluster_1048576.xml").gsl},
	}
	if long {
		all = append(all, workload{name: "Chord, 100,000 nodes", gsl: []string{"examples/chord/chord.gsl", "--set", "nodes=100000"}})
	}
	return all, writeJobs(jobs, 1_000_000)
}

// writeJobs streams its log, since a child's peak memory starts from that of its parent.
func writeJobs(path string, count int) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out, below, now := bufio.NewWriter(file), draws(), 0
	for job := range count {
		now += below(660)
		run := 1 + below(5000)
		_, _ = fmt.Fprintf(out, "%d %d -1 %d %d -1 -1 -1 %d -1 1 1 1 1 1 1 -1 -1\n", job+1, now, run, 1<<below(6), run*(1+below(4)))
	}
	return errors.Join(out.Flush(), file.Close())
}

// draws returns a source of the same whole numbers in every version of Go.
func draws() (below func(int) int) {
	state := 1
	return func(n int) int {
		state = state * 48271 % (1<<31 - 1)
		return state % n
	}
}

// transfers lists random transfers among 1,024 hosts: a burst of them a microsecond apart, and then one each millisecond.
func transfers(count, burst, meanSize int) string {
	const hosts = 1024
	below := draws()
	var rows strings.Builder
	rows.WriteString("start,from,to,size\n")
	for row := range count {
		from := below(hosts)
		to := (from + 1 + below(hosts-1)) % hosts
		fmt.Fprintf(&rows, "%.6f,n%d,n%d,%d\n", float64(min(row, burst)+1000*max(0, row-burst))/1e6, from, to, meanSize/2+below(meanSize))
	}
	return rows.String()
}
