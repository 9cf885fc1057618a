package interp

import (
	"fmt"
	"math"
	"testing"

	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/testsize"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// cacheChaos reads shares of files through two levels of caches. In a calm run every read ends well.
const cacheChaos = `
param calm = false
site origin {
  disk d { capacity = 300MB, requests = 3 }
  tape t { mount = 3s, cartridge = 100MB }
}
site hub { cache c { capacity = uniform(50MB, 400MB), eviction = choice([lru, lfu, oldest]), service_time = 0.1s } }
site edge[1..2] {
  lan = 50MB/s
  farm batch { hosts = 3, cores = 2 }
  cache c { capacity = uniform(30MB, 200MB), parent = hub.c, read = 30MB/s, admission = choice([first_read, second_read]) }
}
link origin -- hub { bandwidth = 20MB/s, latency = 10ms }
for e in edge { link hub -- e { bandwidth = 20MB/s } }
dataset data
file f[1..12] { size = uniform(1MB, 60MB), dataset = data, at = origin }

func act() {
  let share = choice([10%, 40%, 70%, 100%])
  let one = f[zipf(12)]
  record("asked", share * one.size)
  if bernoulli(0.5) { fetch(one, to = choice(edge), share = share); return }

  let other = f[zipf(12)]
  record("asked", share * other.size)
  let work = exponential(3Gflop)
  let limit = 1d
  if !calm { limit = choice([1d, 8s]) }
  let job = launch(work, to = choice(edge), inputs = [one, other], input_share = share, stream = bernoulli(0.8), retries = 2, limit = limit, checkpoint = choice([1d, 0.7s]), checkpoint_cost = 0.1s)
  if bernoulli(0.2) { spawn { wait(1s * integer(0, 3)); suspend(job); wait(2s); resume(job) } }
  if !calm && bernoulli(0.2) { wait(1s * integer(0, 3)); kill(job) }
  join(job)
  if job.status == "done" && job.attempts == 1 {
    record("miscounted", abs(job.cpu_efficiency * (job.stage_in + job.run + job.stage_out) - work / 1Gflops))
  }
}
activity user[1..4] {
  for _ in 1..30 {
    wait(1s * integer(0, 10))
    let p = spawn { act() }
    if !calm && bernoulli(0.2) { spawn { wait(1s * integer(0, 3)); interrupt(p) } }
  }
}
activity trouble {
  if !calm {
    for _ in 1..25 {
      wait(1s * integer(0, 6))
      let pause = 1s * integer(0, 4)
      let kind = integer(1, 6)
      let c = choice([hub.c, edge[1].c, edge[2].c])
      let l = choice(links())
      let s = choice(sites())
      let gone = choice(f)
      if kind <= 2 { fail(c); wait(pause); restore(c) }
      if kind == 3 { fail(l); wait(pause); restore(l) }
      if kind == 4 { fail(s); wait(pause); restore(s) }
      if kind == 5 { fail(origin.d); wait(pause); restore(origin.d) }
      if kind == 6 { erase(gone); spawn on origin { store(gone, to = origin) } }
    }
  }
}
`

func TestCachesAccountForEveryByte(t *testing.T) {
	seen := map[string]int64{}
	for calm, seeds := range map[bool]uint64{false: 100, true: 20} {
		scenario, err := Load(t.Context(), scriptFile(t, cacheChaos), map[string]string{"calm": fmt.Sprint(calm)})
		if err != nil {
			t.Fatal(err)
		}
		for seed := range seeds {
			t.Run(fmt.Sprint("calm ", calm, ", seed ", seed), func(t *testing.T) { auditCaches(t, scenario, seed, calm, seen) })
		}
	}
	for _, network := range []string{"delay", "flow { congestion = cubic }", "packet { mtu = 64kB }", "packet { mtu = 64kB, congestion = bbr }"} {
		scenario, err := Load(t.Context(), scriptFile(t, "network "+network+cacheChaos), nil)
		if err != nil {
			t.Fatal(err)
		}
		for seed := range testsize.Pick[uint64](2, 10) {
			t.Run(fmt.Sprint(network, ", seed ", seed), func(t *testing.T) { auditCaches(t, scenario, seed, false, seen) })
		}
	}
	for _, what := range []string{"hits", "evictions", "crowded", "done", "failed", "killed"} {
		if seen[what] < 100 {
			t.Errorf("the runs are too tame: %v", seen)
		}
	}
}

func auditCaches(t *testing.T, scenario *Scenario, seed uint64, calm bool, seen map[string]int64) {
	made, err := scenario.NewRun(t.Context(), Options{Seed: &seed})
	if err != nil {
		t.Fatal(err)
	}
	r := made.core()
	all := kernel.State[world.World](r).Grid
	sent, received := map[netmodels.Node]float64{}, map[netmodels.Node]float64{}
	kernel.State[transfers.Transfers](r).Ended.Add(func(one *transfers.Transfer, status transfers.Status) {
		if status == transfers.Done {
			sent[one.From] += one.Size
			received[one.To] += one.Size
		}
	})

	stores := newStoreAuditor(t, r, seen)
	for r.Failure() == nil && r.Clock.Advance(1e6) {
		for r.Failure() == nil && r.Clock.Step() {
			stores.afterEvent()
			for _, c := range all.Caches {
				if heldIn(t, all, c) > c.Used+1 || c.Used > c.Capacity {
					t.Fatalf("%s holds %g bytes, says %g and may hold %g", c.Name, heldIn(t, all, c), c.Used, c.Capacity)
				}
			}
		}
		stores.afterInstant()
	}
	if r.Failure() != nil || r.Processes.Foreground != 0 || all.Awaited != 0 || all.Active() {
		t.Fatalf("%d processes and %d jobs or fetches never end; error %v", r.Processes.Foreground, all.Awaited, r.Failure())
	}

	result := summarise(r)
	if worst := result.Metrics["miscounted"].Max; worst > 1e-6 {
		t.Errorf("a job's efficiency is %v s away from its work", worst)
	}
	for _, c := range all.Caches {
		sameBytes(t, c.Name+" holds", heldIn(t, all, c), c.Used)
		sameBytes(t, c.Name+" sent", c.Counts.Read, sent[c.Node])
		sameBytes(t, c.Name+" received", c.Counts.Written, received[c.Node])
		seen["hits"] += c.Reads.Hits
		seen["evictions"] += c.Counts.Evictions
		seen["crowded"] += c.Reads.Crowded
	}
	seen["done"] += result.Jobs.Done
	seen["failed"] += result.Jobs.Failed
	seen["killed"] += result.Jobs.Killed
	if calm {
		asked := result.Metrics["asked"]
		auditLevels(t, all, float64(asked.Mean)*float64(asked.Count), received)
	}
}

// auditLevels follows the bytes from the readers to the origin.
func auditLevels(t *testing.T, all *grid.Grid, asked float64, received map[netmodels.Node]float64) {
	var served, fetched float64
	var hub *grid.Cache
	for _, c := range all.Caches {
		sameBytes(t, c.Name+" served", c.Counts.Read, c.Reads.HitBytes+c.Reads.MissBytes)
		sameBytes(t, c.Name+" fetched", c.Reads.Fetched, received[c.Node])
		if c.Name == "hub.c" {
			hub = c
			continue
		}
		served += c.Counts.Read
		fetched += c.Reads.Fetched
	}
	sameBytes(t, "the edges served", served, asked)
	sameBytes(t, "the hub served", hub.Counts.Read, fetched)
}

func heldIn(t *testing.T, all *grid.Grid, c *grid.Cache) (bytes float64) {
	for _, f := range all.Datasets[0].Files {
		if c.Holds(f) > f.Size || c.Holds(f) > 0 && len(f.Replicas) == 0 {
			t.Fatalf("%s holds %g bytes of %s, which has %g and %d replicas", c.Name, c.Holds(f), f.Name, f.Size, len(f.Replicas))
		}
		bytes += c.Holds(f)
	}
	return bytes
}

func sameBytes(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) < 1) {
		t.Errorf("%s %g bytes, want %g", what, got, want)
	}
}
