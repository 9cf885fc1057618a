package tests

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/gsl-sim/gsl/interp"
)

func TestOtherPeoplesLogsReplay(t *testing.T) {
	const xdmod = `columns = ["JobID", "JobIDRaw", "Cluster", "Partition", "QOS", "Account", "Group", "GID", "User", "UID", "Submit", "Eligible", "Start", "End",
		"Elapsed", "ExitCode", "State", "NNodes", "NCPUS", "ReqCPUS", "ReqMem", "ReqTRES", "AllocTRES", "Timelimit", "NodeList", "JobName"]`
	for name, c := range map[string]struct {
		keys string
		want interp.JobCounts
	}{
		"xdmod-sacct.txt":     {xdmod, interp.JobCounts{Done: 1999, Killed: 1}},
		"slurm2sql-sacct.txt": {"", interp.JobCounts{Done: 2}},
		"batsim-paper.json":   {"", interp.JobCounts{Done: 800}},
		"philly.csv":          {`columns = {"id": "job_id", "submit": "submit_time", "runtime": "duration", "gpus": "num_gpu"}`, interp.JobCounts{Done: 2000}},
	} {
		log, _ := filepath.Abs(shared(t, "data/joblogs/"+name))
		script := filepath.Join(t.TempDir(), "log.gsl")
		write(t, script, fmt.Sprintf("site s { farm f { hosts = 32, cores = 16, gpus = 8 } }\nreplay %q { %s }\n", log, c.keys))

		var result interp.Result
		err := json.Unmarshal([]byte(gsl(t, "run", script, "--json", "--strict")), &result)
		got := result.Jobs
		if err != nil || got.Done != c.want.Done || got.Killed != c.want.Killed || got.Skipped != 0 || got.Submitted != got.Done+got.Killed {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}
