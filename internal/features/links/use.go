package links

import (
	"math"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/netmodels"
)

// A Use is what a link has carried since the warm-up.
type Use struct{ Forward, Backward Direction }

// A Direction is what it has carried one way. Flows and delays have no packets and no queues.
type Direction struct {
	Bytes, Utilization                  float64
	Packets, Dropped                    int64
	QueueMean                           float64
	DroppedEarly, DroppedForced, Marked int64
	QueueMax                            int
	DelayMean, DelayMax, Reserved       float64
}

func (u Use) bytes() float64 { return u.Forward.Bytes + u.Backward.Bytes }

// UseOf returns that of one link.
func (l *Links) UseOf(link *netmodels.Link) Use {
	return Use{l.direction(link.Forward()), l.direction(link.Backward())}
}

// Utilization returns that of the busier direction, or of both if they share the bandwidth.
func (l *Links) Utilization(link *netmodels.Link) float64 {
	use := l.UseOf(link)
	if link.Spec().Duplex == netmodels.Shared {
		return use.Forward.Utilization + use.Backward.Utilization
	}
	return max(use.Forward.Utilization, use.Backward.Utilization)
}

// Summaries gives the use of each link that the script names.
func (l *Links) Summaries(yield func(string, Use) bool) {
	for _, link := range l.topology.NamedLinks {
		if !l.run.Memory.MayTake(kernel.SummaryBytes) || !yield(link.Name(), l.UseOf(link)) {
			return
		}
	}
}

// All gives that of every link.
func (l *Links) All(yield func(string, Use) bool) {
	for _, link := range l.topology.Model.Links() {
		if !yield(link.Name(), l.UseOf(link)) {
			return
		}
	}
}

func (l *Links) direction(c *netmodels.Channel) Direction {
	var use Direction
	carrier, span := l.topology.Network, l.run.Clock.Now()-l.run.Warmup
	if carrier == nil || span < 0 {
		return use
	}
	use.Bytes, use.Utilization = carrier.Usage(c)
	use.Reserved = carrier.Reserved(c)

	way := carrier.Way(c)
	if way == nil {
		return use
	}
	counts := way.Counts()
	use.Packets = counts.Packets
	use.Dropped = counts.Early + counts.Forced
	use.DroppedEarly = counts.Early
	use.DroppedForced = counts.Forced
	use.Marked = counts.Marked
	use.QueueMax = counts.LongestQueue
	use.DelayMean = counts.Waited / float64(max(1, counts.Packets))
	use.DelayMax = counts.LongestWait
	if span > 0 {
		use.QueueMean = counts.QueueArea / span
	}
	return use
}

// Levels are the present state of a buffer. RED's figures are NaN under another policy.
type Levels struct{ Queue, Average, MaxP float64 }

// LevelsOf returns those of one direction.
func (l *Links) LevelsOf(c *netmodels.Channel) Levels {
	carrier := l.topology.Network
	if carrier == nil || carrier.Way(c) == nil {
		return Levels{0, math.NaN(), math.NaN()}
	}
	way := carrier.Way(c)
	average, maxP := way.RED()
	return Levels{float64(way.Waiting()), average, maxP}
}
