package resources

import (
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/kernel"
)

type statistics struct {
	since          float64
	inUse, waiting engine.Integral
	varied         *variation // nil while its capacity is the one declared
	grants         int64
	preemptions    int
	waited         float64
	lastGrant      float64
}

type variation struct {
	capacity engine.Integral
	present  engine.Integral // the same, but a unit that is no longer wanted is there until it is released
}

// A Summary is how a resource has been used since the warm-up.
type Summary struct {
	Capacity               int
	Utilization, QueueMean float64
	Grants                 int64
	WaitMean               float64
}

func (r *resource) account() {
	now := r.now()
	r.inUse.Set(now, float64(r.used()))
	r.waiting.Set(now, float64(r.pool.Waiting()))
	if r.varied != nil {
		r.varied.capacity.Set(now, float64(r.capacity))
		r.varied.present.Set(now, float64(max(r.capacity, r.used())))
	}
}

// startToVary comes before the capacity changes.
func (r *resource) startToVary() {
	if r.varied == nil {
		r.varied = new(variation)
		r.varied.capacity.Set(r.since, float64(r.capacity))
		r.varied.present.Set(r.since, float64(r.capacity))
	}
}

func (r *resource) countGrant(queuedAt float64) {
	r.grants++
	r.countWait(queuedAt)
}

func (r *resource) countWait(queuedAt float64) {
	r.lastGrant = r.now()
	r.waited += r.lastGrant - queuedAt
}

func (r *resource) restartStatistics() {
	r.since = r.now()
	r.grants = 0
	r.preemptions = 0
	r.waited = 0
	r.inUse.Restart(r.since)
	r.waiting.Restart(r.since)
	if r.varied != nil {
		r.varied.capacity.Restart(r.since)
		r.varied.present.Restart(r.since)
	}
}

func (r *resource) summary() Summary {
	summary := Summary{Capacity: r.capacity, Grants: r.grants, WaitMean: r.waited / float64(r.grants)}
	now := r.now()
	if now <= r.since {
		return summary
	}

	span, present := now-r.since, float64(r.capacity)
	if r.varied != nil {
		present = r.varied.present.Area(now) / span
	}
	if present > 0 {
		summary.Utilization = r.inUse.Area(now) / span / present
	}
	summary.QueueMean = r.waiting.Area(now) / span
	return summary
}

func (r *resource) meanCapacity() float64 {
	now := r.now()
	if r.varied == nil || now <= r.since {
		return float64(r.capacity)
	}
	return r.varied.capacity.Area(now) / (now - r.since)
}

// figures goes by the script's text too, so that all the runs of a study have the same ones.
func (r *Resources) figures() []kernel.Figure {
	preempts := r.ranked || slices.ContainsFunc(r.run.Script.Usage().Calls("acquire", "use"), mayPreempt)
	varies := slices.ContainsFunc(r.all, (*resource).mayVary)
	if !preempts && !varies {
		return nil
	}

	var figures []kernel.Figure
	for _, one := range r.all {
		if !r.run.Memory.MayTake(kernel.SummaryBytes) {
			break
		}
		if preempts {
			figures = append(figures, kernel.Figure{Kind: "resource", Object: one.name, Name: "preemptions", Value: float64(one.preemptions)})
		}
		if varies {
			figures = append(figures, kernel.Figure{Kind: "resource", Object: one.name, Name: "capacity_mean", Value: one.meanCapacity()})
		}
	}
	return figures
}
