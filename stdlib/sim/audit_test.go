package sim_test

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

const gibibyte = 1 << 30

func stockSchedulers() map[string]sim.Scheduler {
	return map[string]sim.Scheduler{
		"fcfs": sim.FCFS, "easy": sim.EASY, "conservative": sim.Conservative, "shortest_first": sim.ShortestFirst, "priority": sim.ByPriority, "slurm": sim.Slurm,
	}
}

func hostsOf(job *sim.Job) *facts.JobHosts {
	return facts.HostsOf(facts.Of((*facts.Handle[facts.Job[sim.Site, sim.File]])(job)))
}

func (n node) amount() backfill.Amount {
	return backfill.Amount{Cores: n.cores, GPUs: n.gpus, Memory: float64(n.memory) * gibibyte}
}

// oneByte allows for the rounding of memory that is split.
func oneByte() backfill.Amount { return backfill.Amount{Memory: 1} }

// audited returns a scheduler that looks at the farm after each pass of another, which is when jobs start.
func (c *cluster) audited(scheduler sim.Scheduler, faults *[]string) sim.Scheduler {
	return func(farm *sim.Farm, queue []*sim.Job) {
		scheduler(farm, queue)
		fault := c.audit(farm)
		if fault != "" && len(*faults) == 0 {
			*faults = append(*faults, fmt.Sprintf("at %v: %s", farm.Now(), fault))
		}
	}
}

func (c *cluster) audit(farm *sim.Farm) string {
	taken := make([]backfill.Amount, len(c.nodes))
	tenants := map[*sim.Host]int{}
	for _, job := range farm.Running() {
		for _, share := range hostsOf(job).Held {
			taken[share.Host] = taken[share.Host].Plus(share.Amount)
		}
		for _, host := range job.Hosts() {
			tenants[host]++
		}
	}
	for i, n := range c.nodes {
		if !n.amount().Plus(oneByte()).Covers(taken[i]) {
			return fmt.Sprintf("host %d holds %+v", i, taken[i])
		}
	}

	for _, job := range farm.Running() {
		fault := cmp.Or(c.auditShares(job), c.auditTerms(job, tenants))
		if fault != "" {
			return fmt.Sprintf("%v, on %v, %s", job, hostsOf(job).Held, fault)
		}
	}
	return ""
}

func (c *cluster) auditShares(job *sim.Job) string {
	asked := c.jobs[job.ID()-1]
	given := oneByte()
	for _, share := range hostsOf(job).Held {
		given = given.Plus(share.Amount)
		if !c.partitions[asked.partition].has(share.Host) {
			return "has left its partition"
		}
		if c.isReserved(share.Host, float64(job.Started()), float64(job.Due())) {
			return "runs into a reservation"
		}
	}
	if !given.Covers(asked.amount()) {
		return "has less than it asks for"
	}
	return ""
}

func (c *cluster) auditTerms(job *sim.Job, tenants map[*sim.Host]int) string {
	asked, hosts := c.jobs[job.ID()-1], job.Hosts()
	p := c.partitions[asked.partition]
	switch {
	case slices.ContainsFunc(hosts, func(host *sim.Host) bool { return !host.Up() }):
		return "has a host that is down"
	case (asked.exclusive || p.exclusive) && slices.ContainsFunc(hosts, func(host *sim.Host) bool { return tenants[host] > 1 }):
		return "is not alone"
	case !asked.spans && len(hosts) > 1 || p.maxNodes > 0 && len(hosts) > p.maxNodes:
		return "has too many hosts"
	case float64(job.World().Now()-job.Started()) > c.longest(asked):
		return "has outlasted its limit"
	}
	return ""
}

func (c *cluster) isReserved(host int, start, due float64) bool {
	return slices.ContainsFunc(c.closures, func(r closure) bool {
		return r.has(host) && start < r.end && (start >= r.start || due > r.start+slack)
	})
}

