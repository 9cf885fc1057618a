package interp

import (
	"math"
	"strconv"

	"github.com/gsl-sim/gsl/netmodels"
)

// A Point is one value of a series.
type Point struct {
	Time float64
	// Object is a direction of a link, as in "core.forward", or a transfer, as in "transfer 3".
	Object string
	// Series is "utilization" (since the point before), "queue", "average", "maxp" or "window".
	Series string
	Value  float64
}

// A sampler reads the network at even steps. It uses no events and changes nothing, so results are the same without it.
type sampler struct {
	step    float64 // 0 if the script asks for no series
	taken   float64
	carried map[*netmodels.Channel]netmodels.Reading
}

// advanceClock is Clock.Advance, with a stop at each step on the way.
func (r *Run) advanceClock(limit float64) bool {
	for s := &r.sampler; s.step > 0 && r.options.OnPoint != nil && !r.halted; s.taken++ {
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
	return r.halted || r.clock.Advance(limit)
}

func (r *Run) sample() {
	emit := func(object, series string, x float64) {
		if !math.IsNaN(x) {
			r.fail(r.options.OnPoint(Point{r.clock.Now(), object, series, x}))
		}
	}
	read := r.network.Readings()
	for _, link := range r.namedLinks {
		for _, c := range []*netmodels.Channel{link.Forward(), link.Backward()} {
			object, reading := c.Name(), read(c)
			emit(object, "utilization", reading.UtilizationSince(r.sampler.carried[c]))
			if r.sampler.carried[c] = reading; r.network.Way(c) != nil {
				for i, level := range r.queueLevels(c) {
					emit(object, queueLevelNames()[i], level)
				}
			}
		}
	}
	for _, live := range r.network.Live() {
		if t := accounted(live); t.id != noID && !math.IsNaN(live.Window()) {
			emit("transfer "+strconv.FormatInt(t.id, 10), "window", live.Window())
		}
	}
}
