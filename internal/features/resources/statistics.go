package resources

import "github.com/gsl-sim/gsl/engine"

type statistics struct {
	since          float64
	inUse, waiting engine.Integral
	grants         int64
	waited         float64
	lastGrant      float64
}

// A Summary is how a resource has been used since the warm-up.
type Summary struct {
	Capacity               int
	Utilization, QueueMean float64
	Grants                 int64
	WaitMean               float64
}

// account comes after each change.
func (r *resource) account() {
	now := r.run.Clock.Now()
	r.inUse.Set(now, float64(r.used()))
	r.waiting.Set(now, float64(r.pool.Waiting()))
}

func (r *resource) restartStatistics() {
	r.since = r.run.Clock.Now()
	r.grants = 0
	r.waited = 0
	r.inUse.Restart(r.since)
	r.waiting.Restart(r.since)
}

func (r *resource) summary() Summary {
	summary := Summary{Capacity: r.capacity, Grants: r.grants, WaitMean: r.waited / float64(r.grants)}
	now := r.run.Clock.Now()
	if now > r.since {
		summary.Utilization = r.inUse.Area(now) / (now - r.since) / float64(r.capacity)
		summary.QueueMean = r.waiting.Area(now) / (now - r.since)
	}
	return summary
}
