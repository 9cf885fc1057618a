package interp

import (
	"math"
	"slices"
	"strconv"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

const (
	// An overview is taken again once the time has grown by this share, if there have been events enough to pay for it.
	overviewGrowth   = 1.0 / 500
	overviewPerEvent = 2
	overviewsFree    = 1 << 19 // readings, so that a run with few events has all its instants
	overviewLinks    = 300
	overviewWindows  = 6
)

// An overview gives the mean of each level since the last one. A sample could miss a periodic load every time.
// It uses no events and changes nothing, so results are the same without it.
type overview struct {
	time     float64 // of the last
	spent    int64   // readings so far
	links    []*netmodels.Link
	readings map[*netmodels.Channel]netmodels.Reading

	underWay engine.Integral
	windows  [overviewWindows]windowMean // by the transfer's id
	ended    jobTimes                    // of the jobs that have
	given    jobTimes                    // of all jobs, up to the last overview
}

type windowMean struct {
	transfer     *transfer
	window, open engine.Integral
}

// jobTimes are integrals of the numbers of jobs.
type jobTimes struct{ queued, running float64 }

func (t *jobTimes) add(j *grid.Job) {
	t.queued += j.Time(grid.Queued)
	t.running += j.Time(grid.StagingIn) + j.Time(grid.Running) + j.Time(grid.StagingOut)
}

func (o *overview) transferBegan(t *transfer) {
	if t.id >= 0 && t.id < overviewWindows {
		o.windows[t.id].transfer = t
	}
}

// advanceWithOverview is advanceClock for a run that has one.
func (r *Run) advanceWithOverview(limit float64) bool {
	o := &r.overview
	r.noteLevels()

	// What has happened since the last overview must not be spread over a long quiet time that follows.
	due := o.time * (1 + overviewGrowth)
	more := false
	if r.clock.Now() > o.time && due >= r.clock.Now() && due < limit && !r.clock.Idle() && r.mayTakeOverview() {
		more = r.advanceWithSeries(due)
		if !more {
			r.takeOverview()
		}
	}
	more = more || r.advanceWithSeries(limit)

	// The links' counts start again with the warm-up's end.
	now := r.clock.Now()
	if now > o.time*(1+overviewGrowth) && r.mayTakeOverview() || now == r.warmup && now > o.time {
		r.takeOverview()
	}
	return more
}

func (r *Run) mayTakeOverview() bool {
	return r.overview.spent <= overviewsFree+r.clock.Events()*overviewPerEvent
}

// noteLevels comes after the events of an instant, so its levels hold until the next.
func (r *Run) noteLevels() {
	o, now := &r.overview, r.clock.Now()
	o.underWay.Set(now, float64(len(r.network.Live())))

	for id := 0; id < overviewWindows && r.network.Model == netmodels.Packet; id++ {
		mean := &o.windows[id]
		if mean.transfer == nil {
			continue
		}
		if mean.transfer.id != int64(id) { // it has been used again
			mean.transfer = nil
		}

		window, open := 0.0, 0.0
		if mean.transfer != nil && !math.IsNaN(mean.transfer.Window()) {
			window, open = mean.transfer.Window(), 1
		}
		mean.window.Set(now, window)
		mean.open.Set(now, open)
	}
}

// takeOverview comes before the events of an instant.
func (r *Run) takeOverview() {
	o, now := &r.overview, r.clock.Now()
	span := now - o.time
	give := func(object, series string, mean float64) {
		if !math.IsNaN(mean) {
			r.options.OnOverview(Point{now, object, series, mean})
		}
	}
	r.overviewOfLinks(give)

	for id := range o.windows {
		mean := &o.windows[id]
		give("transfer "+strconv.Itoa(id), "window", mean.window.Area(now)/mean.open.Area(now))
		mean.window.Restart(now)
		mean.open.Restart(now)
	}

	times := o.ended
	for _, j := range r.grid.LiveJobs() {
		times.add(j)
	}
	give("jobs", "running", growth(o.given.running, times.running)/span)
	give("jobs", "queued", growth(o.given.queued, times.queued)/span)
	o.given = times

	give("transfers", "under way", o.underWay.Area(now)/span)
	o.underWay.Restart(now)

	o.time = now
	o.spent += int64(len(r.network.Live()) + len(r.grid.LiveJobs())/8 + 2*len(o.links) + 1)
}

// growth returns the difference of two sums, or 0 if that is only their rounding.
func growth(before, after float64) float64 {
	if after-before <= 1e-12*after {
		return 0
	}
	return after - before
}

func (r *Run) overviewOfLinks(give func(object, series string, mean float64)) {
	o := &r.overview
	if o.readings == nil {
		o.readings = map[*netmodels.Channel]netmodels.Reading{}
		o.links = r.model.DeclaredLinks()
		if len(o.links) > overviewLinks {
			o.links = slices.Clone(r.namedLinks[:min(len(r.namedLinks), overviewLinks)])
		}
	}

	read := r.network.Readings(o.links)
	for _, link := range o.links {
		for _, c := range []*netmodels.Channel{link.Forward(), link.Backward()} {
			name, reading := c.Name(), read(c)
			give(name, "utilization", reading.UtilizationSince(o.readings[c]))
			if r.network.Model == netmodels.Packet {
				queue, average, maxP := reading.QueueSince(o.readings[c])
				give(name, "queue", queue)
				give(name, "average", average)
				give(name, "maxp", maxP)
			}
			o.readings[c] = reading
		}
	}
}
