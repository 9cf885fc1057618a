package tests

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// failing runs a command that must exit with 1, and returns its output and then its errors.
func failing(t *testing.T, folder string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	command := exec.Command("gsl", args...)
	command.Dir = folder
	command.Stderr = &stderr
	output, _ := command.Output()
	if command.ProcessState.ExitCode() != 1 {
		t.Fatalf("gsl %s did not exit with 1:\n%s%s", strings.Join(args, " "), output, stderr.String())
	}
	return string(output) + stderr.String()
}

func TestTheElectionIsSafeInAThousandSeeds(t *testing.T) {
	t.Parallel()
	output := gsl(t, "run", "../examples/election/election.gsl", "--runs", "1000", "--strict")
	if !regexp.MustCompile(`leaders_in_a_term\n1000 +1\n`).MatchString(output) {
		t.Errorf("got\n%s", output)
	}
}

func TestASweepLeadsToTheTraceOfTwoLeaders(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	gsl(t, "examples", "election", "--out", folder)
	sweep := failing(t, folder, "run", "election/election.gsl", "--set", "vote_twice=true", "--runs", "1000")
	advice := regexp.MustCompile(`(?s)\n(\d+) of 1000 runs failed.*\nTo see that run: gsl (.* --trace --out trace)\n`).FindStringSubmatch(sweep)
	if advice == nil || number(t, advice[1]) > 100 {
		t.Fatalf("a few runs should fail, with the command for one:\n%s", sweep)
	}

	const breach = "leaders_in_a_term&#34;) is 2"
	failing(t, folder, strings.Fields(advice[2])...)
	report := read(t, filepath.Join(folder, "trace", "report.html"))
	if !strings.Contains(report, breach) || !strings.Contains(report, ">Timeline<") {
		t.Error("the report lacks the failed expect or the timeline")
	}

	most := 0
	for _, leaders := range leadersByTerm(t, filepath.Join(folder, "trace", "trace.json")) {
		most = max(most, len(leaders))
	}
	if most != 2 {
		t.Errorf("the trace has at most %d leaders in a term, want 2", most)
	}
}

// leadersByTerm finds the threads that enter the state leader, by the term of the heartbeat that they send at that instant.
func leadersByTerm(t *testing.T, path string) map[string]map[int]bool {
	t.Helper()
	var trace struct {
		TraceEvents []struct {
			Name, Cat string
			Tid       int
			Ts        float64
			Args      struct{ Value string }
		}
	}
	err := json.Unmarshal([]byte(read(t, path)), &trace)
	if err != nil {
		t.Fatal(err)
	}

	leaders := map[string]map[int]bool{}
	for _, beat := range trace.TraceEvents {
		_, term, isHeartbeat := strings.Cut(beat.Args.Value, `kind = "heartbeat", term = `)
		if beat.Name != "sent" || !isHeartbeat {
			continue
		}
		for _, change := range trace.TraceEvents {
			if change.Cat != "state" || change.Name != "leader" || change.Tid != beat.Tid || change.Ts != beat.Ts {
				continue
			}
			if leaders[term] == nil {
				leaders[term] = map[int]bool{}
			}
			leaders[term][beat.Tid] = true
		}
	}
	return leaders
}

func TestTheRetryStormFollowsItsPencilInEverySeed(t *testing.T) {
	t.Parallel()
	gsl(t, "run", "../examples/retries/retries.gsl", "--runs", "8")
}
