// Package slurm decides as Slurm's controller does: jobs start in order of a multifactor priority,
// and backfilling reserves whole hosts for those that wait. It knows nothing of the run. Times are in seconds.
package slurm

import (
	"math"

	"github.com/gsl-sim/gsl/internal/backfill"
)

// Rules are the settings of one controller.
type Rules struct {
	WeightAge, WeightSize, WeightFairshare, WeightPartition float64

	FavorSmall   bool
	MaxAge       float64 // at which age has its whole weight
	HalfLife     float64 // of usage; may be infinite
	CalcPeriod   float64 // between two updates of the priorities
	ChargesAtEnd bool    // a job is charged for its time after the last update, too

	QueueDepth int // the jobs that an event may start in order; the rest wait for the next full minute
	// Completing is the time from a logged job's end until its hosts are free.
	Completing float64

	Backfill   bool
	Interval   float64 // between two passes; 0 for a pass at each event
	Window     float64 // no job is reserved further ahead
	Resolution float64 // of reservations; 0 if they are exact
	Linear     float64 // by which each batch of ends is longer than the last; 0 if it is twice as long
	Depth      int     // the jobs that a pass looks at

	// Epoch is the time of day at time 0, in seconds of the Unix clock. Batches and reservations are aligned to that clock.
	Epoch float64
}

// DefaultRules are for a farm with no slurm.conf. They are Slurm's defaults, but for those that only spare a real controller work.
func DefaultRules() Rules {
	const week = 7 * 24 * 3600
	return Rules{
		MaxAge: week, HalfLife: week, CalcPeriod: 300, ChargesAtEnd: true, QueueDepth: math.MaxInt,
		Backfill: true, Window: math.Inf(1), Linear: 1, Depth: 500,
	}
}

// ages reports whether priorities can change while jobs wait.
func (r *Rules) ages() bool { return r.WeightAge > 0 || r.WeightFairshare > 0 }

// clock returns a time as the controller reads it, which is in whole seconds if its reservations are on a grid.
func (r *Rules) clock(time float64) float64 {
	if r.Resolution == 0 {
		return time
	}
	return math.Floor(time)
}

// onGrid rounds a time down to the resolution.
func (r *Rules) onGrid(time float64) float64 {
	if r.Resolution == 0 || math.IsInf(time, 1) {
		return time
	}
	return math.Floor((time+r.Epoch)/r.Resolution)*r.Resolution - r.Epoch
}

// reaches reports whether a job that ends at one time runs into a reservation that starts at another.
// Where time is counted in steps, the last one belongs to the job.
func (r *Rules) reaches(end, start float64) bool {
	if r.Resolution > 0 {
		return end >= start
	}
	return !backfill.By(end, start)
}

// batchEnd returns the end of the batch in which one end of a job falls, given the first of all.
func (r *Rules) batchEnd(first, end float64) float64 {
	const firstLength = 30
	anchor := (math.Floor((first+r.Epoch)/firstLength)+1)*firstLength - r.Epoch
	beyond := end - anchor - firstLength
	switch {
	case beyond <= 0:
		return anchor + firstLength
	case r.Linear > 0:
		return max(end, anchor+firstLength+math.Ceil(beyond/r.Linear)*r.Linear)
	}
	doublings := math.Ceil(math.Log2((end - anchor) / firstLength))
	return max(end, anchor+firstLength*math.Exp2(doublings))
}

// lastTurn returns the latest time, up to one, at which something that has a period is done.
// No log says when a controller did such things, and on average the first turn comes half a period after the log begins.
func lastTurn(time, period float64) float64 { return (math.Floor(time/period-0.5) + 0.5) * period }

// nextTurn returns the earliest that is not before a time. With no period, that is the time itself.
func nextTurn(time, period float64) float64 {
	if period == 0 {
		return time
	}
	last := lastTurn(time, period)
	if backfill.By(time, last) {
		return time
	}
	return max(time, last+period)
}

func never() float64 { return math.Inf(1) }
