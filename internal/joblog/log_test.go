package joblog

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func usualRules() Rules { return Rules{Cores: 64, Speedup: 1} }

func withColumns(columns Columns) Rules {
	rules := usualRules()
	rules.Columns = columns
	return rules
}

func sample(tb testing.TB, name string) string {
	tb.Helper()
	content, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		tb.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

func saved(tb testing.TB, content string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "log")
	err := os.WriteFile(path, []byte(content), 0o600)
	if err != nil {
		tb.Fatal(err)
	}
	return path
}

func readAll(tb testing.TB, content string, rules Rules) (all []Job, log *Log, err error) {
	tb.Helper()
	log, err = Open(saved(tb, content), rules)
	if err != nil {
		return nil, nil, err
	}
	defer log.Close()
	for {
		job, err := log.Next()
		if errors.Is(err, io.EOF) {
			return all, log, nil
		}
		if err != nil {
			return nil, nil, err
		}
		all = append(all, job)
	}
}

func mustRead(t *testing.T, content string, rules Rules) ([]Job, *Log) {
	t.Helper()
	all, log, err := readAll(t, content, rules)
	if err != nil {
		t.Fatal(err)
	}
	return all, log
}

// wantJobs compares what a function says of each job, with "; " between them.
func wantJobs(t *testing.T, all []Job, show func(Job) []any, want string) {
	t.Helper()
	var shown []string
	for _, job := range all {
		shown = append(shown, strings.TrimSuffix(fmt.Sprintln(show(job)...), "\n"))
	}
	got := strings.Join(shown, "; ")
	if got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func wantRefusal(t *testing.T, content string, rules Rules, want string) {
	t.Helper()
	_, _, err := readAll(t, content, rules)
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%q: got %v, want %q", content, err, want)
	}
}

const swfLog = `; made from sacct -o JobID,Submit,Elapsed,NCPUS
# JobID,Submit,Elapsed,NCPUS
1 101 7 10 2 -1 -1 2 20 4000 1 5 6 -1 3 -1 -1 -1
2 100 -1 10 2 -1 -1 2 -1 -1 1 -1 -1 -1 -1 -1 1 30
`

func TestSWFKeepsItsOwnersAndWaits(t *testing.T) {
	all, log := mustRead(t, swfLog, usualRules())
	wantJobs(t, all, func(j Job) []any { return []any{j} }, "{2      100 100 10 10 +Inf false 2 0 0 0 NaN}; {1   5 6 3 101 101 10 20 20 false 2 0 0 0 7}")
	if log.Format != SWF || log.Origin != 0 {
		t.Errorf("got %s from %v", log.Format, log.Origin)
	}
}

func TestSpeedupAndRebaseOfSWF(t *testing.T) {
	times := func(j Job) []any { return []any{j.Number, j.Submit} }
	all, _ := mustRead(t, swfLog, Rules{Cores: 2, Speedup: 10})
	wantJobs(t, all, times, "1 10; 2 10")

	all, _ = mustRead(t, swfLog, Rules{Cores: 2, Speedup: 0.5, Rebase: new(true)})
	wantJobs(t, all, times, "2 0; 1 2")

	all, log := mustRead(t, swfLog, Rules{Cores: 2, Speedup: 1, Rebase: new(true), Dependencies: true})
	wantJobs(t, append(all, log.Followers[1]...), times, "1 0; 2 30")
}

func TestLogsAreToldFromTransfers(t *testing.T) {
	for content, want := range map[string]bool{
		swfLog: true, batsimWorkload: true, sample(t, "awkward.table.txt"): true, sample(t, "awkward.json"): true,
		"Submit;Runtime;Cores\n0;1;1\n":                                true,
		"start,from,to,size\n0,a,b,1\n":                                false,
		"JobID,Submit,Elapsed,NCPUS,start,from,to,size\n1,0,1,1,0,a,b": false,
		"start,from,to\n0,a,b\n":                                       false,
		"":                                                             false,
	} {
		if Recognises(saved(t, content)) != want {
			t.Errorf("%.60q: want %v", content, want)
		}
	}
}

func TestNoKindOfLogIsReadOnOnceItChanges(t *testing.T) {
	const rows = 20000
	for _, clean := range []string{
		"Submit|Elapsed|NCPUS\n" + strings.Repeat("2024-01-01T00:00:00|00:00:77|1\n", rows),
		"submit,runtime,cores\n" + strings.Repeat("0,77,1\n", rows),
		`{"profiles": {"p77": {"type": "delay", "delay": 77}}, "jobs": [` + strings.Repeat(`{"subtime": 0, "res": 1, "profile": "p77"},`, rows) + `{"profile": "p77"}]}`,
	} {
		path := saved(t, clean)
		log, err := Open(path, usualRules())
		if err != nil {
			t.Fatal(err)
		}
		_ = os.WriteFile(path, []byte(strings.ReplaceAll(clean, "77", "55")), 0o600)
		job := Job{Run: 77}
		for err == nil && job.Run == 77 {
			job, err = log.Next()
		}
		log.Close()
		if err == nil || !strings.Contains(err.Error(), "changed while it was being replayed") {
			t.Errorf("%s: got %v and %v", log.Format, job, err)
		}
	}
}

// holdsUp is what any file must give: an error, or jobs that can run, in order.
func holdsUp(t *testing.T, content string, rules Rules) {
	all, log, err := readAll(t, content, rules)
	if err != nil {
		return
	}
	if len(all) != log.Count {
		t.Errorf("counted %d jobs, and gave %d", log.Count, len(all))
	}
	numbers := map[int64]bool{}
	for i, j := range all {
		isFinite := !slices.ContainsFunc([]float64{j.Submit, j.Eligible, j.Run, j.Estimate, j.Memory}, func(x float64) bool { return !(x >= 0) || math.IsInf(x, 0) })
		isInOrder := j.Submit >= all[max(0, i-1)].Submit && j.Eligible >= j.Submit
		isNumbered := j.Number <= log.LastNumber && (!numbers[j.Number] || log.Format == SWF)
		if !isFinite || !isInOrder || !isNumbered || j.Cores < 1 || j.Cores > rules.Cores || j.Run == 0 || j.GPUs < 0 || j.Hosts < 0 || j.RealWait < 0 {
			t.Errorf("accepted %+v", j)
		}
		numbers[j.Number] = true
	}
}
