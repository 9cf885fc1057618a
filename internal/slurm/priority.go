package slurm

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/backfill"
)

// update brings the priorities to the last turn of their period. It comes before any change, so it sees the farm as it was then.
func (c *Controller) update(now float64) {
	c.complete(now)

	period := c.rules.CalcPeriod
	if now < c.updated+period || !c.rules.ages() {
		return
	}
	last := c.updated
	c.updated = max(last+period, lastTurn(now, period))
	if c.updated+period <= now {
		c.updated = now // the period is too short for the clock to tell apart
	}

	if c.rules.WeightFairshare > 0 {
		c.tree.decay(math.Exp2(-(c.updated - last) / c.rules.HalfLife))
		for _, job := range c.hosts.running {
			job.account.usage += job.charge(c.updated, c.rules.HalfLife)
		}
	}
	c.reorder()
}

// reorder works out all priorities anew, from the usage and the ages at the last update.
func (c *Controller) reorder() {
	if c.rules.WeightFairshare > 0 {
		c.tree.rank()
	}
	c.queue.tidy()
	for _, job := range c.queue.jobs {
		job.priority = c.priority(job)
	}
	if !slices.IsSortedFunc(c.queue.jobs, before) {
		slices.SortFunc(c.queue.jobs, before)
		c.changed = true
	}
}

// priority is a whole number, apart from the job's own boost.
func (c *Controller) priority(job *Job) float64 {
	rules := c.rules
	age := 1.0
	if rules.MaxAge > 0 {
		age = min(1, max(0, c.updated-job.Since)/rules.MaxAge)
	}

	hosts := job.LeastHosts
	if job.Piece.Cores == 1 && !job.Whole && job.Piece.GPUs == 0 {
		hosts = 1 // it has asked for cores alone
	}
	size := (float64(hosts)/float64(len(c.cluster.Hosts)) + float64(job.cores())/float64(c.cores)) / 2
	if rules.FavorSmall {
		size = 1 - size
	}

	sum := rules.WeightAge*age + rules.WeightSize*size + rules.WeightFairshare*c.tree.factor(job.account) + rules.WeightPartition*job.Factor
	return math.Floor(sum) + job.Boost
}

// charge returns a running job's use of its cores since it was last charged, as that has decayed by now.
func (j *Job) charge(now, halfLife float64) float64 {
	stretch := max(0, now-j.charged)
	j.charged += stretch
	return float64(backfill.CoresOf(j.shares)) * Decayed(stretch, halfLife)
}

// Decayed returns what a stretch of time that has just ended counts for, if each moment loses half its weight in a half-life.
func Decayed(stretch, halfLife float64) float64 {
	if math.IsInf(halfLife, 1) {
		return stretch
	}
	rate := math.Ln2 / halfLife
	return -math.Expm1(-rate*stretch) / rate
}
