package interp

import (
	"math"
	"slices"
	"strconv"

	"github.com/gsl-sim/gsl/netmodels"
)

const (
	// An overview is taken again once the time has grown by this share, if there have been events enough to pay for it.
	overviewGrowth   = 1.0 / 500
	overviewPerEvent = 2
	overviewsFree    = 1 << 19 // readings, so that a run with few events has all its instants
	overviewLinks    = 300
	overviewWindows  = 6
)

// A Point is one value of a series.
type Point struct {
	Time float64
	// Object is a direction of a link, as in "core.forward", or a transfer, as in "transfer 3". In an overview it may be "jobs" or "transfers".
	Object string
	// Series is "utilization" (since the point before), "queue", "average", "maxp" or "window". In an overview it may be "running", "queued" or "under way".
	Series string
	Value  float64
}

// A sampler reads the network from time to time. It uses no events and changes nothing, so results are the same without it.
type sampler struct {
	step    float64 // 0 if the script asks for no series
	taken   float64
	links   []*netmodels.Link
	carried map[*netmodels.Channel]netmodels.Reading
	// For an overview, when the last was taken, and the readings so far.
	time  float64
	spent int64
}

// advanceClock is Clock.Advance, for a run that may be watched.
func (r *Run) advanceClock(limit float64) bool {
	if r.explainer != nil {
		r.explainer.observe()
	}
	more := r.options.OnPoint != nil && r.stopForSeries(limit) || r.clock.Advance(limit)
	if s := &r.overview; r.options.OnOverview != nil && r.clock.Now() > s.time*(1+overviewGrowth) &&
		s.spent <= overviewsFree+r.clock.Events()*overviewPerEvent {
		r.takeOverview()
	}
	return more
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
		s.links = r.namedLinks
		r.sample(s, math.MaxInt, func(p Point) { r.fail(r.options.OnPoint(p)) })
		r.fail(r.heartbeat())
	}
	return r.halted
}

// takeOverview comes before the events of an instant, so its levels are those that have held until now.
func (r *Run) takeOverview() {
	s, now := &r.overview, r.clock.Now()
	if s.links == nil {
		s.links = slices.Clone(r.namedLinks[:min(len(r.namedLinks), overviewLinks)])
		if all := r.model.DeclaredLinks(); len(all) <= overviewLinks {
			s.links = all
		}
	}
	s.time, s.spent = now, s.spent+int64(len(r.network.Live())+len(r.grid.Farms)+2*len(s.links))
	r.sample(s, overviewWindows, r.options.OnOverview)
	running, queued := 0, 0
	for _, f := range r.grid.Farms {
		running, queued = running+len(f.Running), queued+f.Queued()
	}
	r.options.OnOverview(Point{now, "jobs", "running", float64(running)})
	r.options.OnOverview(Point{now, "jobs", "queued", float64(queued)})
	r.options.OnOverview(Point{now, "transfers", "under way", float64(len(r.network.Live()))})
}

// sample reads the links, and the windows of the transfers with ids below a bound.
func (r *Run) sample(s *sampler, transfers int64, give func(Point)) {
	emit := func(object, series string, x float64) {
		if !math.IsNaN(x) {
			give(Point{r.clock.Now(), object, series, x})
		}
	}
	if s.carried == nil {
		s.carried = map[*netmodels.Channel]netmodels.Reading{}
	}
	read := r.network.Readings(s.links)
	for _, link := range s.links {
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
		if t := accounted(r.network.Live()[i]); t.id != noID && t.id < transfers {
			emit("transfer "+strconv.FormatInt(t.id, 10), "window", t.Window())
		}
	}
}
