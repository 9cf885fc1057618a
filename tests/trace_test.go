package tests

import (
	"cmp"
	"encoding/json"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

type traceEvent struct {
	Name, Cat, Ph, S, Bp string
	Ts, Dur              float64
	Pid, Tid, ID         int
	Args                 struct{ Name string }
}

func nanoseconds(micros float64) int64 { return int64(math.Round(micros * 1000)) }

func readTrace(t *testing.T, folder string) []traceEvent {
	t.Helper()
	var trace struct{ TraceEvents []traceEvent }
	err := json.Unmarshal([]byte(read(t, filepath.Join(folder, "trace.json"))), &trace)
	if err != nil {
		t.Fatal(err)
	}
	return trace.TraceEvents
}

// inPerfettosOrder sorts as its trace processor does: by time; then the ends, the complete events with the longest first, and the rest as they come.
func inPerfettosOrder(a, b traceEvent) int {
	rank := func(e traceEvent) float64 {
		switch e.Ph {
		case "E":
			return math.Inf(-1)
		case "X":
			return -e.Dur
		}
		return 0
	}
	return cmp.Or(cmp.Compare(nanoseconds(a.Ts), nanoseconds(b.Ts)), cmp.Compare(rank(a), rank(b)))
}

// A traceThread is what a reader knows of one so far.
type traceThread struct {
	pid       int
	begun     string // and not ended
	busyUntil int64
	last      traceEvent
}

// take reports whether an event may come next: no slices overlap, and a flow binds to the instant before it.
func (thread *traceThread) take(e traceEvent) bool {
	now, last := nanoseconds(e.Ts), thread.last
	isFree := thread.begun == "" && thread.busyUntil <= now
	thread.last = e
	switch e.Ph {
	case "X":
		thread.busyUntil = max(thread.busyUntil, now+nanoseconds(e.Dur))
		return isFree || e.Dur == 0
	case "B":
		thread.begun = e.Name
		return isFree
	case "E":
		begun := thread.begun
		thread.begun = ""
		return begun == e.Name
	case "s":
		return last.Name == "sent" && last.Ts == e.Ts
	case "f":
		return last.Name == "delivered" && last.Ts == e.Ts && e.Bp == "e"
	}
	return e.Ph == "i"
}

func holdToPerfettosRules(t *testing.T, events []traceEvent) {
	t.Helper()
	slices.SortStableFunc(events, inPerfettosOrder)
	threads, flows := map[int]*traceThread{}, map[int]string{}
	for _, e := range events {
		if e.Ph == "M" && e.Name == "thread_name" && e.Args.Name != "" {
			threads[e.Tid] = &traceThread{pid: e.Pid}
		}
	}

	for _, e := range events {
		thread := threads[e.Tid]
		switch {
		case e.Ph == "M" || e.S == "g":
		case thread == nil || thread.pid != e.Pid || e.Cat == "" || !thread.take(e):
			t.Fatalf("Perfetto would not take %+v", e)
		case e.ID != 0:
			flows[e.ID] += e.Ph
		}
	}
	for id, phases := range flows {
		if phases != "sf" {
			t.Errorf("flow %d has the events %q", id, phases)
		}
	}
	for id, thread := range threads {
		if thread.begun != "" {
			t.Errorf("%s never ends on thread %d", thread.begun, id)
		}
	}
}

const busyScript = `host h[i in 0..3] { speed = 1Gflops }
link l[i in 1..3]: h[0] -- h[i] { bandwidth = 1MB/s, latency = 1ms }
network flow { message_loss = 10% }
run { until = 20s }
service sink[i in 0..3] on h[i] {
  state("</script>\"\\")
  while true { if recv(timeout = 0.3s) != nil { spawn { record("computed", 1); compute(uniform(0flop, 1e8flop)) } } }
}
service talker[i in 0..3] on h[i] {
  while true {
    for k in 0..3 { post(sink[k], uniform(0B, 50kB), "a \"word\"") }
    send(sink[(i + 1) % 4], 10kB, "b")
    transfer(uniform(0B, 100kB), to = h[0], retries = 2, retry_after = 0.1s)
    wait(exponential(0.3s))
  }
}
activity trouble {
  while true {
    wait(1s); suspend(talker[1]); fail(l[2]); wait(0.15s); restore(l[2]); partition([h[0]], [h[1]]); wait(0.4s); heal()
    interrupt(talker[0]); resume(talker[1]); fail(h[3]); wait(0.2s); restore(h[3])
  }
}`

func TestTraceKeepsToPerfettosRules(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	script := write(t, filepath.Join(out, "s.gsl"), busyScript)
	gsl(t, "run", script, "--trace-from", "3.3s", "--trace-until", "9.1s", "--out", out)
	holdToPerfettosRules(t, readTrace(t, out))

	gsl(t, "run", script, "--trace", "--out", out)
	events := readTrace(t, out)
	holdToPerfettosRules(t, events)

	counts := map[string]int{}
	for _, e := range events {
		counts[e.Ph+" "+e.Cat]++
		if e.Cat == "state" && e.Name != `</script>"\` {
			t.Errorf("the state is %q", e.Name)
		}
	}
	for _, kind := range []string{"s message", "i loss", "i state", "i outage", "i partition", "B suspended", "B waiting to retry"} {
		if counts[kind] == 0 {
			t.Errorf("no event is %q", kind)
		}
	}
	computed := strings.Count(read(t, filepath.Join(out, "metrics.csv")), "computed")
	if counts["X computing"] != computed {
		t.Errorf("%d events for %d computations", counts["X computing"], computed)
	}
}

func TestTraceHasOneEventForEachTransfer(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	script := write(t, filepath.Join(out, "s.gsl"), strings.Replace(busyScript, "suspend(talker[1]);", "", 1))
	gsl(t, "run", script, "--trace", "--out", out)

	events := slices.DeleteFunc(readTrace(t, out), func(e traceEvent) bool { return e.Ph != "X" || e.Cat == "computing" })
	transfers := strings.Count(read(t, filepath.Join(out, "transfers.csv")), "\n") - 1
	if len(events) != transfers {
		t.Errorf("%d events for %d transfers", len(events), transfers)
	}
}
