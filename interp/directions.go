package interp

import (
	"math"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/netmodels"
)

// A Link is what a link carried.
type Link struct {
	Forward  Direction `json:"forward"`
	Backward Direction `json:"backward"`
}

// A Direction is what a link carried one way. Flows and delays have no packets and no queues.
type Direction struct {
	Bytes       float64 `json:"bytes"`
	Utilization float64 `json:"utilization"`
	Packets     int64   `json:"packets"` // sent
	Dropped     int64   `json:"dropped"`
	QueueMean   float64 `json:"queue_mean"`

	DroppedEarly  int64   `json:"dropped_early"`
	DroppedForced int64   `json:"dropped_forced"`
	Marked        int64   `json:"marked"`
	QueueMax      int     `json:"queue_max"`
	DelayMean     float64 `json:"delay_mean"` // in the queue, of the packets sent
	DelayMax      float64 `json:"delay_max"`
	Reserved      float64 `json:"reserved"` // the share of its bandwidth that guarantees held
}

// channel returns what a direction stands for. Its number is twice its link's, plus 1 for the way back.
func (r *Run) channel(direction value.Value) *netmodels.Channel {
	number := int(direction.Num)
	if number%2 == 0 {
		return r.model.Links()[number/2].Forward()
	}
	return r.model.Links()[number/2].Backward()
}

func (r *Run) directionNatives() natives {
	table := natives{
		"link.forward":  query(func(args []value.Value) value.Value { return value.Number(2 * args[0].Num) }),
		"link.backward": query(func(args []value.Value) value.Value { return value.Number(2*args[0].Num + 1) }),
		"buffer.limit":  query(func(args []value.Value) value.Value { return value.Number(r.bufferOf(args[0]).Limit) }),
	}
	for name, pick := range map[string]func(Direction) float64{
		"bytes": func(d Direction) float64 { return d.Bytes }, "utilization": func(d Direction) float64 { return d.Utilization },
		"packets": func(d Direction) float64 { return float64(d.Packets) }, "dropped": func(d Direction) float64 { return float64(d.Dropped) },
		"dropped_early": func(d Direction) float64 { return float64(d.DroppedEarly) }, "marked": func(d Direction) float64 { return float64(d.Marked) },
		"dropped_forced": func(d Direction) float64 { return float64(d.DroppedForced) },
		"reserved":       func(d Direction) float64 { return d.Reserved },
		"queue_mean":     func(d Direction) float64 { return d.QueueMean }, "queue_max": func(d Direction) float64 { return float64(d.QueueMax) },
		"delay_mean": func(d Direction) float64 { return d.DelayMean }, "delay_max": func(d Direction) float64 { return d.DelayMax },
	} {
		table["direction."+name] = query(func(args []value.Value) value.Value { return value.Number(pick(r.channelUse(r.channel(args[0])))) })
	}
	for i, name := range queueLevelNames() {
		table["direction."+name] = query(func(args []value.Value) value.Value { return value.Number(r.queueLevels(r.channel(args[0]))[i]) })
	}
	return table
}

func queueLevelNames() [3]string { return [3]string{"queue", "average", "maxp"} }

// queueLevels returns the present state of a channel's buffer.
func (r *Run) queueLevels(c *netmodels.Channel) [3]float64 {
	if r.network == nil || r.network.Way(c) == nil {
		return [3]float64{0, math.NaN(), math.NaN()}
	}
	way := r.network.Way(c)
	average, maxP := way.RED()
	return [3]float64{float64(way.Waiting()), average, maxP}
}

func (r *Run) channelUse(c *netmodels.Channel) (use Direction) {
	if r.network == nil || r.clock.Now() < r.warmup {
		return use
	}
	use.Bytes, use.Utilization = r.network.Usage(c)
	use.Reserved = r.network.Reserved(c)
	if way := r.network.Way(c); way != nil {
		counts := way.Counts()
		use.Packets, use.Dropped, use.DroppedEarly, use.DroppedForced = counts.Packets, counts.Early+counts.Forced, counts.Early, counts.Forced
		use.Marked, use.QueueMax = counts.Marked, counts.LongestQueue
		use.DelayMean, use.DelayMax = counts.Waited/float64(max(1, counts.Packets)), counts.LongestWait
		if span := r.clock.Now() - r.warmup; span > 0 {
			use.QueueMean = counts.QueueArea / span
		}
	}
	return use
}

func (r *Run) linkUse(l *netmodels.Link) Link {
	return Link{r.channelUse(l.Forward()), r.channelUse(l.Backward())}
}

func (r *Run) utilization(l *netmodels.Link) float64 {
	use := r.linkUse(l)
	if l.Spec().Duplex == netmodels.Shared {
		return use.Forward.Utilization + use.Backward.Utilization
	}
	return max(use.Forward.Utilization, use.Backward.Utilization)
}
