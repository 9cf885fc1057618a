//go:build unix

package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// The cluster has 250 nodes of 32 cores, and Slurm's defaults for backfilling.
const (
	clusterNodes = 250
	nodeCores    = 32
	yearJobs     = 1_000_000
	year         = 365 * 24 * 3600
	clusterLoad  = 0.9

	clusterConfig = `PriorityType=priority/multifactor
PriorityWeightAge=1000
PriorityWeightJobSize=1000
PriorityWeightFairshare=10000
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
NodeName=n[001-250] CPUs=32
PartitionName=main Nodes=ALL Default=YES
`
)

// measureCluster replays a year of it from a dump of sacct.
func (b bench) measureCluster() error {
	if !b.wants("a year under slurm") {
		return nil
	}
	config, log := filepath.Join(b.folder, "slurm.conf"), filepath.Join(b.folder, "year.sacct.txt")
	err := errors.Join(os.WriteFile(config, []byte(clusterConfig), 0o600), writeYear(log))
	if err != nil {
		return err
	}

	ours := unmeasured()
	args := []string{"run", "--json", scenarios + "cluster.gsl", "--set", "config=" + config, "--set", "log=" + log}
	err = ours.improve(b.gsl(), args, meanWaitInJSON)
	if err != nil {
		return err
	}
	header("Cluster", "Mean wait", "CPU", "Memory")
	fmt.Printf("| a year under slurm, a million jobs | %.0f s | %.1f s | %.0f MiB |\n", ours.answer, ours.cpu, ours.mebibytes)
	return nil
}

func meanWaitInJSON(output string) (float64, error) {
	var result struct {
		Farms map[string]struct {
			WaitMean float64 `json:"wait_mean"`
		}
	}
	err := json.Unmarshal([]byte(output), &result)
	return result.Farms["lab.nodes"].WaitMean, err
}

type loggedJob struct {
	submit, run float64
	cores, user int
}

// drawJob gives 65% of the jobs part of a node, and the rest 1 to 64 nodes. A few of 200 users submit most.
func drawJob(random *rand.Rand) loggedJob {
	job := loggedJob{cores: 1 << random.IntN(5), user: int(math.Pow(201, random.Float64()))}
	if random.Float64() < 0.35 {
		job.cores = nodeCores << min(6, int(1.5*random.ExpFloat64()))
	}
	job.run = min(20, math.Exp(1.5*random.NormFloat64()))

	// Days are three times as busy as nights.
	for {
		job.submit = year * random.Float64()
		if 1.5*random.Float64() < 1+0.5*math.Sin(2*math.Pi*job.submit/(24*3600)) {
			return job
		}
	}
}

// writeYear scales the run times to the load. A job asks for the next usual limit above one to three times its run time.
func writeYear(path string) error {
	random := rand.New(rand.NewPCG(1, 2))
	all := make([]loggedJob, yearJobs)
	work := 0.0
	for i := range all {
		all[i] = drawJob(random)
		work += all[i].run * float64(all[i].cores)
	}
	slices.SortFunc(all, func(a, b loggedJob) int { return cmp.Compare(a.submit, b.submit) })
	scale := clusterLoad * clusterNodes * nodeCores * year / work

	limits := []int{15, 30, 60, 120, 240, 480, 720, 1440, 2880, 5760} // minutes
	return writeLines(path, yearJobs+1, func(line int, _ func(int) int) string {
		if line == 0 {
			return "JobID|User|Account|Submit|ElapsedRaw|TimelimitRaw|NCPUS|NNodes|State\n"
		}
		job := all[line-1]
		run := max(1, math.Round(job.run*scale))
		limit, _ := slices.BinarySearch(limits, 1+int(run*(1+2*random.Float64())/60))
		submit := time.Unix(1_735_689_600+int64(job.submit), 0).UTC().Format("2006-01-02T15:04:05")
		return fmt.Sprintf("%d|u%d|a%d|%s|%.0f|%d|%d|%d|COMPLETED\n",
			line, job.user, job.user%20, submit, run, limits[min(limit, len(limits)-1)], job.cores, (job.cores+nodeCores-1)/nodeCores)
	})
}
