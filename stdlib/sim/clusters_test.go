package sim_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// Random clusters, for the properties in audit_test.go. Times are in seconds, and memory is in GiB.

type node struct{ cores, gpus, memory int }

// A stretch is some hosts in a row.
type stretch struct{ first, last int }

func (s stretch) has(host int) bool { return s.first <= host && host <= s.last }

type partition struct {
	stretch
	exclusive                      bool
	maxNodes, maxTime, defaultTime int
}

type closure struct {
	stretch
	start, end float64
}

type request struct {
	node
	partition        int
	spans, exclusive bool
	limit, pause     float64
}

// A cluster is a random slurm.conf and a script with jobs for it. A job's id is its index plus one.
type cluster struct {
	random         *rand.Rand
	nodes          []node
	partitions     []partition
	closures       []closure
	jobs           []request
	config, script string
}

// newCluster makes one whose estimates are exact, unless it is troubled: by overruns, failures, suspensions, kills and a second scheduler.
func newCluster(seed uint64, troubled bool) *cluster {
	c := &cluster{random: rand.New(rand.NewPCG(seed, 17))}
	c.addNodes()
	c.addPartitions(troubled)

	placement := pick(c.random, "first_fit", "least_loaded", "fastest", "round_robin")
	c.say("param first = fcfs\nparam second = fcfs")
	c.say(`site s { farm f { config = "slurm.conf", scheduler = first, placement = %s } }`, placement)
	c.addClosures()
	for range 40 {
		c.addJob(troubled)
	}
	if !troubled {
		return c
	}

	for range c.random.IntN(4) {
		c.say("activity { wait(%ds); fail(s.f.hosts[%d]); wait(%ds); restore(s.f.hosts[%[2]d]) }", c.random.IntN(300), c.random.IntN(len(c.nodes)), c.random.IntN(60))
	}
	c.say("activity { wait(%ds); s.f.scheduler = second; wait(%ds); s.f.scheduler = first }", c.random.IntN(200), c.random.IntN(200))
	return c
}

func (c *cluster) say(format string, args ...any) { c.script += fmt.Sprintf(format+"\n", args...) }

func (c *cluster) oneIn(n int) bool { return c.random.IntN(n) == 0 }

func (c *cluster) stretch() stretch {
	first := c.random.IntN(len(c.nodes))
	return stretch{first, first + c.random.IntN(len(c.nodes)-first)}
}

func (c *cluster) addNodes() {
	c.config = "SelectType=select/cons_tres\nSelectTypeParameters=CR_Core_Memory\nGresTypes=gpu\n"
	c.config += pick(c.random, "", "PriorityType=priority/multifactor\nPriorityWeightAge=1000\nPriorityWeightJobSize=100\n")

	var shape node
	for i := range 1 + c.random.IntN(6) {
		if i == 0 || c.oneIn(3) {
			shape = node{1 + c.random.IntN(6), pick(c.random, 0, 0, 1, 2, 4), 3 + c.random.IntN(6)}
		}
		c.nodes = append(c.nodes, shape)
		c.config += fmt.Sprintf("NodeName=n%d CPUs=%d Gres=gpu:%d RealMemory=%d\n", i, shape.cores, shape.gpus, 1024*shape.memory)
	}
}

func (c *cluster) addPartitions(withTimes bool) {
	for i := range 1 + c.random.IntN(3) {
		p := partition{stretch: c.stretch(), exclusive: c.oneIn(6)}
		if i == 0 && c.oneIn(2) {
			p.stretch = stretch{0, len(c.nodes) - 1}
		}

		line := fmt.Sprintf("PartitionName=p%d Nodes=n[%d-%d]", i, p.first, p.last)
		if p.exclusive {
			line += " OverSubscribe=EXCLUSIVE"
		}
		if c.oneIn(4) {
			p.maxNodes = 1 + c.random.IntN(3)
			line += fmt.Sprint(" MaxNodes=", p.maxNodes)
		}
		if withTimes && c.oneIn(3) {
			p.maxTime = 120
			line += " MaxTime=2"
		}
		if withTimes && c.oneIn(3) {
			p.defaultTime = pick(c.random, 60, 180)
			line += fmt.Sprint(" DefaultTime=", p.defaultTime/60)
		}
		c.partitions = append(c.partitions, p)
		c.config += line + "\n"
	}
}

