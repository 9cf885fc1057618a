package interp

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/features/resources"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/value"
)

// resourceChaos has only whole seconds, so much happens at each instant. Its processes tell the auditor, by state, what they ask for and what they got.
const resourceChaos = `
host h[0..2]
resource r[i in 0..1] { capacity = profile({0s: 4, 5s: integer(0, 2), 8s: 5, 12s: 3}, period = 15s) }
func pause(most) { return 1s * integer(0, most) }
func request(depth) {
  let i = integer(0, 1)
  let units = choice([1, 1, 1, 2, 3])
  let priority = integer(0, 3)
  let preempt = bernoulli(0.6)
  let timeout = choice([pause(3), 30s])
  state(str("asks ", i, " ", units, " ", priority, " ", preempt))
  if bernoulli(0.6) {
    let time = pause(4)
    let turn = use(r[i], time, priority, preempt, units, timeout)
    record(str("use ", turn.reason), 1)
    state(str("had ", (time - turn.remaining) / 1s))
    wait(0s)
  } else if acquire(r[i], units, priority, timeout, preempt) {
    if depth < 2 && bernoulli(0.4) { request(depth + 1) }
    if held(r[i]) == 0 { record("lost", 1) }
    if held(r[i]) == 0 && depth == 0 && bernoulli(0.5) { return }
    wait(pause(3))
    if bernoulli(0.8) { for _ in 1..units { release(r[i]) } }
  }
}
func meddle(p) {
  let kind = integer(1, 6)
  wait(pause(4))
  if kind == 1 { kill(p) }
  if kind == 2 { interrupt(p) }
  if kind == 3 { suspend(p); wait(pause(3)); resume(p) }
}
activity user[1..3] {
  for _ in 1..40 {
    wait(pause(3))
    let at = choice(h)
    if at.up {
      let p = spawn on at { request(0); request(0) }
      spawn { meddle(p) }
    }
  }
}
activity failures { for _ in 1..6 { wait(pause(15)); let at = choice(h); fail(at); wait(pause(1)); restore(at) } }
activity shifts { for _ in 1..20 { wait(pause(6)); choice(r).capacity = integer(0, 6) } }
`

// An ask is the latest request of a process.
type ask struct {
	resource, units, priority int
	preempt                   bool
}

// A unitCount is one resource as its processes see it.
type unitCount struct {
	held          int
	uses, waiting []ask
}

// A unitAuditor recounts the resources after every event.
type unitAuditor struct {
	*testing.T
	run    *kernel.Run
	all    *resources.Resources
	used   [2]int
	served map[*process.Process]float64 // how long its present use has had its units
}

func (a *unitAuditor) recount() (counts [2]unitCount) {
	for _, p := range a.run.Processes.All() {
		if !p.Alive() {
			delete(a.served, p)
			continue
		}
		a.run.Processes.Current = p
		for i := range counts {
			counts[i].held += a.all.Held(value.Number(i))
		}

		doing := p.State().Doing
		if doing != "using" && doing != "acquiring" {
			a.auditService(p)
			continue
		}
		var own ask
		_, err := fmt.Sscanf(p.Label(), "asks %d %d %d %t", &own.resource, &own.units, &own.priority, &own.preempt)
		if err != nil {
			a.Fatal(err)
		}
		count := &counts[own.resource]
		if doing == "using" {
			count.held += own.units
			count.uses = append(count.uses, own)
		} else {
			count.waiting = append(count.waiting, own)
		}
	}
	return counts
}

func (a *unitAuditor) auditService(p *process.Process) {
	had, ended := strings.CutPrefix(p.Label(), "had ")
	served, known := a.served[p]
	if ended && known {
		if had != fmt.Sprint(served) {
			a.Fatalf("a use says that it had %s s, but it had %v s", had, served)
		}
		delete(a.served, p)
	}
}

// pass is told of the time between two instants.
func (a *unitAuditor) pass(time float64) {
	for _, p := range a.run.Processes.All() {
		if p.Status() == process.Running && p.State().Doing == "using" {
			a.served[p] += time
		}
	}
}

func (a *unitAuditor) audit() {
	counts, queues := a.recount(), kernel.Gather(a.run.Hooks.Queues)
	i := 0
	for name, summary := range a.all.Summaries {
		count, queue := counts[i], queues[i]
		switch {
		case count.held != queue.Served || len(count.waiting) != queue.Waiting:
			a.Fatalf("the processes have %+v, but the resource has %+v", count, queue)
		case count.held > a.used[i] && count.held > summary.Capacity:
			a.Fatalf("%s has granted more than its %d units: %+v", name, summary.Capacity, count)
		case len(count.waiting) > 0 && !count.headMustWait(summary.Capacity):
			a.Fatalf("%s, with %d units, could serve its queue: %+v", name, summary.Capacity, count)
		case summary.Utilization > 1+1e-9:
			a.Fatalf("%s is over-used: %+v", name, summary)
		}
		a.used[i] = count.held
		i++
	}
}

// headMustWait reports whether any of the highest in the queue lacks room, even with that of the uses which it may preempt.
func (c unitCount) headMustWait(capacity int) bool {
	highest := slices.MaxFunc(c.waiting, func(a, b ask) int { return a.priority - b.priority }).priority
	return slices.ContainsFunc(c.waiting, func(waiter ask) bool {
		room := capacity - c.held
		for _, use := range c.uses {
			if waiter.preempt && use.priority < waiter.priority {
				room += use.units
			}
		}
		return waiter.priority == highest && waiter.units > room
	})
}

func auditUnits(t *testing.T, scenario *Scenario, seed uint64) *Result {
	made, err := scenario.NewRun(t.Context(), Options{Seed: &seed})
	if err != nil {
		t.Fatal(err)
	}
	run := made.core()
	auditor := &unitAuditor{T: t, run: run, all: kernel.State[resources.Resources](run), served: map[*process.Process]float64{}}

	for before := 0.0; run.Failure() == nil && run.Awaits() && run.Clock.Advance(1000); before = run.Clock.Now() {
		auditor.pass(run.Clock.Now() - before)
		for run.Failure() == nil && run.Clock.Step() {
			auditor.audit()
		}
	}
	if run.Failure() != nil || run.Awaits() || auditor.used != [2]int{} {
		t.Fatalf("it has not ended with all units free: %v, %v", run.Failure(), auditor.used)
	}
	return summarise(run)
}

func TestNoUnitIsLostOrMadeTwice(t *testing.T) {
	scenario, err := Load(t.Context(), scriptFile(t, resourceChaos), nil)
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]int64{}
	for seed := range uint64(40) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			result := auditUnits(t, scenario, seed)
			for name, metric := range result.Metrics {
				seen[name] += metric.Count
			}
			seen["preemptions"] += int64(result.Figures[0].Value)
			seen["killed"] += result.Processes.Killed
			seen["failed"] += result.Processes.Failed
		})
	}
	for _, what := range []string{"use ", "use interrupted", "use timeout", "lost", "preemptions", "killed", "failed"} {
		if seen[what] < 50 {
			t.Errorf("the runs are too tame for %q: %v", what, seen)
		}
	}
}