// longest returns how long an attempt may hold its cores.
func (c *cluster) longest(asked request) float64 {
	p := c.partitions[asked.partition]
	limit := cmp.Or(asked.limit, float64(p.defaultTime), math.Inf(1))
	return min(limit, cmp.Or(float64(p.maxTime), math.Inf(1))) + asked.pause + slack
}

func TestEverySchedulerHonoursTheCluster(t *testing.T) {
	stock := stockSchedulers()
	names := slices.Sorted(maps.Keys(stock))
	for i, first := range names {
		t.Run(first, func(t *testing.T) {
			t.Parallel()
			done := 0
			for seed := range *seeds / 4 {
				c := newCluster(seed*uint64(len(names))+uint64(i), true)
				second := pick(c.random, names...)

				var faults []string
				jobs := c.run(t, "First", "Second", map[string]sim.Scheduler{"First": c.audited(stock[first], &faults), "Second": c.audited(stock[second], &faults)})
				done += c.auditEnds(jobs, &faults)

				// The audit sees a scheduler only through Go, so the one that a script names must do the same.
				byName := c.run(t, first, second, nil)
				if !maps.EqualFunc(jobs, byName, isSameCourse) {
					faults = append(faults, "the schedulers do something else by their names")
				}
				if len(faults) > 0 {
					t.Fatalf("seed %d, then %s: %q\n%v", seed, second, faults, c)
				}
			}
			if done < 4*int(*seeds) {
				t.Errorf("only %d jobs were done", done)
			}
		})
	}
}

// meddling preempts jobs and switches hosts at random around a scheduler, but leaves no host off for long while jobs wait.
func (c *cluster) meddling(scheduler sim.Scheduler) sim.Scheduler {
	return func(farm *sim.Farm, queue []*sim.Job) {
		running, hosts := farm.Running(), farm.Hosts()
		if len(running) > 0 && c.oneIn(8) {
			farm.Preempt(pick(c.random, running...))
		}
		if c.oneIn(8) && pick(c.random, hosts...).SwitchOff() {
			farm.WakeAt(farm.Now() + 1)
		}
		if len(queue) > 0 && c.oneIn(8) {
			c.random.Shuffle(len(hosts), func(i, j int) { hosts[i], hosts[j] = hosts[j], hosts[i] })
			farm.StartOn(pick(c.random, queue...), hosts)
		}

		scheduler(farm, farm.Queue())
		for _, host := range hosts {
			if len(farm.Queue()) > 0 {
				host.SwitchOn()
			}
		}
	}
}

func TestEverySchedulerBearsPreemptionsAndSwitches(t *testing.T) {
	t.Parallel()
	stock := stockSchedulers()
	names := slices.Sorted(maps.Keys(stock))
	preempted := 0
	for seed := range *seeds / 2 {
		c := newCluster(seed, true)
		first, second := pick(c.random, names...), pick(c.random, names...)
		c.script = strings.Replace(c.script, "farm f {", pick(c.random, "farm f {", "farm f { boot_time = 9s, shutdown_time = 2s,"), 1)

		var faults []string
		jobs := c.run(t, "First", second, map[string]sim.Scheduler{"First": c.audited(c.meddling(stock[first]), &faults)})
		c.auditEnds(jobs, &faults)
		if len(faults) > 0 {
			t.Fatalf("seed %d, %s and %s: %q\n%v", seed, first, second, faults, c)
		}
		for _, job := range jobs {
			preempted += max(0, job.Attempts-1)
		}
	}
	if preempted < int(*seeds) {
		t.Errorf("only %d jobs started again", preempted)
	}
}

func isSameCourse(a, b interp.Job) bool {
	return a.Status == b.Status && a.Finish == b.Finish && a.Hosts == b.Hosts
}

func (c *cluster) auditEnds(jobs map[int]interp.Job, faults *[]string) (done int) {
	for id, job := range jobs {
		if job.Attempts == 1 && job.Run > c.longest(c.jobs[id-1]) {
			*faults = append(*faults, fmt.Sprintf("job %d ran for %v", id, job.Run))
		}
		if job.Status == "done" {
			done++
		}
	}
	return done
}

