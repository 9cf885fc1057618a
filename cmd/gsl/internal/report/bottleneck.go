package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/internal/features/links"
	platform "github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/observers/series"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/netmodels"
)

const (
	nearLimit       = 0.85
	negligible      = 0.01 // a share of a limit that says nothing
	noticeableQueue = 0.05
	mostFullest     = 3
)

// A load is how full something with a limit was, on average since the warm-up.
type load struct {
	Kind, Name string
	Share      float64
	Queue      string // in words, if anything waited
	pressed    bool   // it was full at times, or work waited for it
}

// Percent is for the page.
func (l load) Percent() string { return percent(l.Share) }

// A bottleneck is a verdict, and the fullest things on which it rests.
type bottleneck struct {
	Verdict, Caveat string
	Fullest         []load
	HoldUps         []holdUp
}

// bottleneck returns nil if the run has nothing with a limit that is measured.
func (r *Recorder) bottleneck(run *kernel.Run, result *interp.Result) *bottleneck {
	if result.End <= result.Warmup {
		return nil
	}
	hosts := r.hostLoads()
	loads := slices.Concat(queueLoads(result), hosts, r.storeLoads(run), diskLoads(run, result.End-result.Warmup), r.linkLoads(run))
	lines := holdUps(run, result)
	if len(loads) == 0 && len(lines) == 0 {
		return nil
	}
	loads = slices.DeleteFunc(loads, func(l load) bool { return !(l.Share >= negligible || l.pressed) })
	slices.SortFunc(loads, func(a, b load) int {
		return cmp.Or(cmp.Compare(b.urgency(), a.urgency()), cmp.Compare(b.Share, a.Share), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Kind, b.Kind))
	})

	b := &bottleneck{Verdict: verdict(loads, lines), Fullest: loads[:min(len(loads), mostFullest)], HoldUps: lines}
	if len(hosts) == series.OverviewHosts {
		b.Caveat = fmt.Sprintf("Only the first %d hosts that computed are measured here.", len(hosts))
	}
	return b
}

func (l load) urgency() int {
	switch {
	case l.Share >= nearLimit:
		return 2
	case l.pressed:
		return 1
	}
	return 0
}

func verdict(loads []load, lines []holdUp) string {
	calm := len(loads) == 0 || loads[0].urgency() == 0
	if calm && len(lines) > 0 {
		return "Work is held up at " + lines[0].Place + "."
	}
	if calm {
		return "Nothing measured is near its limit."
	}
	first := loads[0].Kind + " " + loads[0].Name
	if loads[0].Share < nearLimit {
		return "Nothing measured is near its limit on average, but " + first + " holds work up at times."
	}

	others := 0
	for _, l := range loads[1:] {
		if l.Share >= nearLimit {
			others++
		}
	}
	if others > 0 {
		return fmt.Sprintf("%d things are near their limits. The fullest is %s.", others+1, first)
	}
	return "The likely bottleneck is " + first + "."
}

func newLoad(kind, name string, share, queue float64) load {
	l := load{Kind: kind, Name: label(name, 60), Share: share}
	if queue >= noticeableQueue {
		l.Queue = "a mean queue of " + withUnit(queue, "", 3)
		l.pressed = true
	}
	return l
}

func queueLoads(result *interp.Result) (loads []load) {
	for name, farm := range result.Farms {
		loads = append(loads, newLoad("farm", name, farm.Utilization, farm.QueueMean))
	}
	for name, resource := range result.Resources {
		loads = append(loads, newLoad("resource", name, resource.Utilization, resource.QueueMean))
	}
	return loads
}

// storeLoads are those of the stores that serve only so many requests at once.
func (r *Recorder) storeLoads(run *kernel.Run) (loads []load) {
	model := kernel.State[platform.Topology](run).Model
	for _, store := range kernel.State[world.World](run).Grid.Stores {
		kind, limit := "store", store.Requests
		if store.IsTape() {
			kind, limit = "tape", store.Drives
		}
		name := series.StoreName(model, store)
		if limit > 0 && r.tracks[trackName{name, series.RequestsServed}] != nil {
			share := r.mean(name, series.RequestsServed) / float64(limit)
			loads = append(loads, newLoad(kind, name, share, r.mean(name, series.RequestsWaiting)))
		}
	}
	return loads
}

// diskLoads sets the bytes of the completed requests against the bandwidth that they fill most.
func diskLoads(run *kernel.Run, span float64) (loads []load) {
	network := kernel.State[platform.Topology](run)
	if network.Network.Model == netmodels.Delay {
		return nil
	}
	for _, store := range kernel.State[world.World](run).Grid.Stores {
		read, written := store.Counts.Read, store.Counts.Written
		busy := max(read/store.Read, written/store.Write, (read+written)/store.Both)
		if busy > 0 && !store.IsTape() {
			share := min(busy/span, 1) // a request may have begun in the warm-up
			loads = append(loads, newLoad("the bandwidth of", series.StoreName(network.Model, store), share, 0))
		}
	}
	return loads
}

// linkLoads leaves out the links that transfers do not compete for.
func (r *Recorder) linkLoads(run *kernel.Run) (loads []load) {
	network := kernel.State[platform.Topology](run)
	if network.Network.Model == netmodels.Delay {
		return nil
	}
	use := kernel.State[links.Links](run)
	for _, link := range network.Model.Links() {
		if link.Spec().Duplex == netmodels.FatPipe {
			continue
		}
		share := use.Utilization(link)
		if share < negligible && loads != nil {
			continue // quiet links may be millions, and one shows that they were measured
		}
		both := use.UseOf(link)
		l := newLoad("link", link.Name(), share, max(both.Forward.QueueMean, both.Backward.QueueMean))
		full := max(r.shareOfTimeFull(link.Forward()), r.shareOfTimeFull(link.Backward()))
		overflowed := l.pressed && both.Forward.Dropped+both.Backward.Dropped > 0 // packets queue a little on any link
		l.pressed = overflowed || full >= negligible
		if l.Queue == "" && l.pressed {
			l.Queue = "full for about " + percent(full) + " of the time"
		}
		loads = append(loads, l)
	}
	return loads
}

// mean returns that of a series since the warm-up.
func (r *Recorder) mean(object, series string) float64 {
	if r.now <= r.Warmup {
		return 0
	}
	return r.tracks[trackName{object, series}].means(r.Warmup, r.now, 1).values[0]
}

// shareOfTimeFull misses bursts that are shorter than a step.
func (r *Recorder) shareOfTimeFull(direction *netmodels.Channel) (share float64) {
	const full = 0.99
	for _, t := range r.named("", direction.Name(), "utilization") {
		for _, s := range t.stretches {
			if s.level >= full && s.to > r.Warmup {
				share += (s.to - max(s.from, r.Warmup)) / (r.now - r.Warmup)
			}
		}
	}
	return share
}
