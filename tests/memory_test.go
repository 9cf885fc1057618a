//go:build linux

package tests

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const (
	tightData       = "-d 140000"
	overloadedQueue = `resource r
activity u { record("n", 7); every 1ms { acquire(r); wait(1d) } }`
)

// underUlimit runs a command on a script, and returns all that it prints.
func underUlimit(t *testing.T, limit, script, input string, args ...string) (output string, status int) {
	t.Helper()
	path := write(t, filepath.Join(t.TempDir(), "s.gsl"), script)
	command := exec.Command("sh", append([]string{"-c", "ulimit -t 20; ulimit " + limit + `; exec gsl "$@"`, "sh"}, append(args, path)...)...)
	command.Stdin = strings.NewReader(input)
	printed, _ := command.CombinedOutput()
	if strings.Contains(string(printed), "goroutine ") {
		t.Fatalf("Go's own end:\n%.1500s", printed)
	}
	return string(printed), command.ProcessState.ExitCode()
}

func wantOutput(t *testing.T, output string, status, wantedStatus int, pattern string) {
	t.Helper()
	pattern = strings.ReplaceAll(pattern, "MANY", `[0-9.,]+( million)?`)
	if status != wantedStatus || !regexp.MustCompile(pattern).MatchString(output) {
		t.Errorf("status %d, want %d and %s:\n%s", status, wantedStatus, pattern, output)
	}
}

func TestOutOfMemoryNamesWhatHasGrown(t *testing.T) {
	t.Parallel()
	for want, script := range map[string]string{
		"MANY processes wait for r":              overloadedQueue,
		"MANY processes are in Go code":          "go { func W(p *sim.Process) { p.Wait(1e6) } }\nactivity { every 1ms { W() } }",
		"MANY messages wait in the mailbox of s": "service s { wait(1d) }\nactivity { while true { send(s, 0B, 1) } }",
		"MANY values wait in the channel c":      "channel c\nactivity { while true { put(c, 1) } }",
		"MANY jobs wait in the queue of s.f":     "site s { farm f { hosts = 1 } }\nactivity { while true { launch(1e15flop, to = s) } }",
		"MANY transfers are under way":           "host a, b\nlink a -- b\nactivity on a { every 1ms { transfer(1GB, to = b) } }",
		"MANY posted messages are under way":     "host a, b\nlink a -- b\nservice s on b { recv() }\nactivity on a { while true { post(s, 1GB); wait(1ms) } }",
		"the catalogue has MANY files":           "activity { while true { new_file(1MB) } }",
		"the list xs has MANY items":             "let xs = [1]\nactivity { while true { append(xs, 1) } }",
		"a map of u has MANY items":              "activity u { let m = {0: 1}; for i in 1..1e7 { m[2*i] = i } }",
		"the script's lists and maps hold":       "activity u[1..1000] { let xs = repeat(0, 100000); wait(1s); print(len(xs)) }",
		"this needs about 640 MB at once":        "activity { print(len(repeat(0, 4e7))) }",
		".* the data of its Go code":             "go {\nvar all [][]int\nfunc W() { all = append(all, make([]int, 9999)) }\n}\nactivity { while true { W() } }",
		"MANY processes wait for b": `resource a { capacity = 1e8 }
resource b
activity { acquire(b); recv() }
activity { every 1ms { acquire(a); acquire(b) } }`,
	} {
		output, status := underUlimit(t, tightData, script, "", "run")
		wantOutput(t, output, status, 1, "(?s)PARTIAL.*out of memory: "+want+".*143 MB under ulimit -d")
	}
}

func TestOutOfMemoryKeepsTheResults(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	output, status := underUlimit(t, "-v 1500000", overloadedQueue, "", "run", "--out", out)
	wantOutput(t, output, status, 1, "(?s)processes wait for r.*under ulimit -v")
	if len(rows(t, filepath.Join(out, "metrics.csv"))) != 1 || !strings.Contains(read(t, filepath.Join(out, "summary.json")), `"partial": true`) {
		t.Error("the results so far are not in the folder")
	}
}

func TestOutOfMemoryInEveryCommand(t *testing.T) {
	t.Parallel()
	const waiting = "out of memory: MANY processes wait for r"
	const largePlan = "plan p { capacity = 10Gbps\nfor c in 1..3 { class { rate = c * 12Mbps, volume = 5GB, arrivals = 1/min } } }"
	for _, c := range []struct {
		command, script, input string
		status                 int
		want                   string
	}{
		{"test", overloadedQueue, "", 1, waiting},
		{"explain", overloadedQueue, "", 1, waiting},
		{"repl", overloadedQueue, ":run\n6 * 7\n:reset\n:run 1s\n", 0, "(?s)" + waiting + ".*\n42\n.*Paused at 1 s"},
		{"sweep --workers 3", overloadedQueue + "\nactivity { print(uniform(0, 1)) }", "", 1, "(?s)" + waiting + ".*even alone"},
		{"run", "activity u[1..4e7] { wait(1s) }", "", 2, "out of memory: the script has declared 0 nodes and MANY other"},
		{"check", "site s { farm f { hosts = 4e7 } }", "", 2, "out of memory: this needs about"},
		{"plan", largePlan, "", 2, "too large.*143 MB under ulimit -d"},
		{"run --json", "resource r[1..70000]", "", 1, `(?s)"partial": true.*out of memory`},
	} {
		output, status := underUlimit(t, tightData, c.script, c.input, strings.Fields(c.command)...)
		wantOutput(t, output, status, c.status, c.want)
	}
}

func TestGarbageDoesNotStopARun(t *testing.T) {
	t.Parallel()
	const script = `activity { let n = 0; for i in 1..12 { n += len(repeat(0, 2e6)) }; print(n) }`
	output, status := underUlimit(t, "-d 210000", script, "", "run")
	wantOutput(t, output, status, 0, "^24000000\n")
}

func TestRunsThatFitOnlyAloneTakeTurns(t *testing.T) {
	t.Parallel()
	const script = `resource r
activity { record("x", uniform(0, 1)); for i in 1..50000 { spawn { acquire(r); wait(1d) }; wait(1ms) }; stop() }`
	output, status := underUlimit(t, tightData, script, "", "sweep", "--runs", "4", "--workers", "4")
	wantOutput(t, output, status, 0, "from 4 runs")
}

func TestAStudyDoesNotStoreARunThatLackedMemory(t *testing.T) {
	t.Parallel()
	const script = `activity { record("n", len(repeat(0, 5e6))) }`
	args := []string{"sweep", "--runs", "1", "--out", t.TempDir()}
	output, status := underUlimit(t, tightData, script, "", args...)
	wantOutput(t, output, status, 1, "out of memory")
	output, status = underUlimit(t, "-d 500000", script, "", args...)
	wantOutput(t, output, status, 0, "5000000|5e")
}
