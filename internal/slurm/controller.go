package slurm

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/backfill"
)

// A Job is one stay of a job in the queue, and the attempt that follows it.
type Job struct {
	backfill.Need // whose length is the job's limit

	LeastHosts  int
	User, Group string
	Tier        int     // of its partition; all jobs of a higher one go first
	Factor      float64 // of its partition, from 0 to 1
	Boost       float64 // is added to its priority
	Since       float64 // when it was queued
	Logged      bool    // it stands for a job of a real cluster, and so takes time to complete
	Hidden      bool    // passes leave it out
	Owner       any

	priority float64
	order    uint64
	account  *account
	gone     bool // from the queue

	shares              []backfill.Share
	due, charged, freed float64
}

func (j *Job) cores() int { return j.Piece.Cores * j.Pieces }

// A Cluster is what a controller runs.
type Cluster struct {
	Hosts   []backfill.Amount
	Weights []int // of the hosts, or nil; the lightest are used first
	// Start must start a job on its shares, and tell the controller as for any other start.
	Start func(*Job, []backfill.Share)
}

// A Controller must be told of all that happens on its farm.
type Controller struct {
	rules   *Rules
	cluster Cluster
	cores   int // of all hosts
	hosts   usage
	up      backfill.HostSet
	queue   queue
	tree    fairTree
	fitter  fitter
	planner planner

	updated      float64 // when the priorities last were
	changed      bool    // since the last pass of backfilling
	passWaits    bool
	nextFullPass float64

	completing []*Job // have left, and still have their shares

	// These are kept only so that a pass need not allocate.
	open, usable    backfill.HostSet
	present, coming stairs
	depth           []*Job
}

// New returns the controller of an empty cluster. It reads the rules anew at each pass.
func New(rules *Rules, cluster Cluster) *Controller {
	count := len(cluster.Hosts)
	c := &Controller{rules: rules, cluster: cluster, up: backfill.AllHosts(count), open: backfill.NoHosts(count), usable: backfill.NoHosts(count)}
	c.hosts = emptyUsage(cluster.Hosts)
	c.updated = lastTurn(0, rules.CalcPeriod)
	c.cores = c.hosts.cores.all
	c.fitter = fitter{empty: c.hosts.empty, weights: cluster.Weights, room: make([]int, count)}
	c.planner = newPlanner(rules, &c.fitter)
	c.present.hosts = backfill.NoHosts(count)
	c.coming.hosts = backfill.NoHosts(count)
	return c
}

// Enqueue takes a job that has become eligible.
func (c *Controller) Enqueue(job *Job, now float64) {
	c.update(now)
	job.account = c.tree.account(job.User, job.Group)
	job.priority = c.priority(job)
	c.queue.add(job)
	c.changed = true
}

// Dequeue takes a job out of the queue.
func (c *Controller) Dequeue(job *Job) {
	c.queue.remove(job)
	c.changed = true
}

// Started notes that a job has had some shares since a time. It keeps them until Left.
func (c *Controller) Started(job *Job, shares []backfill.Share, since float64) {
	c.update(since)
	job.account = c.tree.account(job.User, job.Group)
	job.shares = shares
	job.due = c.rules.clock(since) + job.Length
	job.charged = since
	c.hosts.occupy(job)
}

// Left notes that a job has given up its shares.
func (c *Controller) Left(job *Job, now float64) {
	c.update(now)
	if c.rules.ChargesAtEnd {
		job.account.since += job.charge(now, c.rules.HalfLife)
	}
	if c.rules.Completing == 0 || !job.Logged {
		c.hosts.release(job)
		c.changed = true
		return
	}
	job.shares = slices.Clone(job.shares)
	job.freed = now + c.rules.Completing
	c.completing = append(c.completing, job)
}

// complete frees the shares of the jobs that have left long enough ago.
func (c *Controller) complete(now float64) {
	done := 0
	for ; done < len(c.completing) && c.completing[done].freed <= now; done++ {
		c.hosts.release(c.completing[done])
		c.changed = true
	}
	c.completing = slices.Delete(c.completing, 0, done)
}

// SetUp says whether a host can take jobs.
func (c *Controller) SetUp(host int, up bool) {
	if up {
		c.up.Add(host)
	} else {
		c.up.Remove(host)
	}
	c.changed = true
}

// Touch says that something else has changed which backfilling depends on.
func (c *Controller) Touch() { c.changed = true }

// Schedule starts what can start. It returns when to call it again if nothing happens until then: for a pass that it owes,
// and for new priorities. Either may be never.
func (c *Controller) Schedule(now float64, closures backfill.Closures) (pass, update float64) {
	c.update(now)
	if c.tree.outdated && c.rules.WeightFairshare > 0 {
		c.reorder()
	}
	c.queue.tidy()
	pass = c.startInOrder(now, closures)
	c.queue.tidy()
	if len(c.queue.jobs) == 0 {
		c.passWaits = false
		return never(), never()
	}
	if len(c.completing) > 0 {
		pass = min(pass, c.completing[0].freed)
	}
	if c.hosts.cores.all == 0 {
		return pass, never()
	}

	if c.rules.Backfill && c.changed {
		pass = min(pass, c.backfillInTurn(now, closures))
	}
	if !c.rules.ages() {
		return pass, never()
	}
	return pass, max(c.updated+c.rules.CalcPeriod, math.Nextafter(now, never()))
}

// backfillInTurn returns when the next pass is, if it has not made one. A pass waits for the jobs that are completing, since it must not plan for those to run on.
func (c *Controller) backfillInTurn(now float64, closures backfill.Closures) float64 {
	turn := nextTurn(now, c.rules.Interval)
	switch {
	case turn > now && !c.passWaits:
		return turn
	case len(c.completing) > 0 && !c.passWaits:
		c.passWaits = true
		return never()
	}
	c.backfill(now, closures)
	c.changed = false
	c.passWaits = false
	return never()
}

// startInOrder lets no job pass one that waits, on any host of that one's partition.
func (c *Controller) startInOrder(now float64, closures backfill.Closures) (again float64) {
	const fullPassPeriod = 60
	depth := c.rules.QueueDepth
	if now >= c.nextFullPass {
		depth = math.MaxInt
		c.nextFullPass = now + fullPassPeriod
	}

	copy(c.open, c.up)
	for _, job := range c.queue.jobs {
		if job.Hidden || !c.open.Meets(job.Hosts) {
			continue
		}
		if depth == 0 {
			return c.nextFullPass
		}
		depth--

		copy(c.usable, c.open)
		c.usable.Keep(job.Hosts)
		c.usable.Keep(&c.hosts.cores.hosts)
		for closure := range closures.During(now, job.Length) {
			c.usable.Drop(closure.Hosts)
		}
		started := c.startOn(job, c.usable)
		if started {
			continue
		}
		c.open.Drop(job.Hosts)
		if !c.open.Meets(nil) {
			break
		}
	}
	return never()
}

func (c *Controller) startOn(job *Job, usable backfill.HostSet) bool {
	if job.cores() > c.hosts.cores.all {
		return false
	}
	shares := c.fitter.bestFit(&job.Need, usable, c.hosts.free)
	if shares == nil {
		return false
	}
	c.cluster.Start(job, shares)
	return true
}