// holdClustersToPromises runs clusters with exact estimates under a scheduler that notes when jobs should start.
func holdClustersToPromises(t *testing.T, least int, schedule func(*cluster, *sim.Farm, []*sim.Job, map[int]float64)) {
	t.Helper()
	made := 0
	for seed := range *seeds / 2 {
		c := newCluster(seed, false)
		promises := map[int]float64{}
		watched := func(farm *sim.Farm, queue []*sim.Job) { schedule(c, farm, queue, promises) }
		jobs := c.run(t, "Watched", "Watched", map[string]sim.Scheduler{"Watched": watched})

		for id, promised := range promises {
			if !(jobs[id].Start <= promised+slack) {
				t.Fatalf("seed %d: job %d was promised %v, and started at %v\n%v", seed, id, promised, jobs[id].Start, c)
			}
		}
		made += len(promises)
	}
	if made < least*int(*seeds/2) {
		t.Errorf("only %d promises were made", made)
	}
}

func TestConservativeKeepsItsPromisesOnACluster(t *testing.T) {
	t.Parallel()
	holdClustersToPromises(t, 15, func(_ *cluster, farm *sim.Farm, queue []*sim.Job, promises map[int]float64) {
		sim.Conservative(farm, queue)
		notePromises(farm.Queue(), promises)
	})
}

func TestEASYNeverDelaysItsHeadOnACluster(t *testing.T) {
	t.Parallel()
	holdClustersToPromises(t, 5, func(c *cluster, farm *sim.Farm, queue []*sim.Job, promises map[int]float64) {
		for len(queue) > 0 && farm.Start(queue[0]) {
			queue = queue[1:]
		}
		if len(queue) > 0 && promises[queue[0].ID()] == 0 {
			promises[queue[0].ID()] = c.earliest(farm, queue[0])
		}
		sim.EASY(farm, queue)
	})
}

// earliest is the oracle: it tries each time at which a job or a reservation ends.
func (c *cluster) earliest(farm *sim.Farm, job *sim.Job) float64 {
	var times []float64
	for _, other := range farm.Running() {
		times = append(times, float64(other.Due()))
	}
	for _, r := range c.closures {
		times = append(times, r.end)
	}
	slices.Sort(times)

	for _, time := range times {
		if time >= float64(farm.Now()) && c.fitsAt(time, farm, job) {
			return time
		}
	}
	return math.NaN()
}

func (c *cluster) fitsAt(time float64, farm *sim.Farm, job *sim.Job) bool {
	taken := make([]backfill.Amount, len(c.nodes))
	for _, other := range farm.Running() {
		for _, share := range hostsOf(other).Held {
			if float64(other.Due()) > time {
				taken[share.Host] = taken[share.Host].Plus(share.Amount)
			}
		}
	}

	need, p := hostsOf(job).Need, c.partitions[c.jobs[job.ID()-1].partition]
	pieces := 0
	for i := p.first; i <= p.last; i++ {
		if c.isReserved(i, time, time+float64(job.Estimate())) || need.Whole && taken[i].Cores > 0 {
			continue
		}
		for held := taken[i].Plus(need.Piece); c.nodes[i].amount().Plus(oneByte()).Covers(held); held = held.Plus(need.Piece) {
			pieces++
		}
	}
	return pieces >= need.Pieces
}

func TestASchedulerThatOnlyKeepsTimeEndsInADeadlock(t *testing.T) {
	t.Parallel()
	c := &cluster{script: "param first = fcfs\nparam second = fcfs\nsite s { farm f { scheduler = first } }\nactivity { submit(1Gflop) }"}
	ticking := func(farm *sim.Farm, _ []*sim.Job) { farm.WakeAt(farm.Now() + 60) }

	_, err := c.load(t, "Ticking", "fcfs", map[string]sim.Scheduler{"Ticking": ticking}, map[int]interp.Job{}).Execute(t.Context())
	if err == nil || !strings.Contains(err.Error(), "deadlock") {
		t.Errorf("got %v", err)
	}
}
