package fluid

import (
	"math"

	"github.com/gsl-sim/gsl/internal/tcp"
)

// HyStart waits for a window of hystartLeast, and then for hystartSamples round trips that are too long.
const (
	hystartLeast   = 16
	hystartSamples = 8
	// That is by an eighth, within these bounds.
	hystartLeastRise = 0.004
	hystartMostRise  = 0.016
)

// An Opening is what slow start does to a stream.
type Opening struct {
	// Delay is how much longer its packets take than they would at its share of the link.
	Delay  float64
	Rounds int
	// FillsIn is when it has its share, and FloodsIn when it then overflows the buffer. Either may be infinite.
	FillsIn, FloodsIn float64
}

// A slowStart follows a stream round by round.
type slowStart struct {
	*Sender
	path      *Path
	threshold float64
	initial   float64
	Opening
	sent, elapsed float64
	cutFrom       float64 // the window at which a random loss comes to light in this round, or 0
	firstDropped  float64 // the number of the first packet that a full buffer drops; infinite if none
}

// Open follows slow start until the data ends or the window stops doubling.
func (s *Sender) Open(p *Path, packets, threshold float64) Opening {
	never := math.Inf(1)
	o := slowStart{Sender: s, path: p, threshold: threshold, initial: s.window, firstDropped: never}
	o.FillsIn, o.FloodsIn = never, never
	s.toLoss = math.Ln2 / p.Loss // half of all runs lose a packet sooner
	o.run(packets)
	o.elapsed += o.repair(packets)

	s.ahead = o.sent
	s.toLoss -= o.sent
	if s.HasLost() {
		s.toLoss = lossGap / p.Loss
	}
	o.Delay = o.elapsed - o.sent/o.rate()
	return o.Opening
}

func (o *slowStart) rate() float64 { return min(o.path.Share, o.path.Supply) }

// sentUntil returns the packets of all the rounds up to that of a window, each of which has doubled the last.
func (o *slowStart) sentUntil(window float64) float64 { return 2*window - o.initial }

// behind reports whether the stream is short of its share.
func (o *slowStart) behind() bool { return math.IsInf(o.FillsIn, 1) }

// crowded reports whether it meets the others' queue. Once it has its share, the queue is its own as much as theirs.
func (o *slowStart) crowded() bool { return o.behind() && o.elapsed >= o.path.FullIn }

func (o *slowStart) run(packets float64) {
	for over := false; ; {
		crowded, roundTrip := o.crowded(), o.path.RoundTrip
		if crowded {
			roundTrip += o.path.Queue
		}
		if o.behind() && o.window >= o.path.Share*roundTrip {
			o.FillsIn = o.elapsed + roundTrip/2
		}

		o.Rounds++
		if o.sent+o.window >= packets {
			o.elapsed += (packets - o.sent) / o.lastRate(roundTrip, crowded)
			o.sent = packets
			return
		}
		if over {
			// A window that does not fill the link is a burst, and the last one is there half a round trip before its mean rate would have it.
			idle := max(0, roundTrip-o.window/o.rate())
			if o.law != tcp.BBR {
				o.elapsed -= idle / 2
			}
			if o.HasLost() {
				o.elapsed += recoveryRounds * idle
			}
			return
		}

		flooded := o.behind() && o.meetsFlood(roundTrip)
		o.sent += o.window
		o.elapsed += max(roundTrip, o.window/o.rate())
		if o.law == tcp.BBR {
			over = o.probe(roundTrip)
		} else {
			over = o.double(roundTrip, flooded)
		}
	}
}

// meetsFlood reports whether this round's packets come while another's slow start overflows the buffer.
func (o *slowStart) meetsFlood(roundTrip float64) bool {
	p := o.path
	return p.FloodIn < o.elapsed+roundTrip && p.FloodIn+floodRounds*(p.RoundTrip+p.depth()) > 0
}

// lastRate returns that at which the last window arrives.
func (o *slowStart) lastRate(roundTrip float64, crowded bool) float64 {
	p := o.path
	rate := p.Share
	if crowded { // a burst enters the queue in one piece
		rate = p.Capacity
	}
	if o.law == tcp.BBR && o.Rounds > 1 {
		rate = min(rate, max(bbrGain*o.initial/roundTrip, o.window/roundTrip))
	}
	return min(rate, p.Supply)
}

// most returns the greatest window that is of any use.
func (o *slowStart) most(roundTrip float64) float64 {
	return min(o.limit, max(o.window, o.path.Supply*roundTrip))
}

