package netmodels

import "github.com/gsl-sim/gsl/netmodels/internal/packet"

// A queueReading is what a queue of packets has held, since the statistics started.
type queueReading struct {
	since, now, area float64
	red              packet.REDAreas
	average, maxP    float64 // as they stand
}

func (n *Network) readQueue(c *Channel) queueReading {
	way := n.Way(c)
	r := queueReading{since: n.since, now: n.clock.Now(), area: way.Counts().QueueArea, red: packet.AreasOf(way)}
	r.average, r.maxP = way.RED()
	return r
}

// QueueSince returns the means of the packets that wait, and of RED's average and maxp, since an earlier reading.
// The last two are NaN under another policy.
func (r *queueReading) QueueSince(earlier *queueReading) (queue, average, maxP float64) {
	queue = r.area / (r.now - r.since)
	if earlier.since == r.since {
		queue = max(0, r.area-earlier.area) / (r.now - earlier.now)
	}

	before := earlier.red
	if before.From != r.red.From {
		before = packet.REDAreas{To: r.red.From}
	}
	span := r.red.To - before.To
	if span <= 0 {
		return queue, r.average, r.maxP
	}
	return queue, max(0, r.red.Average-before.Average) / span, (r.red.MaxP - before.MaxP) / span
}
