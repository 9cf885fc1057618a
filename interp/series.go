package interp

import (
	"math"
	"strconv"

	"github.com/gsl-sim/gsl/netmodels"
)

// A Point is one value of a series.
type Point struct {
	Time float64
	// Object is a direction of a link, as in "core.forward", or a transfer, as in "transfer 3". In an overview it may be "jobs" or "transfers".
	Object string
	// Series is "utilization" (since the point before), "queue", "average", "maxp" or "window". In an overview it may be "running", "queued" or "under way",
	// and each is the mean since the overview before.
	Series string
	Value  float64
}

// A sampler reads the network from time to time. It uses no events and changes nothing, so results are the same without it.
type sampler struct {
	step    float64 // 0 if the script asks for no series
	taken   float64
	carried map[*netmodels.Channel]netmodels.Reading
}

// advanceClock is Clock.Advance, for a run that may be watched.
func (r *Run) advanceClock(limit float64) bool {
	if r.explainer != nil {
		r.explainer.observe()
	}
	if r.options.OnOverview != nil {
		return r.advanceWithOverview(limit)
	}
	return r.advanceWithSeries(limit)
}

func (r *Run) advanceWithSeries(limit float64) bool {
	return r.options.OnPoint != nil && r.stopForSeries(limit) || r.clock.Advance(limit)
}

// stopForSeries samples at each step before the next event, and reports whether the clock has come to that.
func (r *Run) stopForSeries(limit float64) bool {
	for s := &r.series; s.step > 0 && !r.halted; s.taken++ {
		at := (s.taken + 1) * s.step
		if at > limit || r.clock.Idle() && math.IsInf(limit, 1) {
			break
		}
		if r.clock.Advance(at) {
			return true
		}
		r.sample()
		r.fail(r.heartbeat())
	}
	return r.halted
}

// sample reads the named links, and the windows of the transfers.
func (r *Run) sample() {
	s := &r.series
	emit := func(object, series string, x float64) {
		if !math.IsNaN(x) {
			r.fail(r.options.OnPoint(Point{r.clock.Now(), object, series, x}))
		}
	}
	if s.carried == nil {
		s.carried = map[*netmodels.Channel]netmodels.Reading{}
	}
	read := r.network.Readings(r.namedLinks)
	for _, link := range r.namedLinks {
		for _, c := range []*netmodels.Channel{link.Forward(), link.Backward()} {
			object, reading := c.Name(), read(c)
			emit(object, "utilization", reading.UtilizationSince(s.carried[c]))
			if s.carried[c] = reading; r.network.Way(c) != nil {
				for i, level := range r.queueLevels(c) {
					emit(object, queueLevelNames()[i], level)
				}
			}
		}
	}
	for i := 0; i < len(r.network.Live()) && r.network.Model == netmodels.Packet; i++ {
		if t := accounted(r.network.Live()[i]); t.id != noID {
			emit("transfer "+strconv.FormatInt(t.id, 10), "window", t.Window())
		}
	}
}
