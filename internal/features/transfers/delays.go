package transfers

import (
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/retry"
)

// delays add up the pauses before retries and the waits for the limit on copies since the warm-up, for explain.
type delays struct {
	sums  []*delaySum
	index map[[2]string]*delaySum // by cause and object
	since float64
}

// A delaySum has the waits that have ended, and the copies that still queue.
type delaySum struct {
	ended  kernel.Wait
	queued int
	starts float64 // the sum of the times from which those count
}

func (d *delays) sumOf(delay retry.Delay) *delaySum {
	key := [2]string{delay.Cause, delay.Object}
	if d.index == nil {
		d.index = map[[2]string]*delaySum{}
	}
	if d.index[key] == nil {
		d.index[key] = &delaySum{ended: kernel.Wait{Cause: delay.Cause, Object: delay.Object}}
		d.sums = append(d.sums, d.index[key])
	}
	return d.index[key]
}

// Queued notes a wait for the limit on copies that starts now.
func (t *Transfers) Queued(delay retry.Delay) {
	sum := t.delays.sumOf(delay)
	sum.queued++
	sum.starts += delay.Since
}

// Delayed books a delay that ends now.
func (t *Transfers) Delayed(delay retry.Delay) {
	sum, start := t.delays.sumOf(delay), max(delay.Since, t.delays.since)
	sum.ended.Count++
	sum.ended.Time += t.run.Clock.Now() - start
	if delay.Cause == retry.CopyLimit {
		sum.queued--
		sum.starts -= start
	}
}

func (t *Transfers) waits() (waits []kernel.Wait) {
	for _, sum := range t.delays.sums {
		wait := sum.ended
		if sum.queued > 0 {
			wait.Count += int64(sum.queued)
			wait.Time += float64(sum.queued)*t.run.Clock.Now() - sum.starts
		}
		waits = append(waits, wait)
	}
	return waits
}

func (t *Transfers) restartDelays() {
	t.delays.since = t.run.Clock.Now()
	for _, sum := range t.delays.sums {
		sum.ended.Count, sum.ended.Time = 0, 0
		sum.starts = float64(sum.queued) * t.delays.since
	}
}
