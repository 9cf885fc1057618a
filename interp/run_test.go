package interp

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/gsl-sim/gsl/internal/testsize"
	"github.com/gsl-sim/gsl/lang/source"
)

// busyScript uses most of the engine, for as long as a param says.
const busyScript = `
	param until = 100s
	param sharing = maxmin
	param churn = false
	run { until = until }
	network flow { sharing = sharing }
	host h[0..3] { cores = 2 }
	router r
	for i in 0..3 { link up[i]: h[i] -- r { bandwidth = (i + 2) * 1MB/s, latency = 1ms } }
	resource desk
	service server[i in 0..3] on h[i] { while true { if recv(timeout = 1s) != nil { compute(exponential(100Mflop)) } } }
	service client[i in 0..3] on h[i] {
		every uniform(200ms, 400ms) {
			record("t", send(server[(i + integer(1, 3)) % 4], uniform(100kB, 400kB), i).duration)
			acquire(desk); gauge("g", desk.waiting); wait(10ms); release(desk)
		}
	}
	if churn {
		service chaos { every 1s {
			let i = integer(0, 3)
			up[i].bandwidth = uniform(1MB/s, 5MB/s)
			if bernoulli(50%) { fail(h[i]); wait(0.3s); restore(h[i]) } else { fail(up[i]); wait(0.3s); restore(up[i]) }
		} }
	}`

func TestEventsDoNotAllocate(t *testing.T) {
	const timers = `
		param until = 100s
		run { until = until }
		activity sleeper[i in 0..99] { for k in 0..1e9 { wait(1s + ((7*i + 13*k) % 100) * 10ms) } }`
	const packets = `
		param until = 100s
		run { until = until }
		network packet { buffer = early }
		buffer early { policy = ared, limit = 20, service = scfq }
		host a, b
		link a -- b { bandwidth = 1Mbps, latency = 10ms }
		background a -- b { rate = 100kbps }
		activity long[i in 1..3] on a { transfer(1PB, to = b) }
		service short on b { every 1s { transfer(5kB, to = a, transport = udp) } }`
	const linux = `
		param until = 100s
		run { until = until }
		network packet { buffer = noisy }
		buffer noisy { limit = 20, loss = 0.5% }
		host a, b
		link a -- b { bandwidth = 1Mbps, latency = 10ms }
		activity long[i in 0..3] on a { transfer(1PB, to = b, congestion = [reno, cubic, bbr, dctcp][i]) }`
	for name, script := range map[string]string{"timers": timers, "busy": busyScript, "packets": packets, "linux": linux} {
		measure := func(until string) (allocations float64, events int64) {
			scenario, err := Load(t.Context(), scriptFile(t, script), map[string]string{"until": until})
			if err != nil {
				t.Fatal(err)
			}
			return testing.AllocsPerRun(1, func() {
				run, _ := scenario.NewRun(t.Context(), Options{})
				result, _ := run.Execute(t.Context())
				events = result.Events
			}), events
		}
		short, shortEvents := measure("2000s")
		long, longEvents := measure("6000s")
		// Pools may still grow a little, at a new peak of load.
		if extra := longEvents - shortEvents; extra < 200_000 || long-short > 50 {
			t.Errorf("%s: %v more allocations for %d more events", name, long-short, extra)
		}
	}
}

func TestRunsShareAScenarioAndRepeat(t *testing.T) {
	scenario, err := Load(t.Context(), scriptFile(t, busyScript), map[string]string{"churn": "true"})
	if err != nil {
		t.Fatal(err)
	}
	var results [4]*Result
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() {
			run, _ := scenario.NewRun(t.Context(), Options{})
			results[i], _ = run.Execute(t.Context())
		})
	}
	group.Wait()
	for _, result := range results[1:] {
		difference := cmp.Diff(results[0], result, cmp.Comparer(func(a, b Number) bool { return a == b || math.IsNaN(float64(a)) && math.IsNaN(float64(b)) }))
		if difference != "" {
			t.Error(difference)
		}
	}
}

