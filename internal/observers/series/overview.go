package series

import (
	"math"
	"slices"
	"strconv"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/features/compute"
	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/features/resources"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

const (
	// An overview is taken again once the time has grown by this share, if there have been events enough to pay for it.
	overviewGrowth   = 1.0 / 500
	overviewFiner    = 4 // times as often, while that costs only such a part of what may be spent
	overviewPerEvent = 2
	overviewsFree    = 1 << 19 // readings, so that a run with few events has all its instants
	overviewLinks    = 300
	overviewWindows  = 6
)

// An overview gives the mean of each level since the last one. A sample could miss a periodic load every time.
type overview struct {
	run      *kernel.Run
	topology *topology.Topology
	grid     *grid.Grid
	emit     func(Point)
	next     kernel.Advance

	time     float64 // of the last
	spent    int64   // readings so far
	links    []*netmodels.Link
	readings map[*netmodels.Channel]netmodels.Reading
	farms    []farmAreas
	stores   []storeMeans

	resources []resources.Areas
	hosts     []*hostMean
	hostAt    map[netmodels.Node]*hostMean

	underWay engine.Integral
	windows  [overviewWindows]windowMean // by the transfer's id
	ended    jobTimes                    // of the jobs that have
	given    jobTimes                    // of all jobs, up to the last overview

	powers []powerMean
	levels []float64 // the areas of channels and stocks, at the last overview
}

type windowMean struct {
	transfer     *transfers.Transfer
	window, open engine.Integral
}

// jobTimes are integrals of the numbers of jobs.
type jobTimes struct{ queued, running float64 }

func (t *jobTimes) add(job *grid.Job) {
	t.queued += job.Time(grid.Queued)
	t.running += jobs.OnCores(job)
}

// Overview starts to give coarse series that need no asking, with a few thousand points each.
func Overview(run *kernel.Run, emit func(Point)) {
	o := &overview{run: run, topology: kernel.State[topology.Topology](run), grid: kernel.State[world.World](run).Grid, emit: emit}
	o.hostAt = map[netmodels.Node]*hostMean{}
	kernel.State[compute.Computations](run).Busy.Add(o.computationChanged)
	kernel.State[transfers.Transfers](run).Began.Add(o.transferBegan)
	kernel.State[jobs.Jobs](run).Ended.Add(o.jobEnded)
	run.Hooks.WarmedUp.Add(o.forgetReads)
	run.Hooks.WarmedUp.Add(o.forgetResources)
	run.Hooks.Ended.Add(o.takeLast)
	run.Watch(func(next kernel.Advance) kernel.Advance {
		o.next = next
		return o.advance
	})
}

func (o *overview) transferBegan(t *transfers.Transfer) {
	if t.ID < overviewWindows {
		o.windows[t.ID].transfer = t
	}
}

func (o *overview) jobEnded(job *grid.Job) {
	if job.Phase() == grid.Ended {
		o.ended.add(job)
	}
}

func (o *overview) advance(limit float64) bool {
	clock := o.run.Clock
	o.noteLevels()

	// What has happened since the last overview must not be spread over a long quiet time that follows.
	due := o.due()
	more := false
	if clock.Now() > o.time && due >= clock.Now() && due < limit && !clock.Idle() && o.isPaidFor() {
		more = o.next(due)
		if !more {
			o.take()
		}
	}
	if !more {
		more = o.next(limit)
	}

	// The counts of links and farms start again with the warm-up's end.
	now := clock.Now()
	if now > o.due() && o.isPaidFor() || now == o.run.Warmup && now > o.time {
		o.take()
	}
	return more
}

func (o *overview) due() float64 {
	if overviewFiner*o.spent <= o.budget() {
		return o.time * (1 + overviewGrowth/overviewFiner)
	}
	return o.time * (1 + overviewGrowth)
}

func (o *overview) budget() int64 { return overviewsFree + o.run.Clock.Events()*overviewPerEvent }

func (o *overview) isPaidFor() bool { return o.spent <= o.budget() }

// noteLevels comes after the events of an instant, so its levels hold until the next.
func (o *overview) noteLevels() {
	carrier, now := o.topology.Network, o.run.Clock.Now()
	o.underWay.Set(now, float64(len(carrier.Live())))
	o.noteStores(now)
	if carrier.Model != netmodels.Packet {
		return
	}

	for id := range o.windows {
		mean := &o.windows[id]
		if mean.transfer == nil {
			continue
		}
		if mean.transfer.ID != int64(id) { // it has been used again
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

func (o *overview) takeLast() {
	if o.run.Clock.Now() > o.time {
		o.take()
	}
}

func (o *overview) give(object, name string, mean float64) {
	if !math.IsNaN(mean) {
		o.emit(Point{o.run.Clock.Now(), object, name, mean})
	}
}

// take comes before the events of an instant.
func (o *overview) take() {
	now := o.run.Clock.Now()
	span := now - o.time
	o.takeLinks()
	o.takePower(span)
	o.takeFarms()
	o.takeHosts(span)
	o.takeResources(span)
	o.takeStores(span)
	o.takeCaches(span)
	o.takeLevels(span)

	for id := range o.windows {
		mean := &o.windows[id]
		o.give("transfer "+strconv.Itoa(id), "window", mean.window.Area(now)/mean.open.Area(now))
		mean.window.Restart(now)
		mean.open.Restart(now)
	}

	times := o.ended
	for _, job := range o.grid.LiveJobs() {
		times.add(job)
	}
	o.give("jobs", "running", growth(o.given.running, times.running)/span)
	o.give("jobs", "queued", growth(o.given.queued, times.queued)/span)
	o.given = times

	o.give("transfers", "under way", o.underWay.Area(now)/span)
	o.underWay.Restart(now)

	o.time = now
	o.spent += int64(len(o.topology.Network.Live()) + len(o.grid.LiveJobs())/8 + 2*len(o.links) + len(o.farms) + len(o.stores) + len(o.resources) + len(o.hosts) + 1)
}

// growth returns the difference of two sums, or 0 if that is only their rounding.
func growth(before, after float64) float64 {
	if after-before <= 1e-12*after {
		return 0
	}
	return after - before
}

func (o *overview) chooseLinks() {
	o.readings = map[*netmodels.Channel]netmodels.Reading{}
	o.links = o.topology.Model.DeclaredLinks()
	if len(o.links) > overviewLinks {
		named := o.topology.NamedLinks
		o.links = slices.Clone(named[:min(len(named), overviewLinks)])
	}
	for _, link := range ChosenLinks(o.run) {
		if !slices.Contains(o.links, link) {
			o.links = append(o.links, link)
		}
	}
}

func (o *overview) takeLinks() {
	if o.readings == nil {
		o.chooseLinks()
	}
	carrier := o.topology.Network
	read := carrier.Readings(o.links)
	for _, link := range o.links {
		for _, c := range []*netmodels.Channel{link.Forward(), link.Backward()} {
			name, reading, earlier := c.Name(), read(c), o.readings[c]
			o.give(name, "utilization", reading.UtilizationSince(earlier))
			if carrier.Model == netmodels.Packet {
				queue, average, maxP := hidden.Of(&reading).QueueSince(hidden.Of(&earlier))
				o.give(name, "queue", queue)
				o.give(name, "average", average)
				o.give(name, "maxp", maxP)
			}
			o.readings[c] = reading
		}
	}
}
