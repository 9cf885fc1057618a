//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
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
	contended, err := contentions(folder)
	if err != nil {
		return nil, err
	}

	large := platforms + "cluster_262144.xml"
	all := []workload{
		{"timers, 10,000 x 200", []string{scenarios + "timers.gsl"}, []string{"timers", "10000", "200"}, latest},
		{"loading 262,144 hosts", []string{large}, []string{"hosts", large, "--count"}, noAnswer},
		masterWorkers("on a cluster", platforms+"cluster_2048.xml"),
	}

	_, err = os.Stat(grid5000)
	if err == nil {
		all = append(all, masterWorkers("on Grid'5000", grid5000))
	} else {
		log.Printf("leaving out Grid'5000, for want of %s", grid5000)
	}

	all = append(all, broadcast("262,144 hosts", large))
	return append(all, contended...), nil
}

// contentions are the workloads in which many flows share links.
func contentions(folder string) ([]workload, error) {
	backbone, fatTree := filepath.Join(folder, "backbone.csv"), filepath.Join(folder, "fattree.csv")
	err := errors.Join(writeTransfers(backbone, 20_000, 600, 2_078_000), writeTransfers(fatTree, 4000, 1000, 32_000_000))
	return []workload{
		contention("1,100 flows at once behind one backbone", platforms+"cluster_1024.xml", backbone),
		contention("900 flows at once in a fat tree", platforms+"fattree_1024.xml", fatTree),
	}, err
}

// solos are workloads for gsl alone.
func solos(long bool) []workload {
	all := []workload{
		{name: "the dogbone as flows", gsl: []string{"examples/dogbone/models.gsl", "--set", "size=500MB", "--set", "model=flow"}},
		{name: "the dogbone as packets", gsl: []string{"examples/dogbone/models.gsl", "--set", "size=500MB"}},
		{name: "a week of 17 sites with caches, 20,000 cores", gsl: []string{"examples/tiers/tiers.gsl", "--set", "scale=100%"}},
		{name: "DataGrid at full scale", gsl: []string{"examples/datagrid/datagrid.gsl", "--set", "scale=full"}},
		{name: "broadcast, 1,048,576 hosts", gsl: broadcast("", platforms+"cluster_1048576.xml").gsl},
	}
	if long {
		all = append(all, workload{name: "Chord, 100,000 nodes", gsl: []string{"examples/chord/chord.gsl", "--set", "nodes=100000"}})
	}
	return all
}

// writeLines streams a file, since a child's peak memory starts from that of its parent. Its draws are the same in every version of Go.
func writeLines(path string, count int, line func(i int, below func(int) int) string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out, state := bufio.NewWriter(file), 1
	for i := range count {
		_, _ = out.WriteString(line(i, func(n int) int {
			state = state * 48271 % (1<<31 - 1)
			return state % n
		}))
	}
	return errors.Join(out.Flush(), file.Close())
}

func writeJobs(path string, count int) error {
	now := 0
	return writeLines(path, count, func(job int, below func(int) int) string {
		now += below(660)
		run := 1 + below(5000)
		return fmt.Sprintf("%d %d -1 %d %d -1 -1 -1 %d -1 1 1 1 1 1 1 -1 -1\n", job+1, now, run, 1<<below(6), run*(1+below(4)))
	})
}

// writeTransfers lists random transfers among 1,024 hosts: a burst of them a microsecond apart, and then one each millisecond.
func writeTransfers(path string, count, burst, meanSize int) error {
	const hosts = 1024
	return writeLines(path, count+1, func(line int, below func(int) int) string {
		if line == 0 {
			return "start,from,to,size\n"
		}
		row, from := line-1, below(hosts)
		to := (from + 1 + below(hosts-1)) % hosts
		return fmt.Sprintf("%.6f,n%d,n%d,%d\n", float64(min(row, burst)+1000*max(0, row-burst))/1e6, from, to, meanSize/2+below(meanSize))
	})
}