// Each transfer of busyScript crosses one link forward and one backward.
func TestEveryByteIsAccountedFor(t *testing.T) {
	for seed := range uint64(40) {
		sharing, churn := []string{"maxmin", "equal", "proportional", "cm02", "lv08"}[seed%5], seed%2 == 1
		var least, most float64
		ids := map[int64]bool{}
		result, err := attempt(t.Context(), scriptFile(t, busyScript), map[string]string{"sharing": sharing, "churn": fmt.Sprint(churn)}, Options{
			Seed: &seed,
			OnTransfer: func(x Transfer) error {
				most, ids[x.ID] = most+x.Size, true
				if x.Status == "done" {
					least += x.Size
				}
				return nil
			},
		})
		if err != nil {
			t.Fatal(err)
		}
		var forward, backward float64
		for name, link := range result.Links {
			forward, backward = forward+link.Forward.Bytes, backward+link.Backward.Bytes
			if max(link.Forward.Utilization, link.Backward.Utilization) > 1 {
				t.Errorf("seed %d: %s is overfull", seed, name)
			}
		}
		counts := result.Transfers
		if math.Abs(forward-backward) > 1 || forward < least-1 || forward > most+1 || (counts.Failed > 0) != churn ||
			counts.Done+counts.Failed+counts.Unfinished != int64(len(ids)) || !ids[int64(len(ids)-1)] {
			t.Errorf("seed %d: %v and %v bytes on the links, for %v to %v in %d transfers: %+v", seed, forward, backward, least, most, len(ids), counts)
		}
	}
}

func TestCancellingGivesPartialResults(t *testing.T) {
	for _, script := range []string{`activity a { every 1s { record("n", 1) } }`, `activity a { record("n", 1); while true { } }`} {
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		result, err := attempt(ctx, scriptFile(t, script), nil, Options{OnProgress: func(Progress) {
			calls++
			if calls == 5 {
				cancel()
			}
		}})
		cancel()
		if !errors.Is(err, context.Canceled) || !result.Partial || result.Metrics["n"].Count == 0 {
			t.Errorf("got %+v and %v", result, err)
		}
	}
}

func TestLimitsAreRefused(t *testing.T) {
	var chain, fan strings.Builder
	for i := range 12_000 {
		fmt.Fprintf(&chain, "let x%d = x%d\n", i, i+1)
	}
	for i := range 40 {
		fmt.Fprintf(&fan, "func f%d() { return [f%d(), f%[2]d()] }\n", i, i+1)
	}
	for script, want := range map[string]string{
		"let x = " + strings.Repeat("(", 1e6):                  "nest more than",
		"let x = 1" + strings.Repeat("+1", 1e4):                "chains more than",
		"let x = " + strings.Repeat("!", 1e6) + "true":         "words and signs",
		strings.Repeat("$\n", 1e6):                             "only the first",
		chain.String() + "let x12000 = 1":                      "nest more than",
		fan.String() + "func f40() { return 1 }\nlet x = f0()": "sets of types",
	} {
		_, err := attempt(t.Context(), scriptFile(t, script), nil, Options{})
		if err == nil || !strings.Contains(err.Error(), want) || len(err.Error()) > 100_000 {
			t.Errorf("%.40q: got %.300v, want %q", script, err, want)
		}
	}
}

// FuzzScript holds any text to the rule for bad input: results, or errors with a place and no panic.
func FuzzScript(f *testing.F) {
	fuzzing := flag.Lookup("test.fuzz").Value.String() != ""
	for i, c := range chunks(f) {
		if fuzzing || testsize.Whole() || i%10 == 0 { // TestScripts runs them all
			f.Add(c.text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "import") || strings.Contains(text, "replay") || strings.Contains(text, `profile("`) {
			t.Skip("would read other files")
		}
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		_, err := attempt(ctx, scriptFile(t, text), nil, Options{})
		if err == nil || errors.Is(err, context.DeadlineExceeded) || strings.Contains(err.Error(), "cannot read") {
			return
		}
		found := diagnostics(err)
		for _, d := range found {
			if d.Span == (source.Span{}) {
				found = nil
			}
		}
		if len(found) == 0 {
			t.Errorf("an error with no place: %v", err)
		}
	})
}
