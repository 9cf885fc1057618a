// Package series reads a run from time to time, for series.csv and for the charts of the report.
// It uses no events and changes nothing, so results are the same without it.
package series

import (
	"math"
	"strconv"

	"github.com/gsl-sim/gsl/internal/features/links"
	"github.com/gsl-sim/gsl/internal/features/settings"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/netmodels"
)

// A Point is one value of a series.
type Point struct {
	Time           float64
	Object, Series string
	Value          float64
}

// A sampler reads the named links, and the windows of the transfers, at the step that the script asks for.
type sampler struct {
	run      *kernel.Run
	topology *topology.Topology
	links    *links.Links
	settings *settings.Settings
	emit     func(Point) error
	next     kernel.Advance
	taken    float64
	carried  map[*netmodels.Channel]netmodels.Reading
}

// Sample starts one.
func Sample(run *kernel.Run, emit func(Point) error) {
	s := &sampler{
		run:      run,
		topology: kernel.State[topology.Topology](run),
		links:    kernel.State[links.Links](run),
		settings: kernel.State[settings.Settings](run),
		emit:     emit,
		carried:  map[*netmodels.Channel]netmodels.Reading{},
	}
	run.Watch(func(next kernel.Advance) kernel.Advance {
		s.next = next
		return s.advance
	})
}

// advance samples at each step before the next event.
func (s *sampler) advance(limit float64) bool {
	run, step := s.run, s.settings.SeriesStep
	for ; step > 0 && !run.Halted(); s.taken++ {
		at := (s.taken + 1) * step
		if at > limit || run.Clock.Idle() && math.IsInf(limit, 1) {
			break
		}
		eventFirst := s.next(at)
		if eventFirst {
			return true
		}
		s.sampleLinks()
		s.sampleWindows()
		run.Fail(run.Heartbeat())
	}
	return run.Halted() || s.next(limit)
}

func (s *sampler) give(object, name string, x float64) {
	if !math.IsNaN(x) {
		s.run.Fail(s.emit(Point{s.run.Clock.Now(), object, name, x}))
	}
}

func (s *sampler) sampleLinks() {
	carrier, named := s.topology.Network, s.topology.NamedLinks
	read := carrier.Readings(named)
	for _, link := range named {
		for _, c := range []*netmodels.Channel{link.Forward(), link.Backward()} {
			object, reading := c.Name(), read(c)
			s.give(object, "utilization", reading.UtilizationSince(s.carried[c]))
			s.carried[c] = reading
			if carrier.Way(c) == nil {
				continue
			}

			levels := s.links.LevelsOf(c)
			s.give(object, "queue", levels.Queue)
			s.give(object, "average", levels.Average)
			s.give(object, "maxp", levels.MaxP)
		}
	}
}

func (s *sampler) sampleWindows() {
	carrier := s.topology.Network
	if carrier.Model != netmodels.Packet {
		return
	}
	for _, live := range carrier.Live() {
		t := transfers.Of(live)
		if t.ID != transfers.NoID {
			s.give("transfer "+strconv.FormatInt(t.ID, 10), "window", t.Window())
		}
	}
}