func (c *cluster) addClosures() {
	for i := range c.random.IntN(4) {
		start, length := float64(c.random.IntN(400)), float64(1+c.random.IntN(80))
		made := closure{c.stretch(), start, start + length}
		c.closures = append(c.closures, made)

		var hosts []string
		for host := made.first; host <= made.last; host++ {
			hosts = append(hosts, fmt.Sprintf("s.f.hosts[%d]", host))
		}
		c.say("reservation r%d { farm = s.f, on_hosts = [%s], start = %gs, duration = %gs }", i, strings.Join(hosts, ", "), start, length)
	}
}

// newRequest is mostly for a part of one of its partition's hosts.
func (c *cluster) newRequest() request {
	r := request{partition: c.random.IntN(len(c.partitions)), spans: c.oneIn(3), exclusive: c.oneIn(8)}
	like := c.nodes[c.partitions[r.partition].last]
	times := 1
	if r.spans {
		times += c.random.IntN(3)
	}

	r.cores = 1 + c.random.IntN(times*like.cores)
	if c.oneIn(3) {
		r.gpus = c.random.IntN(times*like.gpus + 1)
	}
	if c.oneIn(3) {
		r.memory = c.random.IntN(like.memory + 1)
	}
	return r
}

func (c *cluster) addJob(troubled bool) {
	r := c.newRequest()
	length := float64(c.random.IntN(8)*c.random.IntN(100)) / 10
	terms := fmt.Sprintf(`cores = %d, gpus = %d, memory = %dGiB, span = %v, exclusive = %v, partition = "p%d", priority = %d`,
		r.cores, r.gpus, r.memory, r.spans, r.exclusive, r.partition, c.random.IntN(2))
	if c.oneIn(4) {
		terms += fmt.Sprintf(", checkpoint = %ds, checkpoint_cost = %ds", 3+c.random.IntN(20), c.random.IntN(3))
	}
	if c.oneIn(4) {
		r.limit = float64(1 + c.random.IntN(60))
		terms += fmt.Sprintf(", limit = %gs", r.limit)
	}

	then := ""
	if troubled {
		terms += fmt.Sprintf(", estimate = %gs, retries = %d", length, c.random.IntN(3))
		length *= pick(c.random, 0.3, 1, 1, 4)
		then = c.trouble(&r)
	}
	c.jobs = append(c.jobs, r)
	arrival := len(c.jobs) / 2 * 7
	c.say("activity { wait(%ds); let job = launch(%gs * %d * 1Gflops, %s); %s join(job) }", arrival, length, r.cores, terms, then)
}

func (c *cluster) trouble(r *request) string {
	delay := pick(c.random, 0, 1, 7, 30, 90)
	switch c.random.IntN(8) {
	case 0:
		return fmt.Sprintf("wait(%ds); kill(job);", delay)
	case 1, 2:
		r.pause = pick(c.random, 0.0, 2, 50)
		return fmt.Sprintf("wait(%ds); suspend(job); wait(%gs); resume(job);", delay, r.pause)
	}
	return ""
}

func (c *cluster) String() string { return c.config + "\n" + c.script }

// run is given the names of two schedulers, which may be among some in Go. It returns the jobs by their ids, and fails unless all have ended.
func (c *cluster) run(t *testing.T, first, second string, inGo map[string]sim.Scheduler) map[int]interp.Job {
	t.Helper()
	jobs := map[int]interp.Job{}
	result, err := c.load(t, first, second, inGo, jobs).Execute(t.Context())
	if err != nil || result.Jobs.Unfinished > 0 || len(jobs) != len(c.jobs) {
		t.Fatalf("%s and %s: %v, %+v\n%v", first, second, err, result.Jobs, c)
	}
	return jobs
}

func (c *cluster) load(t *testing.T, first, second string, inGo map[string]sim.Scheduler, jobs map[int]interp.Job) *interp.Run {
	t.Helper()
	folder := t.TempDir()
	for name, text := range map[string]string{"slurm.conf": c.config, "s.gsl": c.script} {
		err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600)
		if err != nil {
			t.Fatal(err)
		}
	}

	loader := interp.Loader{Settings: map[string]string{"first": first, "second": second}, Functions: map[string]any{}}
	for name, scheduler := range inGo {
		loader.Functions[name] = scheduler
	}
	scenario, err := loader.Load(t.Context(), filepath.Join(folder, "s.gsl"))
	if err != nil {
		t.Fatalf("%v\n%v", err, c)
	}

	run, err := scenario.NewRun(t.Context(), interp.Options{OnJob: func(job interp.Job) error {
		jobs[int(job.ID)] = job
		return nil
	}})
	if err != nil {
		t.Fatalf("%v\n%v", err, c)
	}
	return run
}
