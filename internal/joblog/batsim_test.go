package joblog

import (
	"strings"
	"testing"
)

const batsimWorkload = `{"description": "a [test]", "jobs": [
{"id": "w0!b", "subtime": 10.5, "res": 4, "profile": "long", "walltime": 60},
{"id": 3, "subtime": 2, "res": 1, "profile": 7},
{"id": "4", "subtime": 11, "res": 2, "profile": "long", "walltime": -1}
], "nb_res": 4, "profiles": {
"long": {"type": "DelayProfile", "delay": 100}, "7": {"type": "delay", "delay": 0.5}, "unused": {"type": "smpi"}}}`

func TestBatsimsDelays(t *testing.T) {
	all, _ := mustRead(t, batsimWorkload, usualRules())
	wantJobs(t, all, func(j Job) []any { return []any{j.Number, j.Label, j.Submit, j.Run, j.Cores, j.Killed} }, "3  2 0.5 1 false; 5 w0!b 10.5 60 4 true; 4  11 100 2 false")
}

func TestBadWorkloads(t *testing.T) {
	for want, content := range map[string]string{
		"has composed (1 job) and parallel (2 jobs)": strings.NewReplacer("DelayProfile", "parallel", `"type": "delay"`, `"type": "composed"`).Replace(batsimWorkload),
		`:3:1: job 3 has the profile "8"`:            strings.Replace(batsimWorkload, ": 7", ": 8", 1),
		":3:1: what starts here is not valid JSON":   strings.Replace(batsimWorkload, ": 7", ": 7,", 1),
		"cut short":          batsimWorkload[:len(batsimWorkload)-1],
		`has no list "jobs"`: `{"nb_res": 4}`,
	} {
		wantRefusal(t, content, usualRules(), want)
	}
}

func FuzzJSON(f *testing.F) {
	f.Add(batsimWorkload)
	oneJob := `{"jobs":[` + strings.TrimSuffix(strings.Split(sample(f, "awkward.json"), "\n")[3], ",") + "]}"
	f.Add(oneJob)
	f.Add(laterJSON(oneJob))
	f.Fuzz(func(t *testing.T, content string) { holdsUp(t, content, usualRules()) })
}
