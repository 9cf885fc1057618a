package interp

import (
	"fmt"
	"math"
	"testing"

	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// chaos draws its sites, policies, jobs and failures from the seed. It erases nothing, and repairs all that it breaks.
// A calm run has room enough and no failures, so only kills and interrupts can stop a write.
const chaos = `
param calm = false
let room = 1 + 1000 * number(calm)
func number(b) { if b { return 1 }; return 0 }
network flow
catalogue { source = choice([best, closest]) }
site s[0..3] {
  lan = 100MB/s
  broker = choice([local, distributed, central, nearest_data])
  farm batch {
    hosts = integer(1, 4), cores = integer(1, 4), memory = 4GB
    scheduler = choice([fcfs, easy, conservative, shortest_first, priority])
    placement = choice([first_fit, least_loaded, fastest, round_robin])
  }
  farm shared { hosts = 2, memory = 2GB, sharing = time_shared }
  disk d[1..2] {
    capacity = room * uniform(60MB, 300MB), read = 50MB/s, write = 30MB/s, requests = integer(1, 3), service_time = uniform(0s, 1s)
    eviction = choice([lru, lfu, oldest]), high_water = choice([70%, 100%])
  }
  tape t { capacity = room * choice([50MB, 400MB, 1TB]), drives = integer(1, 2), mount = 5s, seek = 1s, cartridge = 100MB, grouped = bernoulli(0.5) }
}
host desk
link desk -- s[0]
for i in 1..3 { link s[integer(0, i - 1)] -- s[i] { bandwidth = 20MB/s, latency = 10ms } }
dataset set[0..2] { replication = choice([none, round_robin, everywhere, on_access]), agents = bernoulli(0.5) }
file seed[i in 0..7] { size = uniform(0B, 25MB), dataset = choice(set), at = s[i % 4] }

let made = slice(seed, 0, 8)
let jobs = []
func some(items) {
  let picked = []
  for _ in 1..min(len(items), integer(0, 2)) { append(picked, choice(items)) }
  return picked
}
func fresh() {
  let f = new_file(uniform(0B, 70MB), choice(set))
  spawn { wait(30s); if f.replicas > 0 { append(made, f) } }
  return f
}
// Those who write at about the same time write the same file.
file common[0..40] { size = uniform(30MB, 60MB), dataset = choice(set) }
func contested() { return common[floor(now / 10s) % 41] }
func output() { return choice([fresh(), contested()]) }
func mind(outcome) {
  if !interrupted() && (outcome.reason == "interrupted" || calm && outcome.status != "done") { record("bystanders", 1) }
}
func act() {
  let kind = integer(-2, 9)
  if kind == -2 { mind(store(contested(), to = s[0].t)) }
  if kind == -1 { mind(store(contested(), to = s[0])) }
  if kind == 0 && replicate(contested(), to = s[0]).reason == "interrupted" && !interrupted() { record("bystanders", 1) }
  if kind == 1 { mind(store(fresh(), to = choice(s))) }
  if kind == 2 { mind(fetch(choice(made), to = choice(s))) }
  if kind == 3 { mind(replicate(choice(made), to = some(s), agents = bernoulli(0.5))) }
  if kind == 4 && len(jobs) > 0 { kill(choice(jobs)) }
  if kind == 5 { record("submitted", 1); submit(5Gflop, to = choice(s).shared, inputs = some(made)) }
  if kind >= 6 {
    record("submitted", 1)
    append(jobs, launch(exponential(20Gflop), to = choice(s), cores = integer(1, 6), span = bernoulli(0.6), memory = uniform(0B, 5GB),
      priority = integer(0, 2), estimate = exponential(10s), inputs = some(made), outputs = [output()], after = some(slice(reversed(jobs), 0, integer(0, 1))),
      input_size = choice([0B, 5MB]), output_size = choice([0B, 5MB]), retries = integer(0, 3), retry_after = choice([0s, 4s])))
  }
}
activity user[1..4] on desk {
  for _ in 1..40 {
    wait(1s * integer(0, 8))
    let p = spawn { act() }
    if bernoulli(0.3) { spawn { wait(1s * integer(0, 6)); if bernoulli(0.5) { interrupt(p) } else { kill(p) } } }
    if bernoulli(0.1) { spawn { wait(1s * integer(0, 3)); suspend(p); wait(1s * integer(0, 3)); resume(p) } }
  }
}
activity trouble[1..2] {
  for _ in 1..15 * number(!calm) {
    wait(1s * integer(0, 15))
    let site = choice(s)
    let pause = 1s * integer(0, 10)
    let kind = integer(1, 8)
    let h = choice(site.hosts)
    let l = choice(links())
    if kind == 1 { fail(site); wait(pause); restore(site) }
    if kind == 2 { fail(site.t); wait(pause); restore(site.t) }
    if kind == 3 { fail(site.d[1]); wait(pause); restore(site.d[1]) }
    if kind == 4 { fail(l); wait(pause); restore(l) }
    if kind == 5 { h.speed = uniform(0.5Gflops, 2Gflops) }
    if kind >= 6 { fail(h); wait(pause); restore(h) }
  }
}
`

// An auditor recounts the grid after every event, from its jobs and files alone.
type auditor struct {
	*testing.T
	*grid.Grid
	stored map[*grid.File]bool
}

func (a auditor) auditFiles() {
	held := map[*grid.Store]float64{}
	for _, set := range a.Datasets {
		for _, f := range set.Files {
			if len(f.Replicas) > 0 {
				a.stored[f] = true
			} else if a.stored[f] {
				a.Fatalf("%s has lost its last replica", f.Name)
			}
			for _, s := range f.Stores() {
				held[s] += f.Size
			}
		}
	}
	for _, s := range a.Stores {
		if held[s] > s.Used+1 || s.Used > s.Capacity || s.Serving > max(s.Requests, s.Drives) {
			a.Fatalf("%s holds %g bytes, says %g and may hold %g; it serves %d requests", s.Name, held[s], s.Used, s.Capacity, s.Serving)
		}
	}
}

func (a auditor) auditJobs() {
	onFarm, onHost, memory := map[*grid.Farm]int{}, map[netmodels.Node]int{}, map[netmodels.Node]float64{}
	for _, j := range a.LiveJobs() {
		if j.Phase() <= grid.Queued {
			continue
		}

		onFarm[j.Farm] += j.Cores
		if !j.Spans {
			onHost[j.Host], memory[j.Host] = onHost[j.Host]+j.Cores, memory[j.Host]+j.Memory
		}

		overfull := onFarm[j.Farm] > j.Farm.Cores || onHost[j.Host] > j.Farm.Hosts[0].Cores() || memory[j.Host] > 4e9
		if j.Farm.TimeShared {
			overfull = memory[j.Host] > 2e9
		}
		if overfull {
			a.Fatalf("job %d overfills %s", j.ID, j.Farm.Name)
		}
	}
	for _, f := range a.Farms {
		if !f.TimeShared && f.Free != f.Cores-onFarm[f] {
			a.Fatalf("%s has %d cores, %d taken and %d free", f.Name, f.Cores, onFarm[f], f.Free)
		}
	}
}

func TestRandomFailuresLoseNothing(t *testing.T) {
	seen := map[string]int64{}
	for calm, seeds := range map[string]uint64{"false": 100, "true": 20} {
		scenario, err := Load(t.Context(), scriptFile(t, chaos), map[string]string{"calm": calm})
		if err != nil {
			t.Fatal(err)
		}
		for seed := range seeds {
			t.Run(fmt.Sprint("calm ", calm, ", seed ", seed), func(t *testing.T) { auditRun(t, scenario, seed, seen) })
		}
	}
	for _, what := range []string{"done", "failed", "killed", "rejected", "retried", "evictions", "migrations", "copies"} {
		if seen[what] < 100 {
			t.Errorf("the runs are too tame: %v", seen)
		}
	}
	if seen["failed while busy"] < 30 || seen["failed while mounting"] < 5 {
		t.Errorf("the stores' failures are too tame: %v", seen)
	}
}

func auditRun(t *testing.T, scenario *Scenario, seed uint64, seen map[string]int64) {
	reported := map[int64]bool{}
	made, err := scenario.NewRun(t.Context(), Options{Seed: &seed, OnJob: func(j Job) error {
		if whole := j.Held + j.Queued + j.StageIn + j.Run + j.StageOut; reported[j.ID] || !(math.Abs(whole-(j.Finish-j.Submit)) < 1e-9) {
			t.Errorf("reported twice, or with phases that do not add up: %+v", j)
		}
		if j.Status == "failed" && j.Reason == grid.Interrupted.String() {
			t.Errorf("failed because another was killed: %+v", j)
		}
		reported[j.ID] = true
		seen[j.Status]++
		seen["retried"] += int64(max(0, j.Attempts-1))
		return nil
	}})
	if err != nil {
		t.Fatal(err)
	}
	r := made.core()
	sites := kernel.State[world.World](r).Grid
	audit := auditor{t, sites, map[*grid.File]bool{}}
	stores := newStoreAuditor(t, r, seen)
	for r.Failure() == nil && r.Clock.Advance(1e6) {
		for r.Failure() == nil && r.Clock.Step() {
			audit.auditFiles()
			audit.auditJobs()
			stores.afterEvent()
		}
		stores.afterInstant()
	}
	result := summarise(r)
	if result.Metrics["bystanders"].Count > 0 {
		t.Error("a request failed because another was killed")
	}
	jobs := result.Jobs
	if submitted := result.Metrics["submitted"].Count; r.Failure() != nil || jobs.Submitted != submitted ||
		jobs.Done+jobs.Failed+jobs.Killed+jobs.Rejected != submitted || len(reported) != int(submitted) {
		t.Fatalf("%d jobs submitted and %d reported, but the counts are %+v; error %v", submitted, len(reported), jobs, r.Failure())
	}
	if r.Processes.Foreground != 0 || sites.Awaited != 0 || sites.Active() {
		t.Errorf("%d processes and %d copies never end", r.Processes.Foreground, sites.Awaited)
	}
	for _, s := range sites.Stores {
		seen["evictions"], seen["migrations"] = seen["evictions"]+s.Counts.Evictions, seen["migrations"]+s.Counts.Migrations
		if s.Serving+s.Waiting > 0 {
			t.Errorf("%s still has requests", s.Name)
		}
	}
	for _, set := range sites.Datasets {
		seen["copies"] += set.Counts.Copies
	}
}