// probe gives BBR's window in the next round, and reports whether its start is over.
func (o *slowStart) probe(roundTrip float64) (over bool) {
	p := o.path
	growth, enough := 2.0, p.Share*roundTrip
	switch {
	case o.crowded() && o.window > bbrFelt*enough || o.window*p.Loss > 1:
		growth = bbrHindered
	case o.Rounds == 2 || o.Rounds == 3:
		growth = bbrLagging
	}

	brim := enough + p.Buffer
	if o.crowded() {
		enough *= bbrFoothold
	} else if brim < min(bbrGain*enough, o.most(roundTrip)) {
		o.firstDropped = o.sentUntil(brim)
	}
	enough = min(o.most(roundTrip), max(bbrLeastWindow, enough))
	o.window = min(o.window*growth, enough)
	return o.window == enough
}

// double gives the window of the next round, and reports whether slow start is over.
func (o *slowStart) double(roundTrip float64, flooded bool) (over bool) {
	if o.cutFrom > 0 {
		o.window = o.cutFrom
		o.lose()
		return true
	}

	stop := min(o.most(roundTrip), max(o.window, o.threshold), o.hystart(roundTrip))
	overflow := max(1, o.overflow())
	if flooded {
		overflow = min(overflow, o.window/2)
	}
	// Each packet before the first that is lost at random has added one to the window.
	unlucky := max(o.window, o.initial+o.toLoss)

	switch {
	case unlucky < min(stop, 2*o.window, 2*overflow):
		o.cutFrom = unlucky
		o.window = 2*(unlucky-o.window) + kept(o.law)*(2*o.window-unlucky)
		return false
	case overflow < min(stop, 2*o.window):
		o.firstDropped = o.sentUntil(overflow)
		if !o.behind() {
			o.FloodsIn = o.elapsed
		}
		o.recoverFrom(overflow, min(stop, unlucky))
	case stop <= 2*o.window:
		o.window = stop
		o.cubic = cubicEpoch{peak: stop, friendly: stop}
	default:
		o.window *= 2
		return false
	}
	return true
}

// recoverFrom cuts the window after an overflow at some window. The news takes a round trip, in which that doubles again, up to a stop.
func (o *slowStart) recoverFrom(overflow, stop float64) {
	if stop < o.limit || 2*overflow <= o.limit {
		o.window = min(2*overflow, stop)
		o.lose()
		return
	}

	// The limit stalls the sender behind the hole. When that is filled, a whole window leaves at once.
	o.window = 2 * overflow
	o.lose()
	if min(o.window, o.limit) > o.path.Burst {
		o.lose()
	}
	o.window = min(o.window, o.limit)
}

// overflow returns the window at which the next round loses a packet to a full buffer.
func (o *slowStart) overflow() float64 {
	p := o.path
	switch {
	case o.Rounds == 1 && o.window > p.Buffer+1: // the first has lost its tail already
		return (o.window + p.Buffer) / 2 * firstBurstLeft
	case o.crowded():
		return max(o.window, p.Buffer-p.Queue*p.Capacity+yieldedPipe*p.pipe())
	}
	return min(o.window+p.Burst-burstSlack, p.Share*p.RoundTrip+p.Buffer)
}

// hystart returns the window at which CUBIC finds the link full in the next round.
func (o *slowStart) hystart(roundTrip float64) float64 {
	half := o.path.Share * roundTrip / 2
	rise := min(max(roundTrip/8, hystartLeastRise), hystartMostRise)
	switch {
	case o.law != tcp.Cubic:
	case o.crowded() && o.window >= rise*o.path.Capacity: // all of its window adds to the queue
		return max(o.window+hystartSamples, hystartLeast)
	case o.window > half: // the acknowledgements come without a gap for half a round trip
		return max(o.window+half, hystartLeast)
	}
	return math.Inf(1)
}

// repair returns the time for losses so near the end that too little is left to send while they are made good.
// It takes a round trip to notice one and another to send it again.
func (o *slowStart) repair(packets float64) float64 {
	p, dropped := o.path, o.firstDropped
	if o.law == tcp.BBR && packets > 2*dropped+o.initial {
		dropped = 2*dropped + o.initial // it has not slowed down, and loses its repeats too
	}
	if packets > dropped && !o.behind() {
		idle := 2*p.RoundTrip - (packets-dropped)/o.rate()
		if idle > 0 {
			return idle
		}
	}
	if o.law == tcp.BBR {
		return -bbrRepairRounds * math.Expm1(-p.Loss*min(packets, o.window)) * p.RoundTrip
	}
	return 0
}
